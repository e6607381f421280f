import { basename, dirname } from "node:path";
import { hasErrno } from "../ffi/errno";
import { close } from "../ffi/fd";
import * as inotify from "../ffi/inotify";

const CHANGES = inotify.IN_CREATE | inotify.IN_ATTRIB | inotify.IN_DELETE | inotify.IN_MOVED_TO | inotify.IN_MOVED_FROM;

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

  /**
   * The parents are watched even while the directory exists. The kernel removes /dev/input with its last node, and
   * does not tell the directory's own watchers for as long as any program keeps a dead node open.
   */
  #add({ directory, name }: Interest): void {
    const parent = dirname(directory);
    if (parent !== directory) this.#add({ directory: parent, name: basename(directory) });
    try {
      const watch = inotify.addWatch(this.fd, directory, CHANGES);
      this.#names.set(watch, [...(this.#names.get(watch) ?? []), name]);
    } catch (error) {
      if (!hasErrno(error, "ENOENT", "ENOTDIR", "EACCES")) throw error;
    }
  }
}
