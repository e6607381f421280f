// Every name in these lists is a promise to users. Add to them; never take one away.
import { expect, setDefaultTimeout, test } from "bun:test";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bin, exports } from "../../package.json";
import * as library from "../../src/index";
import * as testing from "../../src/testing";
import { ROOT } from "../support/cli";

setDefaultTimeout(120_000);

const pinned = (name) =>
  readFileSync(join(import.meta.dir, name), "utf8")
    .split(/\s+/)
    .filter(Boolean)
    .sort();

test("the package's entry points", () => {
  expect([Object.keys(exports), Object.keys(bin)]).toEqual([[".", "./testing"], ["photon-evdev"]]);
});

test("the exported names, and the constants' values", () => {
  const entries = Object.entries(library).map(([name, value]) =>
    typeof value === "number" ? `${name}=${value}` : name,
  );
  expect(entries.sort()).toEqual(pinned("exports.txt"));
  expect(Object.keys(testing)).toEqual(["testKit"]);
});

test("the exported types", () => {
  const file = join(ROOT, ".cache/contract/types.ts");
  mkdirSync(join(file, ".."), { recursive: true });
  writeFileSync(
    file,
    `export type { ${pinned("types.txt")} } from "photon-evdev";
    export type { TestDevice, TestDeviceOptions, TestKit, TestKitOptions } from "photon-evdev/testing";`,
  );
  writeFileSync(
    join(file, "../tsconfig.json"),
    JSON.stringify({ extends: "../../tsconfig.json", include: ["types.ts"] }),
  );
  const { stdout, exitCode } = Bun.spawnSync([process.execPath, "run", "tsc", "--project", join(file, "..")], {
    cwd: ROOT,
  });
  expect([stdout.toString(), exitCode]).toEqual(["", 0]);
});
