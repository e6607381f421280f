import { join } from "node:path";
import { defer, until } from "./application";

export const ROOT = join(import.meta.dir, "../../..");

/** Starts Bun with `args`. It is killed at the end of the test if it still runs. */
export function startBun(args: string[], env: Record<string, string> = {}, launcher: string[] = []) {
  const child = Bun.spawn([...launcher, process.execPath, ...args], {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stderr: "pipe",
  });
  defer(() => child.kill("SIGKILL"));
  const stderr = child.stderr.text();
  let output = "";
  let isOver = false;
  const reading = (async () => {
    for await (const chunk of child.stdout) output += Buffer.from(chunk);
    isOver = true;
  })();
  const lines = () => output.split("\n").slice(0, -1);
  return {
    pid: child.pid,
    lines,
    stderr,
    kill: (signal: NodeJS.Signals) => process.kill(child.pid, signal),
    async printed(line: string) {
      await until(() => isOver || lines().includes(line));
      if (!lines().includes(line)) throw new Error(`The child ended without "${line}":\n${output}${await stderr}`);
    },
    /** The exit code or the deadly signal, and all that it printed. */
    async ended() {
      await Promise.all([child.exited, reading]);
      return { status: child.signalCode ?? child.exitCode, lines: lines() };
    },
  };
}

/** Runs a program in which the package's names are global, and `say` prints a line. */
export function startProgram(source: string, launcher: string[] = []) {
  const prelude = `Object.assign(globalThis, await import("photon-evdev"));
    const say = (...words) => void require("node:fs").writeSync(1, words.join(" ") + "\\n");`;
  return startBun(["-e", `${prelude}\n${source}`], {}, launcher);
}
