import { expect, test } from "bun:test";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as photon from "photon-evdev";
import { ROOT } from "./support/child";

const page = (name: string) => readFileSync(join(ROOT, "docs", name), "utf8");

test("the editor knows each resource's record, and the code in the Photon pages type-checks", async () => {
  const directory = mkdtempSync(join(tmpdir(), "photon-types-"));
  using _directory = { [Symbol.dispose]: () => rmSync(directory, { recursive: true }) };
  const blocks = ["photon-api.md", "porting.md"].flatMap((name) =>
    [...page(name).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code = ""], index) => {
      writeFileSync(join(directory, `${name}-${index}.ts`), code);
      return `${name}-${index}.ts`;
    }),
  );
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions: {
      typeRoots: [join(ROOT, "node_modules/@types")],
      paths: { "photon-evdev": [join(ROOT, "src/index.ts")] },
    },
    include: [join(import.meta.dir, "types"), ...blocks],
  };
  writeFileSync(join(directory, "tsconfig.json"), JSON.stringify(config));
  const tsc = Bun.spawn([process.execPath, join(ROOT, "node_modules/.bin/tsc"), "-p", directory]);
  expect([await tsc.stdout.text(), await tsc.exited]).toEqual(["", 0]);
}, 180_000);

test("the reference names every Photon call", () => {
  const reference = page("photon-api.md");
  const calls = Object.keys(photon).filter((name) => /^(Pt|Ph|Pk|Rt|Msg)[A-Z]|^name_/.test(name));
  expect(calls.filter((name) => !new RegExp(`\\b${name}\\b`).test(reference))).toEqual([]);
});
