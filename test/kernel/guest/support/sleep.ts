import { readdirSync, readFileSync } from "node:fs";
import { waitFor } from "../../machine/guest";

function effortOf(pid: number): { ticks: number; wakeUps: number } {
  const [user = 0, system = 0] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ").slice(11) ?? [];
  const wakeUps = readdirSync(`/proc/${pid}/task`).map((thread) => {
    const status = readFileSync(`/proc/${pid}/task/${thread}/status`, "utf8");
    return Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(status)?.[1]);
  });
  return { ticks: Number(user) + Number(system), wakeUps: wakeUps.reduce((sum, count) => sum + count) };
}

/** Waits for a second in which another process neither spins nor polls. Bun's own housekeeping wakes it a few times. */
export async function fallsAsleep(pid: number): Promise<void> {
  await waitFor("a second of sleep", async () => {
    const before = effortOf(pid);
    await Bun.sleep(1000);
    const after = effortOf(pid);
    return after.ticks - before.ticks <= 1 && Math.abs(after.wakeUps - before.wakeUps) <= 8;
  });
}
