import { afterEach } from "bun:test";
import { waitFor } from "../../machine/guest";
import { Transcript } from "./transcript";

const running = new Set<Program>();

export const photonEvdev = (...args: string[]) => ["bun", "/checkout/src/cli/main.ts", ...args];

/** A process, as seen from outside. With `--json`, its lines go into `events` too. */
export class Program {
  readonly events = new Transcript();
  stdout = "";
  stderr = "";
  /** The exit code, once all the output is in. */
  readonly ended: Promise<number>;
  readonly #child: Bun.Subprocess<"ignore", "pipe", "pipe">;

  constructor(command: string[]) {
    const child = Bun.spawn(command, { stdio: ["ignore", "pipe", "pipe"] });
    this.#child = child;
    this.ended = Promise.all([this.#readStdout(command.includes("--json")), this.#readStderr()]).then(
      () => child.exited,
    );
    running.add(this);
  }

  get pid(): number {
    return this.#child.pid;
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.kill(signal);
  }

  stop(signal: NodeJS.Signals): Promise<number> {
    this.signal(signal);
    return this.ended;
  }

  async says(pattern: RegExp): Promise<RegExpExecArray> {
    return await waitFor(`${pattern}`, () => pattern.exec(this.stdout + this.stderr)).catch((error) => {
      throw new Error(`${error.message} in:\n${this.stdout}${this.stderr}`);
    });
  }

  async #readStdout(isJson: boolean): Promise<void> {
    let parsed = 0;
    for await (const text of this.#child.stdout.pipeThrough(new TextDecoderStream())) {
      this.stdout += text;
      const end = this.stdout.lastIndexOf("\n") + 1;
      if (isJson)
        for (const line of this.stdout.slice(parsed, end).match(/.+/g) ?? []) this.events.add(JSON.parse(line));
      parsed = end;
    }
  }

  async #readStderr(): Promise<void> {
    for await (const text of this.#child.stderr.pipeThrough(new TextDecoderStream())) this.stderr += text;
  }
}

export async function run(command: string[]): Promise<Program & { exitCode: number }> {
  const program = new Program(command);
  return Object.assign(program, { exitCode: await program.ended });
}

/** Returns once it is ready, with the events up to then taken. */
export async function monitor(...flags: string[]): Promise<Program> {
  const program = new Program(photonEvdev("monitor", "--json", ...flags));
  await program.events.until("ready");
  return program;
}

export function killAfterEach(): void {
  afterEach(async () => {
    for (const program of running) await program.stop("SIGKILL");
    running.clear();
  });
}
