import { describe, test } from "bun:test";
import { requireMachine } from "./machine";
import { runSuite, type SuiteOptions } from "./run-suite";

type Files = Record<string, string>;

export interface GuestSuiteOptions extends Omit<SuiteOptions, "files"> {
  /** As a function, it is called only if the suite is going to run. */
  files?: Files | (() => Promise<Files>);
}

function failingTest(name: string, error: unknown): void {
  test(name, () => {
    throw error;
  });
}

/**
 * Runs test/kernel/guest/NAME.guest.ts in a machine of its own, and reports each of its tests as a test here.
 *
 * @example
 * guestSuite("devices");
 * guestSuite("service", { system: "systemd", files: async () => ({ "/opt/app": await build() }) });
 */
export function guestSuite(name: string, { files, ...options }: GuestSuiteOptions = {}): void {
  if (!requireMachine({ system: options.system ?? "plain" })) {
    test.skip(`${name} (emulated machine)`, () => {});
    return;
  }
  // Only the guest may load the file, so the machine has to run before its tests can be declared here.
  describe(`${name} (emulated machine)`, async () => {
    try {
      const hostFiles = typeof files === "function" ? await files() : files;
      const { tests, output } = await runSuite(name, { ...options, files: hostFiles });
      if (tests.some(({ outcome }) => outcome === "failed")) console.error(output.replace(/^/gm, "guest | "));
      for (const { name, outcome, failure } of tests) {
        if (outcome === "failed") failingTest(name, new Error(failure));
        else test.skipIf(outcome === "skipped")(name, () => {});
      }
    } catch (error) {
      failingTest("runs to its end", error);
    }
  });
}
