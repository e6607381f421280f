import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTurns, median, printTable, ratio } from "./measure";
import { PROGRAMS, ROOT, type Workshop } from "./workshop";

// It ignores every device, so that the benchmark reads nobody's keyboard.
const configuration = (layout: string) => `layout = "${layout}"

[[device]]
match = { name = "no such keyboard" }

[[device]]
match = {}
role = "ignore"

[[hotkey]]
keys = "Ctrl+Alt+R"
run = ["true"]
`;

async function startUntilReady(command: string[]) {
  const start = performance.now();
  const child = Bun.spawn(command, { stderr: "ignore" });
  const { value } = await child.stdout.getReader().read();
  const ms = performance.now() - start;
  if (!Buffer.from(value ?? "").includes('"ready"')) throw new Error(`${command.join(" ")} did not get ready`);
  const stop = () => {
    child.kill();
    return child.exited;
  };
  return { pid: child.pid, ms, stop };
}

const statusNumber = (path: string, name: string) =>
  Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(readFileSync(path, "utf8"))[1]);

/** How often each thread has gone to sleep, and so has been woken. */
function sleepsOf(pid: number) {
  return readdirSync(`/proc/${pid}/task`).map((id) => ({
    id,
    kind:
      id === String(pid)
        ? "main"
        : readFileSync(`/proc/${pid}/task/${id}/comm`, "utf8").startsWith("Worker")
          ? "watcher"
          : "other",
    sleeps: statusNumber(`/proc/${pid}/task/${id}/status`, "voluntary_ctxt_switches"),
  }));
}

export async function footprint(workshop: Workshop, rounds: number, idleSeconds: number) {
  const daemon = await workshop.compileBun(join(ROOT, "src/cli/main.ts"));
  const runDaemon = (layout: string) => {
    writeFileSync(workshop.path(`${layout}.toml`), configuration(layout));
    return [daemon, "run", workshop.path(`${layout}.toml`), "--json", "--socket", workshop.path(`${layout}.socket`)];
  };
  const programs: [string, string[]][] = [
    ["an empty compiled program", [await workshop.compileBun(join(PROGRAMS, "empty.ts")), "stay"]],
    ["the daemon, layout us", runDaemon("us")],
    ["the daemon, layout de", runDaemon("de")],
  ];
  const timeStart =
    ([, command]) =>
    async () => {
      const { ms, stop } = await startUntilReady(command);
      await stop();
      return ms;
    };
  const startMs = (await inTurns(rounds * 4, programs.map(timeStart))).map(median);

  const running = await Promise.all(programs.map(([, command]) => startUntilReady(command)));
  try {
    await Bun.sleep((idleSeconds * 1000) / 6);
    const before = running.map(({ pid }) => sleepsOf(pid));
    await Bun.sleep(idleSeconds * 1000);
    const rows = running.map(({ pid }, index) => {
      const since = ({ id, sleeps }) => sleeps - (before[index].find((thread) => thread.id === id)?.sleeps ?? 0);
      const threads = Map.groupBy(sleepsOf(pid), ({ kind }) => kind);
      const wakeUps = ["watcher", "main", "other"].map((kind) =>
        String(threads.get(kind)?.reduce((sum, thread) => sum + since(thread), 0) ?? "-"),
      );
      const megabytes = statusNumber(`/proc/${pid}/status`, "VmRSS") / 1024;
      return [
        programs[index][0],
        startMs[index].toFixed(1),
        ratio(startMs[index], startMs[0]),
        megabytes.toFixed(0),
        ...wakeUps,
      ];
    });
    const header = ["program", "ms to ready", "ratio", "resident MB", "wake-ups: our thread", "main", "Bun's others"];
    printTable(`Start, memory, and ${idleSeconds} s of idle`, header, rows);
  } finally {
    await Promise.all(running.map(({ stop }) => stop()));
  }
}
