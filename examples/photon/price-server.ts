// Answers the messages of price-client.ts. Run this first, and that in another terminal.
import { constants } from "node:os";
import {
  MsgError,
  MsgReply,
  name_attach,
  Pt_HALT,
  PtAppAddInput,
  PtExit,
  PtGetRcvidPid,
  PtLastError,
  PtMainLoop,
} from "photon-evdev";

const prices = new Map([
  ["coffee", "2.80"],
  ["croissant", "1.90"],
]);

function onMessage(_data: null, rcvid: number, message: Uint8Array) {
  const price = prices.get(new TextDecoder().decode(message));
  console.log(`Process ${PtGetRcvidPid(rcvid)} asks for a price.`);
  if (price) MsgReply(rcvid, 0, price);
  else MsgError(rcvid, constants.errno.ENOENT);
  return Pt_HALT;
}

if (!name_attach(null, "prices")) {
  console.error(PtLastError()?.message);
  PtExit(1);
}
PtAppAddInput(null, 0, onMessage, null);

// Started before the announcement, since that is what makes Ctrl+C and SIGTERM leave through PtExit.
const loop = PtMainLoop();
console.log("Serving prices. Ctrl+C quits.");
await loop;
