// Asks price-server.ts for prices: bun examples/photon/price-client.ts coffee tea
import { MsgRequest, name_close, name_open, PtExit, PtLastError } from "photon-evdev";

const server = name_open("prices");
if (server === -1) {
  console.error("Nobody serves prices. Start price-server.ts first.");
  PtExit(1);
}

const items = Bun.argv.length > 2 ? Bun.argv.slice(2) : ["coffee"];
for (const item of items) {
  const answer = await MsgRequest(server, item);
  console.log(`${item}: ${answer ? new TextDecoder().decode(answer.reply) : `no price (${PtLastError()?.code})`}`);
}
name_close(server);
