import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");

/** Runs the command line to its end. */
export async function cli(args, { stdin, env } = {}) {
  const child = Bun.spawn([process.execPath, resolve(ROOT, "src/cli/main.ts"), ...args], {
    stdin: stdin === undefined ? "ignore" : new Blob([stdin]),
    stderr: "pipe",
    env: { ...process.env, XKB_DEFAULT_LAYOUT: "us", ...env },
  });
  const [stdout, stderr, exitCode] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, exitCode };
}

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
