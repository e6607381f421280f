import { basename, dirname } from "node:path";
import { hasErrno } from "../ffi/errno";
import { close } from "../ffi/fd";
import * as inotify from "../ffi/inotify";

const CHANGES =
  inotify.IN_CREATE |
  inotify.IN_ATTRIB |
  inotify.IN_DELETE |
  inotify.IN_MOVED_TO |
  inotify.IN_MOVED_FROM |
  inotify.IN_DELETE_SELF;

/** A path to watch: everything in a directory, or one name in it. */
export interface Interest {
  readonly directory: string;
  readonly name?: string;
}

/** Tells when nodes, their permissions or their links may have changed. A missing directory is waited for. */
export class NodeWatch {
  readonly fd = inotify.inotifyInit();
  /** For each watch, the names that matter in it; undefined stands for all. */
  #names = new Map<number, (string | undefined)[]>();

  /** Call it before each scan, so that nothing can change unseen between the two. */
  watch(interests: readonly Interest[]): void {
    const previous = this.#names;
    this.#names = new Map();
    for (const interest of interests) this.#add(interest);
    for (const watch of previous.keys()) if (!this.#names.has(watch)) inotify.removeWatch(this.fd, watch);
  }

  /** Reads the notices, and says whether they call for a scan. An overflow does. */
  hasChanged(): boolean {
    return inotify.readNotices(this.fd).some(({ watch, name }) => {
      const matters = (wanted: string | undefined) => wanted === undefined || wanted === name || name === "";
      return watch === -1 || this.#names.get(watch)?.some(matters);
    });
  }

  close(): void {
    close(this.fd);
  }

  #add(interest: Interest): void {
    if (this.#tryToAdd(interest)) return;
    const parent = dirname(interest.directory);
    if (parent === interest.directory) return;
    this.#add({ directory: parent, name: basename(interest.directory) });
    // It may have appeared before the watch on its parent stood.
    this.#tryToAdd(interest);
  }

  #tryToAdd({ directory, name }: Interest): boolean {
    try {
      const watch = inotify.addWatch(this.fd, directory, CHANGES);
      this.#names.set(watch, [...(this.#names.get(watch) ?? []), name]);
      return true;
    } catch (error) {
      if (hasErrno(error, "ENOENT", "ENOTDIR", "EACCES")) return false;
      throw error;
    }
  }
}
