const POLL_INTERVAL_MS = 5;

type Falsy = false | 0 | "" | null | undefined;

/**
 * Asks until the answer is truthy, and returns it.
 *
 * @example
 * await waitFor("the hotkey to fire", () => fired.length > 0);
 */
export async function waitFor<T>(
  what: string,
  check: () => T | Falsy | Promise<T | Falsy>,
  timeoutMs = 60_000,
): Promise<T> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const isLastTry = performance.now() > deadline;
    const answer = await check();
    if (answer) return answer;
    if (isLastTry) throw new Error(`Waited ${timeoutMs} ms in vain for ${what}`);
    await Bun.sleep(POLL_INTERVAL_MS);
  }
}
