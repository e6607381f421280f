import { expect, test } from "bun:test";
import { join } from "node:path";
import { MACHINE_TIMEOUT_MS, requireMachine, runScript } from "./machine/index";

const machineTest = test.skipIf(!requireMachine({ system: "plain" }));

machineTest(
  "a failing guest test fails on the host, by name and with its message",
  async () => {
    const hostFile = join(import.meta.dir, "machine/fixtures/mixed-host.ts");
    const run = Bun.spawn([process.execPath, "test", "--no-orphans", hostFile], {
      env: { PATH: process.env.PATH, HOME: process.env.HOME, XDG_CACHE_HOME: process.env.XDG_CACHE_HOME },
      stdio: ["ignore", "ignore", "pipe"],
    });
    const hostOutput = (await run.stderr.text()).replace(/^guest \|.*\n/gm, "");

    expect(hostOutput).toMatch(/^\(pass\) .* > passes/m);
    expect(hostOutput).toMatch(/^\(fail\) .* > a <group> > fails/m);
    expect(hostOutput).toMatch(/^\(skip\) .* > is skipped/m);
    expect(hostOutput).toContain('Received: "what came"');
    expect(await run.exited).toBe(1);
  },
  MACHINE_TIMEOUT_MS,
);

machineTest(
  "a machine that outruns its time is ended and reported",
  async () => {
    await expect(runScript("sleep 600", { system: "bare", timeoutMs: 200 })).rejects.toThrow("still running");
  },
  MACHINE_TIMEOUT_MS,
);
