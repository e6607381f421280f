import { beforeEach, describe, expect, setDefaultTimeout, test } from "bun:test";
import {
  MsgError,
  MsgRead,
  MsgReply,
  MsgRequest,
  MsgSend,
  name_attach,
  name_open,
  Pt_CONTINUE,
  Pt_END,
  Pt_HALT,
  PtAppAddInput,
  PtAppRemoveInput,
  PtGetRcvidPid,
  PtLastError,
  PtResizeEventMsg,
} from "photon-evdev";
import { expectErrors, fail, journal, lastCode, runUntil, until, useApplication } from "./support/application";
import { startProgram } from "./support/child";

setDefaultTimeout(60_000);
useApplication();

const text = (bytes?: Uint8Array) => new TextDecoder().decode(bytes);

/** Attaches a name, and connects to it from this very process. */
function connectToSelf(): number {
  expect(name_attach(null, "self")).not.toBeNull();
  return name_open("self");
}

function addReplier(pid: number, status: number, result = Pt_HALT) {
  return PtAppAddInput(null, pid, (_data, rcvid) => MsgReply(rcvid, status) + result, null);
}

test("a function gets its data, the message and its size from the process that it was added for", async () => {
  name_attach(null, "till");
  const child = startProgram(`
    const reply = Buffer.alloc(2);
    say(await MsgSend(name_open("till"), Buffer.from("hello, and more"), 5, reply, 2), reply);`);
  const seen: unknown[] = [];
  const onMessage = (data: string, rcvid: number, message: Uint8Array, size: number) => {
    seen.push(data, PtGetRcvidPid(rcvid), message instanceof Uint8Array, text(message), size);
    return MsgReply(rcvid, 42, "ok") + Pt_HALT;
  };
  expect(PtAppAddInput(null, child.pid, onMessage, "data")).not.toBeNull();
  await runUntil(() => child.lines().length);
  expect(seen).toEqual(["data", child.pid, true, "hello", 5]);
  expect(await child.ended()).toEqual({ status: 0, lines: ["42 ok"] });
});

test("the functions for pid 0 get the messages of senders that have none of their own", async () => {
  const coid = connectToSelf();
  addReplier(process.pid, 1);
  addReplier(0, 2);
  const child = startProgram(`say(await MsgSend(name_open("self"), ""));`);
  await runUntil(() => child.lines().length);
  expect([await MsgSend(coid, ""), child.lines()]).toEqual([1, ["2"]]);
});

test("they are not asked when the sender's own decline, and the sender then gets ENOSYS", async () => {
  addReplier(0, 2);
  PtAppAddInput(null, process.pid, () => Pt_CONTINUE, null);
  expect([await MsgSend(connectToSelf(), ""), lastCode()]).toEqual([-1, "ENOSYS"]);
});

test("a function for another process is not called", async () => {
  addReplier(process.ppid, 1);
  expect([await MsgSend(connectToSelf(), ""), lastCode()]).toEqual([-1, "ENOSYS"]);
});

test("functions run newest first; Pt_CONTINUE passes the message on, and Pt_HALT ends its way", async () => {
  const [coid, { log, note }] = [connectToSelf(), journal()];
  PtAppAddInput(null, 0, note("oldest"), null);
  addReplier(0, 7);
  PtAppAddInput(null, 0, note("older", Pt_CONTINUE), null);
  PtAppAddInput(null, 0, note("newest"), null);
  expect([await MsgSend(coid, ""), await MsgSend(coid, "")]).toEqual([7, 7]);
  expect(log).toEqual(["newest", "older", "newest", "older"]);
});

test("Pt_END ends the way too, and removes the function", async () => {
  const coid = connectToSelf();
  addReplier(0, 1);
  addReplier(process.pid, 2, Pt_END);
  expect([await MsgSend(coid, ""), await MsgSend(coid, "")]).toEqual([2, 1]);
});

test("a function that is removed during a message is not called, and one that is added waits for the next", async () => {
  const coid = connectToSelf();
  addReplier(0, 1);
  const victim = addReplier(0, 2);
  PtAppAddInput(null, 0, () => void [PtAppRemoveInput(null, victim), addReplier(0, 3)], null);
  expect([await MsgSend(coid, ""), await MsgSend(coid, "")]).toEqual([1, 3]);
});

