import { rmSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { writeInitramfs } from "./initramfs";
import type { Machine } from "./machine";
import { qemuCommand } from "./qemu-command";

/** How long a machine may run, boot included, unless it is told otherwise. */
export const MACHINE_TIMEOUT_MS = 600_000;

export interface RunOptions extends Machine {
  timeoutMs?: number;
  /** Also prints the script's output as it comes. */
  live?: boolean;
}

export interface ScriptResult {
  exitCode: number;
  /** Standard output and standard error together. */
  output: string;
  /** What the script wrote to /exchange/report, if anything. */
  report: string;
}

/** The kernel kills such a child when this process ends, however it ends. */
const tiedToThisProcess = (command: string[]) => ["setpriv", "--pdeathsig", "KILL", ...command];

async function readIfPresent(path: string): Promise<string> {
  const file = Bun.file(path);
  return (await file.exists()) ? file.text() : "";
}

async function bootIn(folder: string, script: string, options: RunOptions): Promise<ScriptResult> {
  const { timeoutMs = MACHINE_TIMEOUT_MS, live = false } = options;
  const exchanged = (name: string) => join(folder, "exchange", name);
  await Bun.write(exchanged("script"), script);
  await Bun.write(exchanged("output"), "");
  await Bun.write(exchanged("bun-name"), basename(process.execPath));
  await Bun.write(exchanged("run"), Bun.file(join(import.meta.dir, "run.sh")));
  await writeInitramfs(join(folder, "initramfs"), options);

  const deadline = AbortSignal.timeout(timeoutMs);
  const qemu = Bun.spawn(tiedToThisProcess(qemuCommand(options)), {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
    signal: deadline,
    killSignal: "SIGKILL",
  });
  const follow = ["tail", "--lines=+1", "--follow", `--pid=${qemu.pid}`, exchanged("output")];
  const follower = live ? Bun.spawn(tiedToThisProcess(follow), { stdout: "inherit" }) : undefined;
  const [qemuErrors] = await Promise.all([qemu.stderr.text(), qemu.exited, follower?.exited]);

  const output = await readIfPresent(exchanged("output"));
  const exitCode = await readIfPresent(exchanged("exit-code"));
  if (exitCode) return { exitCode: Number(exitCode), output, report: await readIfPresent(exchanged("report")) };

  const problem = deadline.aborted ? `was still running after ${timeoutMs} ms` : "stopped before its script ended";
  const kernelLog = await readIfPresent(join(folder, "console"));
  throw new Error(`The machine ${problem}.\nOutput:\n${output}\nConsole:\n${kernelLog}\nQEMU:\n${qemuErrors}`);
}

/**
 * Boots a new machine and runs a shell script in it as root. Throws if the machine crashes or runs out of time.
 *
 * @example
 * const { output } = await runScript("uname -m", { system: "bare", architecture: "arm64" });
 */
export async function runScript(script: string, options: RunOptions): Promise<ScriptResult> {
  const folder = await mkdtemp(join(tmpdir(), "photon-evdev-machine-"));
  const removeFolder = () => rmSync(folder, { recursive: true, force: true });
  process.once("exit", removeFolder);
  try {
    return await bootIn(folder, script, options);
  } finally {
    process.off("exit", removeFolder);
    removeFolder();
  }
}
