const alreadyReported = new Set<string>();

/**
 * Says whether tests that need something optional can run. When it is absent, one line tells how to get it.
 * Under CI it throws instead, so that a missing install step cannot pass as a skip.
 *
 * @example
 * const hasCompiler = requireTool("a C compiler", Bun.which("gcc") !== null, "apt-get install gcc libc6-dev");
 * test.skipIf(!hasCompiler)("agrees with the C headers", () => {});
 */
export function requireTool(name: string, isPresent: boolean, howToGetIt: string): boolean {
  if (isPresent) return true;
  if (process.env.CI === "true") throw new Error(`CI must not skip the tests that need ${name}. Run: ${howToGetIt}`);
  if (!alreadyReported.has(name)) console.warn(`Skipping the tests that need ${name}. To get it: ${howToGetIt}`);
  alreadyReported.add(name);
  return false;
}
