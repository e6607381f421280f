import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildExecutable } from "../../scripts/build";

export const PROGRAMS = join(import.meta.dir, "programs");
export const ROOT = resolve(import.meta.dir, "../..");

/** A scratch folder, and the programs that are built in it. */
export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), "photon-bench-"));
  readonly #built = new Map<string, Promise<string>>();

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Undefined where there is no compiler, or a library is missing. */
  compileC(name: string, ...flags: string[]): string | undefined {
    if (!Bun.which("cc")) return undefined;
    const { success } = Bun.spawnSync(["cc", "-O2", join(PROGRAMS, `${name}.c`), "-o", this.path(name), ...flags]);
    return success ? this.path(name) : undefined;
  }

  /** With the settings of the executables that we ship. */
  compileBun(entry: string): Promise<string> {
    const outfile = this.path(`executable-${this.#built.size}`);
    if (!this.#built.has(entry))
      this.#built.set(
        entry,
        buildExecutable({ entry, outfile }).then(() => outfile),
      );
    return this.#built.get(entry);
  }

  [Symbol.dispose](): void {
    rmSync(this.folder, { recursive: true });
  }
}
