import { afterEach, beforeEach, spyOn } from "bun:test";
import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onError, Pt_END, PtAppAddWorkProc, PtLastError, PtMainLoop, PtQuitMainLoop } from "photon-evdev";
import { type TestKit, testKit } from "photon-evdev/testing";
import { close, pipe, read, write } from "../../../ffi/fd";

let cleanUp: DisposableStack;

/** Undoes something at the end of the current test. */
export const defer = (undo: () => unknown) => cleanUp.defer(() => void undo());

/** Gives each test of a file an empty application, and a directory of its own for names. */
export function useApplication() {
  const current = { kit: undefined as unknown as TestKit, warnings: [] as string[], directory: "" };
  beforeEach(() => {
    cleanUp = new DisposableStack();
    current.warnings = [];
    const warnings = spyOn(process, "emitWarning").mockImplementation((text) => current.warnings.push(String(text)));
    defer(() => warnings.mockRestore());
    current.directory = mkdtempSync(join(tmpdir(), "photon-"));
    defer(() => rmSync(current.directory, { recursive: true }));
    const runtime = process.env.XDG_RUNTIME_DIR;
    process.env.XDG_RUNTIME_DIR = current.directory;
    defer(() =>
      runtime ? Object.assign(process.env, { XDG_RUNTIME_DIR: runtime }) : delete process.env.XDG_RUNTIME_DIR,
    );
    current.kit = cleanUp.use(testKit({ isolated: true }));
  });
  afterEach(() => cleanUp.dispose());
  return current;
}

/** The messages of what callbacks throw from now on, which otherwise fails the test. */
export function expectErrors(): string[] {
  const messages: string[] = [];
  cleanUp.use(onError((error) => messages.push((error as Error).message)));
  return messages;
}

export const lastCode = () => PtLastError()?.code;

/** A list, and callbacks that add a word to it and then give a result. */
export function journal() {
  const log: string[] = [];
  const note = (word: string, result?: number) => () => {
    log.push(word);
    return result;
  };
  return { log, note };
}

export function fail(): never {
  throw new Error("broken");
}

/** Watches from outside the loop, so that a lost wake-up stays lost. */
export async function until(condition: () => unknown): Promise<void> {
  const deadline = performance.now() + 60_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await Bun.sleep(1);
  }
}

export async function runUntil(condition: () => unknown): Promise<void> {
  const done = PtMainLoop();
  await until(condition);
  PtQuitMainLoop();
  await done;
}

/** Runs the main loop until nothing is pending. */
export function runUntilIdle(): Promise<void> {
  PtAppAddWorkProc(null, () => (PtQuitMainLoop() === 0 ? Pt_END : undefined), null);
  return PtMainLoop();
}

export function openPipe(content = "") {
  const { readFd, writeFd } = pipe();
  const open = new Set([readFd, writeFd]);
  const ends = {
    fd: readFd,
    writeFd,
    put: (text: string) => write(writeFd, Buffer.from(text)),
    take(count = 4096) {
      const bytes = Buffer.alloc(count);
      return bytes.toString("utf8", 0, Math.max(0, read(readFd, bytes, count)));
    },
    close: (fd: number) => open.delete(fd) && close(fd),
  };
  defer(() => [...open].map(ends.close));
  if (content) ends.put(content);
  return ends;
}

/** The pipes and sockets that this process has open. */
export function openDescriptors(): string[] {
  const paths = readdirSync("/proc/self/fd").map((fd) => `/proc/self/fd/${fd}`);
  return paths
    .flatMap((path) => (existsSync(path) ? [readlinkSync(path)] : []))
    .filter((to) => /^(pipe|socket):/.test(to));
}
