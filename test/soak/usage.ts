import { heapStats } from "bun:jsc";
import { readdirSync, readFileSync } from "node:fs";

/** Bun starts and stops its compiler, collector and pool threads as it likes, up to a number of its own. */
const isOurs = (id: string) => {
  try {
    return readFileSync(`/proc/self/task/${id}/comm`, "utf8").startsWith("Worker");
  } catch {
    return false;
  }
};

export function sampleUsage() {
  Bun.gc(true);
  const threads = readdirSync("/proc/self/task");
  return {
    residentMB: Math.round(process.memoryUsage.rss() / 2 ** 20),
    heapKB: Math.round(heapStats().heapSize / 1024),
    objects: heapStats().objectCount,
    descriptors: readdirSync("/proc/self/fd").length,
    threads: threads.length,
    workers: threads.filter(isOurs).length,
  };
}

export type Usage = ReturnType<typeof sampleUsage>;

/** How much each may rise from the second quarter of the run to the last. Sizes wander by 2 MB; objects hardly at all. */
const SLACK: Usage = { residentMB: 16, heapKB: 3072, objects: 2000, descriptors: 0, threads: 4, workers: 0 };

/** The least of a quarter counts, since what is leaked never comes back, and what is in passing does. */
export function findGrowth(samples: readonly Usage[]): string[] {
  const quarter = Math.floor(samples.length / 4);
  const least = (part: readonly Usage[], name: string) => Math.min(...part.map((sample) => sample[name]));
  return Object.entries(SLACK).flatMap(([name, slack]) => {
    const [early, late] = [least(samples.slice(quarter, 2 * quarter), name), least(samples.slice(-quarter), name)];
    return late > early + slack ? [`${name} grew from ${early} to ${late}`] : [];
  });
}
