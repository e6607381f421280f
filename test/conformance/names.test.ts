import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  MsgReply,
  MsgSend,
  NAME_FLAG_ATTACH_EVERYONE,
  NAME_FLAG_ATTACH_GROUP,
  name_attach,
  name_close,
  name_detach,
  name_open,
  Pt_HALT,
  PtAppAddInput,
} from "photon-evdev";
import { close } from "../../ffi/fd";
import { connectPackets, sendPacket } from "../../ffi/socket";
import { currentLoop } from "../../src/loop/current";
import { encode, MESSAGE, receive, trySend } from "../../src/loop/messages/packet";
import { defer, lastCode, runUntil, runUntilIdle, until, useApplication } from "./support/application";
import { startProgram } from "./support/child";

setDefaultTimeout(60_000);
const app = useApplication();

const modeOf = (path = "") => statSync(path).mode & 0o777;
const attach = (name = "till", flags = 0) => name_attach(null, name, flags)?.path ?? "";
const addReplier = () => PtAppAddInput(null, 0, (_data, rcvid) => MsgReply(rcvid, 1) + Pt_HALT, null);

/** Takes messages, and answers none. */
function addHoarder(): number[] {
  const rcvids: number[] = [];
  PtAppAddInput(null, 0, (_data, rcvid) => rcvids.push(rcvid) && Pt_HALT, null);
  return rcvids;
}

async function startSilentServer() {
  const server = startProgram(`
    name_attach(null, "till");
    PtAppAddInput(null, 0, () => { say("received"); return Pt_HALT; }, null);
    setTimeout(() => say("ready"));
    await PtMainLoop();`);
  await server.printed("ready");
  return server;
}

describe("names", () => {
  test("a plain name is a socket for its owner alone, in a private directory, whatever the umask", () => {
    const umask = process.umask(0);
    defer(() => process.umask(umask));
    const path = attach("../a/b");
    expect([dirname(path), modeOf(dirname(path)), modeOf(path)]).toEqual([
      `${app.directory}/photon-evdev`,
      0o700,
      0o600,
    ]);
  });

  test("a path is taken as it is, and flags open it to the group or to all", () => {
    const modes = [0, NAME_FLAG_ATTACH_GROUP, NAME_FLAG_ATTACH_EVERYONE].map((flags) => {
      attach(join(app.directory, `${flags}`), flags);
      return modeOf(join(app.directory, `${flags}`));
    });
    expect(modes).toEqual([0o600, 0o660, 0o666]);
    expect([attach("plain", NAME_FLAG_ATTACH_EVERYONE), lastCode()]).toEqual(["", "EINVAL"]);
  });

  test.each([
    ["open to others", (path: string) => [mkdirSync(path), chmodSync(path, 0o777)]],
    ["a link", (path: string) => symlinkSync(app.directory, path)],
  ])("a directory of names that is %s is refused", (_fault, prepare) => {
    prepare(join(app.directory, "photon-evdev"));
    expect([attach(), lastCode(), name_open("till"), lastCode()]).toEqual(["", "EACCES", -1, "EACCES"]);
  });

  test("a name that nobody has, or that is too long, fails with its errno", () => {
    expect([name_open("nobody"), lastCode()]).toEqual([-1, "ENOENT"]);
    expect([attach("x".repeat(200)), lastCode()]).toEqual(["", "ENAMETOOLONG"]);
  });

  test("a live server keeps its name, and a crashed one loses it", async () => {
    const server = await startSilentServer();
    expect([attach(), lastCode()]).toEqual(["", "EEXIST"]);
    server.kill("SIGKILL");
    await server.ended();
    expect([name_open("till"), lastCode()]).toEqual([-1, "ENOENT"]);
    expect(attach()).not.toBe("");
    addReplier();
    expect(await MsgSend(name_open("till"), "")).toBe(1);
  });

  test("a file that is no socket is left alone", () => {
    const path = join(app.directory, "notes");
    writeFileSync(path, "keep");
    expect([attach(path), lastCode(), statSync(path).size]).toEqual(["", "EEXIST", 4]);
  });

  test("name_detach removes the socket and fails the senders that wait", async () => {
    const [attached, rcvids] = [name_attach(null, "till"), addHoarder()];
    const sending = MsgSend(name_open("till"), "");
    await until(() => rcvids.length);
    expect([name_detach(attached), existsSync(attached?.path ?? "/")]).toEqual([0, false]);
    expect([await sending, lastCode(), name_detach(attached)]).toEqual([-1, "ESRCH", -1]);
  });

  test.each(["PtExit(0)", "process.exit(0)", ""])("names are gone when a program ends with %p", async (ending) => {
    expect((await startProgram(`name_attach(null, "till"); ${ending}`).ended()).status).toBe(0);
    expect(readdirSync(join(app.directory, "photon-evdev"))).toEqual([]);
  });

  test("name_close fails the send that waits, and all later ones, with EBADF", async () => {
    attach();
    const coid = name_open("till");
    const sending = MsgSend(coid, "");
    expect([name_close(coid), await sending, lastCode()]).toEqual([0, -1, "EBADF"]);
    expect([await MsgSend(coid, ""), lastCode(), name_close(coid)]).toEqual([-1, "EBADF", -1]);
  });
});

