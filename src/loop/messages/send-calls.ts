import { SystemError } from "../../../ffi/errno";
import { currentLoop, perLoop } from "../current";
import { check, noFlags, noteFailure, photonCall, statusCall } from "../photon-call";
import { buffer, firstBytes, int32, nameArgument } from "./arguments";
import { Connection } from "./connection";
import { pathOfName } from "./names";
import { ERROR } from "./packet";

const MAX_CONNECTIONS = 1024;

/** What `MsgRequest` gives. */
export interface MsgAnswer {
  readonly status: number;
  /** The whole reply. */
  readonly reply: Uint8Array;
}

const connections = perLoop(() => new Map<number, Connection>());
let lastCoid = 0;

function connectionOf(coid: number): Connection {
  const connection = connections().get(check("coid", int32, coid));
  if (!connection) throw new SystemError("EBADF", `connection ${coid} is not open`);
  return connection;
}

/** Connects to an attached name, and gives the connection's id. Gives -1 with ENOENT if no server has that name. */
export function name_open(name: string, flags = 0): number {
  return photonCall("name_open", -1, () => {
    check("flags", noFlags, flags);
    if (connections().size === MAX_CONNECTIONS) {
      throw new SystemError("EMFILE", `at most ${MAX_CONNECTIONS} connections can be open`);
    }
    const connection = new Connection(currentLoop(), pathOfName(check("name", nameArgument, name), "open"));
    connections().set(++lastCoid, connection);
    return lastCoid;
  });
}

/** Closes a connection. Its sends that still wait fail with EBADF, which is how to give up on a reply. */
export function name_close(coid: number): 0 | -1 {
  return statusCall("name_close", () => {
    connectionOf(coid)[Symbol.dispose]();
    connections().delete(coid);
  });
}

async function exchange(coid: number, message: Uint8Array): Promise<MsgAnswer> {
  const { kind, value, bytes } = await connectionOf(coid).send(message);
  if (kind === ERROR && value !== 0) throw new SystemError(value, "the server refused the message");
  return { status: value, reply: bytes };
}

/**
 * Sends a message, and gives the status of the reply, or -1. As much of the reply as fits is copied into `rmsg`.
 * The loop serves events meanwhile, whether or not `PtMainLoop` runs.
 *
 * @example const status = await MsgSend(name_open("till"), "open drawer");
 */
export async function MsgSend(
  coid: number,
  smsg: Uint8Array | string,
  sbytes?: number,
  rmsg?: Uint8Array | null,
  rbytes?: number,
): Promise<number> {
  try {
    const room = firstBytes("rmsg", check("rmsg", buffer, rmsg ?? new Uint8Array()), "rbytes", rbytes);
    const { status, reply } = await exchange(coid, firstBytes("smsg", smsg, "sbytes", sbytes));
    room.set(reply.subarray(0, room.length));
    return status;
  } catch (error) {
    noteFailure("MsgSend", error);
    return -1;
  }
}

/**
 * `MsgSend` for a reply of unknown length. Gives `null` if it fails.
 *
 * @example const answer = await MsgRequest(coid, "status"); if (answer) show(new TextDecoder().decode(answer.reply));
 */
export async function MsgRequest(coid: number, smsg: Uint8Array | string): Promise<MsgAnswer | null> {
  try {
    return await exchange(coid, firstBytes("smsg", smsg, "sbytes", undefined));
  } catch (error) {
    noteFailure("MsgRequest", error);
    return null;
  }
}