test("a function that throws or returns a promise has declined", async () => {
  const errors = expectErrors();
  addReplier(0, 1);
  PtAppAddInput(null, 0, async () => Pt_HALT, null);
  PtAppAddInput(null, 0, fail, null);
  expect([await MsgSend(connectToSelf(), ""), errors]).toEqual([1, ["broken"]]);
});

test("adding gives null when it fails", () => {
  expect([PtAppAddInput(null, 0.5, fail, null), lastCode()]).toEqual([null, "EINVAL"]);
  expect([PtAppAddInput(null, -5, fail, null), lastCode()]).toEqual([null, "ESRCH"]);
});

test("a reply may come later, others are served meanwhile, and a second reply fails", async () => {
  const [slow, waiting] = [connectToSelf(), [] as number[]];
  PtAppAddInput(null, 0, (_data, rcvid) => waiting.push(rcvid) && Pt_HALT, null);
  const late = MsgSend(slow, "");
  await until(() => waiting.length);
  addReplier(0, 1);
  expect(await MsgSend(name_open("self"), "")).toBe(1);
  const [rcvid = 0] = waiting;
  expect([MsgReply(rcvid, 2), MsgReply(rcvid, 3), lastCode(), PtGetRcvidPid(rcvid)]).toEqual([0, -1, "ESRCH", -1]);
  expect(await late).toBe(2);
});

test("MsgError fails the send with its errno, and with 0 does not", async () => {
  const coid = connectToSelf();
  PtAppAddInput(null, 0, (_data, rcvid, [errno = 0]) => MsgError(rcvid, errno) + Pt_HALT, null);
  expect([await MsgSend(coid, Uint8Array.of(13)), PtLastError()?.errno, lastCode()]).toEqual([-1, 13, "EACCES"]);
  expect(await MsgSend(coid, Uint8Array.of(0))).toBe(0);
});

test("after PtResizeEventMsg a longer message is cut short, and MsgRead fetches the rest", async () => {
  const seen: unknown[] = [];
  const onMessage = (_data: null, rcvid: number, message: Uint8Array, size: number) => {
    const rest = Buffer.from("........");
    seen.push(text(message), size, MsgRead(rcvid, rest, 8, size), text(rest), MsgRead(rcvid, rest, 8, 99));
    return MsgReply(rcvid, 0) + Pt_HALT;
  };
  PtAppAddInput(null, 0, onMessage, null);
  expect(PtResizeEventMsg(null, 4)).toBe(0);
  await MsgSend(connectToSelf(), "0123456789");
  expect(seen).toEqual(["0123", 4, 6, "456789..", 0]);
});

describe("with an echoing server", () => {
  let coid: number;
  beforeEach(() => {
    coid = connectToSelf();
    PtAppAddInput(null, 0, (_data, rcvid, message, size) => MsgReply(rcvid, size, message) + Pt_HALT, null);
  });

  test("messages keep their boundaries and their order, an empty one too", async () => {
    const messages = ["one", "", "thrée", "4"];
    const answers = await Promise.all(messages.map((message) => MsgRequest(coid, message)));
    expect(answers.map((answer) => text(answer?.reply))).toEqual(messages);
  });

  test("a reply fills no more than rbytes", async () => {
    const reply = Buffer.from("......");
    expect([await MsgSend(coid, "abcdef", undefined, reply, 3), text(reply)]).toEqual([6, "abc..."]);
  });

  test("128 KiB go there and back, and one byte more fails with EMSGSIZE and harms nothing", async () => {
    const message = Uint8Array.from({ length: 128 * 1024 }, (_, index) => index % 251);
    expect([await MsgSend(coid, new Uint8Array(message.length + 1)), lastCode()]).toEqual([-1, "EMSGSIZE"]);
    expect(await MsgRequest(coid, message)).toEqual({ status: message.length, reply: message });
  });

  test("a count beyond its buffer fails with EINVAL", async () => {
    expect([await MsgSend(coid, "abc", 4), lastCode()]).toEqual([-1, "EINVAL"]);
    expect([await MsgSend(coid, "abc", 3, new Uint8Array(1), 2), lastCode()]).toEqual([-1, "EINVAL"]);
  });

  test("at most 1,024 sends wait on one connection", async () => {
    const statuses = await Promise.all(Array.from({ length: 1025 }, () => MsgSend(coid, "x")));
    expect([statuses.lastIndexOf(1), statuses.indexOf(-1), lastCode()]).toEqual([1023, 1024, "EAGAIN"]);
  });
});
