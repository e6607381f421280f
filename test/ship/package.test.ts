import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { dirname, join } from "node:path";
import { CODES, EV_KEY, EV_SYN } from "../../devices/codes";
import { encodeRecords } from "../../devices/input-record";
import { devDependencies, version } from "../../package.json";
import { jsonLines, ROOT } from "../support/cli";
import { requireTool } from "../support/require-tool";
import { scratchFolder, succeed } from "./scratch";
import { snapshotCheckout } from "./snapshot";

setDefaultTimeout(300_000);

const isCheckout = Bun.which("git") !== null && existsSync(join(ROOT, ".git"));
const BUN = process.execPath;
const EM_X86_64 = 62;
const EM_AARCH64 = 183;
const STRICTEST = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
};
const BUNDLER = { module: "preserve", moduleResolution: "bundler" };
const NODENEXT = { module: "nodenext", moduleResolution: "nodenext" };

const key = (code: number, value: number) => [
  { time: 1, type: EV_KEY, code, value },
  { time: 1, type: EV_SYN, code: 0, value: 0 },
];
const A_THEN_CTRL_Q = [key(CODES.KEY_A, 1), key(CODES.KEY_A, 0), key(CODES.KEY_LEFTCTRL, 1), key(CODES.KEY_Q, 1)];

async function expectMainJob(command: string[], cwd: string): Promise<void> {
  await using child = Bun.spawn(command, { cwd, stdin: "pipe" });
  let output = "";
  for await (const chunk of child.stdout) {
    output += Buffer.from(chunk);
    if (output !== "waiting\n") continue;
    child.stdin.write(encodeRecords(A_THEN_CTRL_Q.flat()));
    await child.stdin.flush();
  }
  expect(output).toStartWith("waiting\ntyped a\n");
  expect(output).toEndWith("hotkey on pipe\n");
  expect(await child.exited).toBe(7);
}

describe.skipIf(!requireTool("a git checkout", isCheckout, "apt-get install git, and clone"))("the package", () => {
  const folder = scratchFolder();
  const repository = join(folder, "repository");
  const tarball = join(folder, "photon-evdev.tgz");

  beforeAll(async () => {
    await snapshotCheckout(repository);
    await succeed([BUN, "pm", "pack", "--filename", tarball], repository);
  });

  test("packing leaves no declarations behind to go stale", () => {
    expect(existsSync(join(repository, "dist/types"))).toBe(false);
  });

  test("bun run build makes an executable for each architecture", async () => {
    await succeed([BUN, "run", "build"], repository);
    const executable = (architecture: string) => join(repository, `dist/photon-evdev-linux-${architecture}`);
    const elfMachine = async (architecture: string) =>
      (await Bun.file(executable(architecture)).slice(18, 19).bytes())[0];
    expect([await elfMachine("x64"), await elfMachine("arm64")]).toEqual([EM_X86_64, EM_AARCH64]);
    expect(await succeed([executable(process.arch), "--version"], folder)).toBe(`${version}\n`);
  });

  // Only a packed tarball has declarations. From git, the user's compiler reads our sources.
  describe.each([
    [
      "a tarball",
      tarball,
      [
        { ...STRICTEST, ...BUNDLER },
        { ...STRICTEST, ...NODENEXT },
      ],
    ],
    ["git", `git+file://${repository}`, [{ ...STRICTEST, ...BUNDLER }]],
  ])("from %s", (name, source, compilerSettings) => {
    const project = join(folder, name);
    const installed = join(project, "node_modules/photon-evdev");

    beforeAll(async () => {
      await cp(join(import.meta.dir, "fixtures"), project, { recursive: true });
      const dependencies = { "photon-evdev": source, "@types/bun": devDependencies["@types/bun"] };
      await Bun.write(join(project, "package.json"), JSON.stringify({ type: "module", dependencies }));
      await succeed([BUN, "install"], project, { BUN_INSTALL_CACHE_DIR: join(folder, "cache") });
    });

    test("the command replays a recording through a configuration", async () => {
      await Bun.write(join(project, "kiosk.toml"), '[[hotkey]]\nname = "first"\nkeys = "a"\nrun = ["true"]\n');
      await Bun.write(join(project, "a.evemu"), "N: keys\nE: 1.000000 0001 001e 1\nE: 1.000000 0000 0000 0\n");
      const args = ["replay", "--json", "--config", "kiosk.toml", "a.evemu"];
      const output = await succeed([BUN, "run", "photon-evdev", ...args], project);
      expect(jsonLines(output)).toContainEqual(expect.objectContaining({ type: "hotkey", name: "first" }));
    });

    test("the library fires a hotkey", () => expectMainJob([BUN, "user-program.ts"], project));

    test.each([[[]], [["--minify"]]])("so does a user's program after bun build --compile %j", async (flags) => {
      const executable = join(folder, "user-program");
      await succeed([BUN, "build", "--compile", ...flags, "user-program.ts", "--outfile", executable], project);
      await expectMainJob([executable], folder);
    });

    test.each(compilerSettings)("a user's project type-checks with %j", async (settings) => {
      const compilerOptions = { target: "esnext", lib: ["esnext"], types: ["bun"], noEmit: true, ...settings };
      await Bun.write(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
      expect(await succeed([BUN, "run", "tsc", "--project", project], ROOT)).toBe("");
    });

    test("it holds the configuration's schema, and every file that its pages link to", async () => {
      const filesLike = (pattern: string) => [...new Bun.Glob(pattern).scanSync({ cwd: installed, absolute: true })];
      expect(filesLike("**/*.schema.json")).toHaveLength(1);
      const targets: string[] = [];
      for (const page of [...filesLike("*.md"), ...filesLike("docs/*.md")]) {
        const links = (await Bun.file(page).text()).matchAll(/\]\((?!\w+:)([^)#\s]+)/g);
        targets.push(...links.map(([, target]) => join(dirname(page), target)));
      }
      expect(targets).not.toBeEmpty();
      expect(targets.filter((path) => !existsSync(path))).toEqual([]);
    });
  });
});
