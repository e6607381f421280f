export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values: readonly number[]) => quantile(values, 0.5);

const quoted = (command: readonly string[]) => command.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");

/** Commands joined by real pipes, where `Bun.spawn` would give sockets. */
export const piped = (...commands: (readonly string[])[]) => ["sh", "-c", commands.map(quoted).join(" | ")];

/** Runs a reader to its end. Gives the JSON that it printed and its time, and throws unless it counted `presses`. */
export async function runReader(command: readonly string[], presses: number, stdinPath?: string) {
  const start = performance.now();
  const child = Bun.spawn([...command], { stdin: stdinPath ? Bun.file(stdinPath) : "ignore", stderr: "pipe" });
  const [stdout, stderr] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  const seconds = (performance.now() - start) / 1000;
  const result = JSON.parse(stdout || "{}");
  if (result.presses !== presses)
    throw new Error(`${command.join(" ")} counted ${result.presses} presses of ${presses}. ${stderr}`);
  return { ...result, seconds };
}

/** Takes the contenders in turn, so that a busy spell hits them all alike. Gives each one's results. */
export async function inTurns<T>(rounds: number, contenders: readonly (() => Promise<T>)[]): Promise<T[][]> {
  const results = contenders.map((): T[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of contenders.entries()) results[index].push(await run());
  }
  return results;
}

export const ratio = (value: number, base: number | undefined) => (base ? `${(value / base).toFixed(2)} ×` : "");

export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const all = [header, ...rows];
  const widths = header.map((_, column) => Math.max(...all.map((row) => (row[column] ?? "").length)));
  const line = (row: readonly string[]) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join("   ");
  console.log(`\n${title}\n${all.map((row) => `  ${line(row)}`).join("\n")}`);
}

export function skip(name: string, fix: string): void {
  console.log(`\nSkipping ${name}. To get it: ${fix}`);
}
