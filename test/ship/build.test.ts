import { expect, test } from "bun:test";
import { join } from "node:path";
import { buildExecutable } from "../../scripts/build";
import { scratchFolder, succeed } from "./scratch";

const folder = scratchFolder();

test("an executable ignores a stray .env and bunfig.toml, which Bun itself obeys", async () => {
  const entry = join(folder, "entry.ts");
  await Bun.write(entry, 'console.log(process.env.STRAY ?? "clean");');
  const executable = await buildExecutable({ entry, outfile: join(folder, "executable") });
  await Bun.write(join(folder, ".env"), "STRAY=dotenv\n");
  await Bun.write(join(folder, "bunfig.toml"), 'preload = ["./preload.ts"]\n');
  await Bun.write(join(folder, "preload.ts"), 'console.log("preloaded");');

  expect(await succeed([process.execPath, entry], folder)).toBe("preloaded\ndotenv\n");
  expect(await succeed([executable], folder)).toBe("clean\n");
}, 120_000);

test("an entry point that does not compile is an error that says why", async () => {
  const entry = join(folder, "broken.ts");
  await Bun.write(entry, 'import "./absent";');
  await expect(buildExecutable({ entry, outfile: join(folder, "broken") })).rejects.toThrow("./absent");
});
