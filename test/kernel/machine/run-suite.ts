import { relative, resolve } from "node:path";
import { type GuestTest, parseJunit } from "./junit";
import { CHECKOUT } from "./qemu-command";
import { type RunOptions, runScript } from "./run-script";

const GUEST_TEST_TIMEOUT_MS = 120_000;

export interface SuiteOptions extends Omit<RunOptions, "system" | "architecture"> {
  /** Defaults to `plain`. */
  system?: "plain" | "systemd";
  /** Runs only the tests whose name matches this regular expression. */
  testNamePattern?: string;
}

export interface SuiteResult {
  tests: GuestTest[];
  output: string;
}

const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Runs test/kernel/guest/NAME.guest.ts in a new machine. Throws if it runs no test, or fails outside its tests. */
export async function runSuite(name: string, options: SuiteOptions = {}): Promise<SuiteResult> {
  const file = relative(CHECKOUT, resolve(import.meta.dir, "../guest", `${name}.guest.ts`));
  const command = [
    ...["env", ...(process.env.CI === "true" ? ["CI=true"] : []), "bun", "test", `./${file}`],
    `--timeout=${GUEST_TEST_TIMEOUT_MS}`,
    ...["--reporter=junit", "--reporter-junit-suites=flat", "--reporter-outfile=/exchange/report"],
    ...(options.testNamePattern ? [`--test-name-pattern=${options.testNamePattern}`] : []),
  ];
  const script = `cd /checkout && ${command.map(quoted).join(" ")}`;
  const { exitCode, output, report } = await runScript(script, { ...options, system: options.system ?? "plain" });

  const tests = parseJunit(report);
  if (exitCode !== 0 && !tests.some(({ outcome }) => outcome === "failed")) {
    throw new Error(`${file} failed outside its tests, with exit code ${exitCode}:\n${output}`);
  }
  if (tests.every(({ outcome }) => outcome === "skipped")) throw new Error(`${file} ran no test:\n${output}`);
  return { tests, output };
}
