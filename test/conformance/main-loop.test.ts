import { describe, expect, mock, setDefaultTimeout, test } from "bun:test";
import {
  attachFd,
  onKey,
  Pt_FD_READ,
  PtAppAddFd,
  PtAppAddWorkProc,
  PtBkgdHandlerProcess,
  PtMainLoop,
  PtModalBlock,
  PtModalUnblock,
  PtProcessEvent,
  PtQuitMainLoop,
} from "photon-evdev";
import { encodeRecords } from "../../devices/input-record";
import { write } from "../../ffi/fd";
import { lastCode, openPipe, runUntilIdle, until, useApplication } from "./support/application";

setDefaultTimeout(60_000);
const app = useApplication();

/** A pipe whose function logs one byte for each call, and then does `after`. */
function bytewise(content: string, after: (byte: string) => unknown = () => {}) {
  const [pipe, log] = [openPipe(content), [] as string[]];
  const takeOne = () => {
    const byte = pipe.take(1);
    log.push(byte);
    after(byte);
  };
  PtAppAddFd(null, pipe.fd, Pt_FD_READ, takeOne, null);
  return { pipe, log };
}

describe("PtMainLoop", () => {
  test("it returns after the event that quits, and goes on from there when it is entered again", async () => {
    const { log } = bytewise("abc", PtQuitMainLoop);
    for (const expected of ["a", "ab", "abc"]) {
      await PtMainLoop();
      expect(log.join("")).toBe(expected);
    }
  });

  test("other descriptors that were ready at the quit are served once, after re-entry", async () => {
    const sources = [bytewise("a", PtQuitMainLoop), bytewise("b")];
    await PtMainLoop();
    expect(sources.flatMap(({ log }) => log)).toEqual(["a"]);
    await runUntilIdle();
    expect(sources.flatMap(({ log }) => log)).toEqual(["a", "b"]);
  });

  test("keys that were read with the one that quits wait for re-entry", async () => {
    const pipe = openPipe();
    const codes: string[] = [];
    using _device = attachFd(pipe.fd, { layout: "us" });
    onKey(({ code }) => codes.push(code) && PtQuitMainLoop());
    const press = (code: number) => [
      { time: 1, type: 1, code, value: 1 },
      { time: 1, type: 0, code: 0, value: 0 },
    ];
    write(pipe.writeFd, encodeRecords([30, 48].flatMap(press)));
    await PtMainLoop();
    expect(codes).toEqual(["KEY_A"]);
    await PtMainLoop();
    expect(codes).toEqual(["KEY_A", "KEY_B"]);
  });

  test("a second PtQuitMainLoop gives -1 until the loop has returned", async () => {
    for (let count = 0; count < 2; count++) {
      const done = PtMainLoop();
      expect([PtQuitMainLoop(), PtQuitMainLoop()]).toEqual([0, -1]);
      await done;
    }
  });

  test("a quit before the loop is entered makes it return without serving anything", async () => {
    const { log } = bytewise("a");
    PtQuitMainLoop();
    await PtMainLoop();
    expect(log).toEqual([]);
  });

  test.each([
    ["a flood of input", (tick: () => void) => PtAppAddFd(null, openPipe("x").fd, Pt_FD_READ, tick, null)],
    ["an endless work proc", (tick: () => void) => PtAppAddWorkProc(null, tick, null)],
    ["an endless async work proc", (tick: () => void) => PtAppAddWorkProc(null, async () => tick(), null)],
  ])("Bun's timers and servers, and other descriptors, go on under %s", async (_load, start) => {
    let ticks = 0;
    start(() => void ticks++);
    const { pipe, log } = bytewise("");
    const done = PtMainLoop();
    await until(() => ticks > 100);
    using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response("alive") });
    const answer = await fetch(server.url, { keepalive: false });
    expect(await answer.text()).toBe("alive");
    const before = ticks;
    pipe.put("k");
    await until(() => log.length > 0 && ticks > before);
    PtQuitMainLoop();
    await done;
    expect(log).toEqual(["k"]);
  });
});

describe("PtProcessEvent", () => {
  test("it serves one event and no more", async () => {
    const { log } = bytewise("ab");
    await PtProcessEvent();
    await Bun.sleep(2);
    expect(log).toEqual(["a"]);
  });

  test("it waits if none is pending", async () => {
    const { pipe, log } = bytewise("");
    setTimeout(() => pipe.put("a"), 5);
    await PtProcessEvent();
    expect(log).toEqual(["a"]);
  });

  test("with no event pending it runs one work proc", async () => {
    const job = mock();
    PtAppAddWorkProc(null, job, null);
    await PtProcessEvent();
    expect(job).toHaveBeenCalledTimes(1);
  });

  test("a key from the test kit ends its wait", async () => {
    const keyboard = app.kit.device();
    const waiting = PtProcessEvent();
    keyboard.play("+A");
    expect(Bun.peek.status(waiting)).toBe("fulfilled");
  });
});

describe("PtBkgdHandlerProcess", () => {
  test("it serves what is ready before it returns, and does not wait for more", () => {
    const sources = [bytewise("a"), bytewise(""), bytewise("b")];
    PtBkgdHandlerProcess();
    PtBkgdHandlerProcess();
    expect(sources.flatMap(({ log }) => log)).toEqual(["a", "b"]);
  });

  test("inside an fd function it serves the others, and not that function again", async () => {
    let seenInside: string[] = [];
    const other = bytewise("");
    const { log } = bytewise("ab", (byte) => {
      if (byte !== "a") return;
      other.pipe.put("x");
      PtBkgdHandlerProcess();
      seenInside = [...log, ...other.log];
    });
    await runUntilIdle();
    expect([seenInside, log]).toEqual([
      ["a", "x"],
      ["a", "b"],
    ]);
  });
});

describe("PtModalBlock", () => {
  test("it serves events with no main loop, until the unblock, and gives the first result", async () => {
    const [ctrl, statuses] = [{}, [] as number[]];
    const { log } = bytewise("abc", (byte) => {
      if (byte === "b") statuses.push(PtModalUnblock(ctrl, "first"), PtModalUnblock(ctrl, "second"));
    });
    expect(await PtModalBlock(ctrl, 0)).toBe("first");
    expect([log.join(""), statuses]).toEqual(["ab", [0, -1]]);
  });

  test("blocks may end in any order, and the main loop goes on afterwards", async () => {
    const [outer, inner] = [{}, {}];
    const done = PtMainLoop();
    const blocks = [PtModalBlock(outer, 0), PtModalBlock(inner, 0)];
    const ends: Record<string, () => unknown> = {
      a: () => PtModalUnblock(outer, 1),
      b: () => PtModalUnblock(inner, 2),
      c: PtQuitMainLoop,
    };
    bytewise("abc", (byte) => ends[byte]?.());
    await done;
    expect(await Promise.all(blocks)).toEqual([1, 2]);
  });

  test("a control that is blocked already gives null", async () => {
    const ctrl = {};
    void PtModalBlock(ctrl, 0);
    expect([await PtModalBlock(ctrl, 0), lastCode()]).toEqual([null, "EBUSY"]);
  });
});
