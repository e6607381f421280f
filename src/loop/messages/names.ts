import { lstatSync, mkdirSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { fileCall, SystemError } from "../../../ffi/errno";

const OTHERS_ACCESS = 0o077;

function isOurs(directory: string): boolean {
  try {
    return statSync(directory).uid === process.geteuid?.();
  } catch {
    return false;
  }
}

/** Where this user's names live. `sudo` and `su` may leave another user's XDG_RUNTIME_DIR behind. */
function userDirectory(): string {
  const { XDG_RUNTIME_DIR: runtime = "" } = process.env;
  const hasRuntime = isAbsolute(runtime) && isOurs(runtime);
  return hasRuntime ? join(runtime, "photon-evdev") : `/tmp/photon-evdev-${process.geteuid?.()}`;
}

/** Anybody can make a directory of that name in /tmp, and would then get our messages. */
function checkPrivate(directory: string): void {
  const found = fileCall(`cannot look into ${directory}`, () => lstatSync(directory, { throwIfNoEntry: false }));
  if (!found || (found.isDirectory() && found.uid === process.geteuid?.() && !(found.mode & OTHERS_ACCESS))) return;
  throw new SystemError("EACCES", `${directory} must be a directory of this user's, with mode 700. Remove it`);
}

/** The path of a name's socket. Attaching creates the user's directory. */
export function pathOfName(name: string, purpose: "attach" | "open"): string {
  if (isAbsolute(name)) return name;
  const directory = userDirectory();
  checkPrivate(directory);
  if (purpose === "attach") {
    fileCall(`cannot create ${directory}`, () => mkdirSync(directory, { mode: 0o700, recursive: true }));
    checkPrivate(directory);
  }
  return join(directory, `${name.replace(/[%/]/g, encodeURIComponent)}.sock`);
}
