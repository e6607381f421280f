import type { Payload } from "./job";

/** Linux refuses to start a program that has a variable of 128 KiB. */
const MAX_VALUE_BYTES = 100_000;

/** systemd means its variables for us alone, and no event should seem to carry an inherited PHOTON_ variable. */
const NOT_INHERITED = /^(NOTIFY_SOCKET$|WATCHDOG_|LISTEN_|PHOTON_)/;

/** Our own environment, with each member of the event as a PHOTON_ variable. */
export function environmentFor(payload: Payload): Record<string, string | undefined> {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  const own = Object.entries(payload)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([key, value]) => [`PHOTON_${key.toUpperCase()}`, String(value).replaceAll("\0", "\ufffd")] as const)
    .filter(([, value]) => Buffer.byteLength(value) <= MAX_VALUE_BYTES);
  return Object.fromEntries([...inherited, ...own]);
}
