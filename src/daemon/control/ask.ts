import { resolve } from "node:path";
import { pathOfName } from "../../loop/messages/names";
import { MsgRequest, name_close, name_open } from "../../loop/messages/send-calls";
import { type ControlReply, type ControlRequest, lastFailure, SERVICE_SOCKET, USER_SOCKET_NAME } from "./protocol";

const PATIENCE_S = 30;

export function explainNoDaemon(triedNames: readonly string[]): string {
  const paths = new Set(triedNames.map((name) => pathOfName(name, "open")));
  return `No daemon is running at ${[...paths].join(" or ")}. Start one, or give the --socket that it was given.`;
}

function connect(socket: string | undefined): number {
  const [own] = process.env.RUNTIME_DIRECTORY?.split(":") ?? [];
  const usual = [...(own ? [resolve(own, "control")] : []), USER_SOCKET_NAME, SERVICE_SOCKET];
  let obstacle: string | undefined;
  const names = socket === undefined ? usual : [resolve(socket)];
  for (const name of names) {
    const coid = name_open(name);
    if (coid !== -1) return coid;
    const { code, message } = lastFailure();
    if (code === "EACCES" && name !== USER_SOCKET_NAME) {
      obstacle ??= `No permission to use ${name}. Run ctl with sudo, or as the daemon's user.`;
    } else if (code !== "ENOENT") obstacle ??= `Cannot reach the daemon: ${message}.`;
  }
  throw new Error(obstacle ?? explainNoDaemon(names));
}

/** Sends one request: to `socket`, or else to this user's daemon, or else to the service. */
export async function askDaemon(socket: string | undefined, request: ControlRequest): Promise<ControlReply> {
  const coid = connect(socket);
  let hasGivenUp = false;
  const timer = setTimeout(() => {
    hasGivenUp = true;
    name_close(coid);
  }, PATIENCE_S * 1000);
  const answer = await MsgRequest(coid, JSON.stringify(request));
  clearTimeout(timer);
  if (hasGivenUp) throw new Error(`The daemon has not answered within ${PATIENCE_S} s. Is it stopped or hung?`);
  name_close(coid);
  if (!answer) throw new Error("The daemon went away before it answered.");
  try {
    return JSON.parse(new TextDecoder().decode(answer.reply));
  } catch {
    throw new Error("The program at that socket is no photon-evdev daemon.");
  }
}
