import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { EV_ABS, EV_KEY, EV_LED, EV_REL, EV_SW } from "./codes";
import { type Description, describe } from "./description";

export const INPUT_DIRECTORY = "/dev/input";
export const LINK_DIRECTORIES = ["by-id", "by-path"] as const;

export interface FoundNode {
  readonly path: string;
  /** The kernel's number for the device, which the next one may get as soon as this one is gone. */
  readonly deviceNumber: number;
  /** Differs for each plug, even where the path is used again. */
  readonly inode: number;
  /** udev's stable names for it. */
  readonly links: readonly string[];
}

/** Anything under /dev can vanish between two calls. */
function orElse<T>(fallback: T, action: () => T): T {
  try {
    return action();
  } catch {
    return fallback;
  }
}

export function resolveLink(path: string): string | undefined {
  return orElse(undefined, () => realpathSync(path));
}

const entriesOf = (directory: string) => orElse([], () => readdirSync(directory)).map((name) => join(directory, name));
const numberOf = (path: string) => Number(/\/event(\d+)$/.exec(path)?.[1] ?? Number.NaN);

/** The event nodes that exist now, by number. */
export function findNodes(directory: string): FoundNode[] {
  const links = Map.groupBy(
    LINK_DIRECTORIES.flatMap((name) => entriesOf(join(directory, name))),
    resolveLink,
  );
  return entriesOf(directory)
    .filter((path) => numberOf(path) >= 0)
    .sort((a, b) => numberOf(a) - numberOf(b))
    .flatMap((path) => {
      const stat = orElse(undefined, () => statSync(path));
      if (!stat?.isCharacterDevice()) return [];
      return [{ path, deviceNumber: stat.rdev, inode: stat.ino, links: links.get(resolveLink(path)) ?? [] }];
    });
}

const SYSFS_TYPES = { key: EV_KEY, rel: EV_REL, abs: EV_ABS, sw: EV_SW, led: EV_LED };

/** What sysfs, which anybody may read, says of a node that cannot be opened. It lacks the axes' ranges. */
export function describeFromSysfs(path: string): Description {
  const text = (name: string) =>
    orElse("", () => readFileSync(`/sys/class/input/${basename(path)}/device/${name}`, "utf8").replace(/\n$/, ""));
  const id = (name: string) => Number.parseInt(text(`id/${name}`), 16) || 0;
  const bits = (name: string) => {
    const words = text(name)
      .split(" ")
      .map((word) => word.padStart(16, "0"));
    const digits = [...BigInt(`0x${words.join("")}`).toString(2)].reverse();
    return new Set([...digits.keys()].filter((bit) => digits[bit] === "1"));
  };
  return describe({
    name: text("name"),
    phys: text("phys"),
    uniq: text("uniq"),
    bus: id("bustype"),
    vendor: id("vendor"),
    product: id("product"),
    version: id("version"),
    properties: bits("properties"),
    codes: new Map(Object.entries(SYSFS_TYPES).map(([name, type]) => [type, bits(`capabilities/${name}`)])),
  });
}