describe("peers that fail", () => {
  test("a server that dies fails the senders that wait for it", async () => {
    const server = await startSilentServer();
    const coid = name_open("till");
    const sends = Promise.all([MsgSend(coid, "received"), MsgSend(coid, "queued")]);
    await server.printed("received");
    server.kill("SIGKILL");
    expect([await sends, lastCode(), await MsgSend(coid, "later")]).toEqual([[-1, -1], "ESRCH", -1]);
  });

  test("a sender that dies is forgotten, and the reply to it fails", async () => {
    attach();
    const rcvids = addHoarder();
    const sender = startProgram(`await MsgSend(name_open("till"), "");`);
    await runUntil(() => rcvids.length);
    sender.kill("SIGKILL");
    await runUntil(() => currentLoop().fds.size === 1);
    expect([MsgReply(rcvids[0] ?? 0, 0), lastCode()]).toEqual([-1, "ESRCH"]);
  });

  test("a sender that stalls, or never reads its replies, blocks nobody", async () => {
    const [silent, deaf] = [connectPackets(attach()), connectPackets(`${app.directory}/photon-evdev/till.sock`)];
    defer(() => [silent, deaf].map(close));
    const statuses: number[] = [];
    PtAppAddInput(
      null,
      0,
      (_data, rcvid) => statuses.push(MsgReply(rcvid, 1, new Uint8Array(100_000))) && Pt_HALT,
      null,
    );
    while (trySend(deaf, encode({ kind: MESSAGE, value: 0, bytes: new Uint8Array() }))) await runUntilIdle();
    expect([statuses[0], statuses.at(-1)]).toEqual([0, -1]);
    expect(await MsgSend(name_open("till"), "")).toBe(1);
  });

  test.each([
    ["too short", new Uint8Array(3)],
    ["of no known kind", new Uint8Array(16).fill(9)],
    ["too long", Buffer.concat([Uint8Array.of(MESSAGE), new Uint8Array(140_000)])],
  ])("a packet that is %s reaches no function, and ends its connection", async (_fault, bytes) => {
    const [fd, rcvids] = [connectPackets(attach()), addHoarder()];
    defer(() => close(fd));
    sendPacket(fd, bytes);
    await runUntilIdle();
    expect([rcvids, receive(fd)]).toEqual([[], "broken"]);
  });

  test("one process gets 64 connections to a name, and others are still served", async () => {
    attach();
    addReplier();
    const statuses = await Promise.all(Array.from({ length: 65 }, () => MsgSend(name_open("till"), "")));
    expect(statuses).toEqual([...Array(64).fill(1), -1]);
    const other = startProgram(`say(await MsgSend(name_open("till"), ""));`);
    await runUntil(() => other.lines().length);
    expect(other.lines()).toEqual(["1"]);
  });

  test("a name has at most 256 clients", async () => {
    attach();
    addReplier();
    const clients = Array.from({ length: 4 }, () =>
      startProgram(`
        for (let count = 0; count < 64; count++) await MsgSend(name_open("till"), "");
        say("connected");
        await PtMainLoop();`),
    );
    await runUntil(() => clients.every((client) => client.lines().length));
    expect([await MsgSend(name_open("till"), ""), lastCode()]).toEqual([-1, "ESRCH"]);
    clients[0]?.kill("SIGKILL");
    await runUntil(() => currentLoop().fds.size === 1 + 3 * 64);
    expect(await MsgSend(name_open("till"), "")).toBe(1);
  });
});
