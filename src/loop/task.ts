/** One thing for the loop to do. */
export interface Task {
  /** Among the tasks of one round, the highest goes first. */
  readonly priority: number;
  /** Returns false if there turned out to be nothing to do. */
  run(): boolean;
}

/** What a priority of -1 stands for: that of an ordinary QNX process. */
export const DEFAULT_PRIORITY = 10;
export const MAX_PRIORITY = 255;

export function resolvePriority(priority: number): number {
  return priority === -1 ? DEFAULT_PRIORITY : priority;
}
