import { readFileSync } from "node:fs";

export async function attempt(command: string[]) {
  const child = Bun.spawn(command, { cwd: "/root", stderr: "pipe" });
  const [stdout, stderr, exitCode] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, exitCode };
}

/** We are root already, and the machine loads its modules at boot and keeps no folder of them. */
const STAND_INS = 'sudo() { "$@"; }; modprobe() { test -d "/sys/module/$1"; }';

/** Runs a script. Gives its stdout, and throws if any command fails. */
export async function sh(script: string): Promise<string> {
  const { stdout, stderr, exitCode } = await attempt(["bash", "-eo", "pipefail", "-c", `${STAND_INS}\n${script}`]);
  if (exitCode !== 0) throw new Error(`Exit code ${exitCode} from:\n${script}\n${stdout}${stderr}`);
  return stdout.trim();
}

/** The first code block under a heading of the docs. */
export function codeUnder(heading: string, name = "deployment.md"): string {
  const page = readFileSync(`/checkout/docs/${name}`, "utf8");
  const block = new RegExp(`^## ${heading}\\n[^]*?^\`\`\`\\w+\\n([^]*?)^\`\`\``, "m").exec(page)?.[1];
  if (!block) throw new Error(`docs/${name} has no code under "${heading}"`);
  return block;
}

export const show = (property: string, unit = "photon-evdev") => sh(`systemctl show --value -p ${property} ${unit}`);
export const journal = (unit = "photon-evdev") => sh(`journalctl --output=cat --unit=${unit}`);
