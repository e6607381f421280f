import { expect, setDefaultTimeout, test } from "bun:test";
import { useApplication } from "./support/application";
import { startBun } from "./support/child";

setDefaultTimeout(60_000);
useApplication();

const example = (name: string) => `examples/photon/${name}.ts`;

function play(name: string, keys: string) {
  return startBun(["--preload", `${import.meta.dir}/support/play-keys.ts`, example(name)], { KEYS: keys }).ended();
}

test("exit-callbacks runs its callbacks on Ctrl+Q", async () => {
  const lines = ["Ctrl+Q quits.", "Saving the basket", "Locking the drawer"];
  expect(await play("exit-callbacks", "Q +LEFTCTRL Q")).toEqual({ status: 0, lines });
});

test("background-job works between F5 and F6", async () => {
  const { status, lines } = await play("background-job", "F6 F5 F5 A A F6 F6 ESC");
  expect([status, ...lines.slice(1)]).toEqual([0, "Searching.", expect.stringMatching(/^Stopped.* is \d+\.$/)]);
  expect(Number(lines.at(-1)?.match(/\d+/))).toBeGreaterThan(2);
});

test("two-screens gives Enter and Esc a meaning on each screen", async () => {
  const { status, lines } = await play("two-screens", "ENTER ESC ENTER ENTER ESC");
  expect([status, lines.map((line) => line.match(/\w+/)).join()]).toEqual([0, "Menu,Payment,Menu,Payment,Paid,Menu"]);
});

test("price-client gets its answers from price-server, and says so when there is none", async () => {
  const server = startBun([example("price-server")]);
  await server.printed("Serving prices. Ctrl+C quits.");
  const client = startBun([example("price-client"), "coffee", "tea"]);
  expect(await client.ended()).toEqual({ status: 0, lines: ["coffee: 2.80", "tea: no price (ENOENT)"] });
  server.kill("SIGINT");
  const { status, lines } = await server.ended();
  expect([status, lines.at(-1)]).toEqual([0, `Process ${client.pid} asks for a price.`]);
  const lonely = startBun([example("price-client")]);
  expect([(await lonely.ended()).status, await lonely.stderr]).toEqual([1, expect.stringContaining("price-server.ts")]);
});
