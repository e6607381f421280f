import { SystemError } from "../../ffi/errno";

export const MAX_LINKS = 100_000;

/** One record in a list of callbacks. */
export interface Link<Item> {
  readonly item: Item;
  /** Counts up over all lists. An event is not shown to the links that were made after it set out. */
  readonly serial: number;
  isRemoved: boolean;
}

let serials = 0;

/** The serial that the next link will get. */
export function nextSerial(): number {
  return serials;
}

let removals = 0;

/** Changes whenever any list does. */
export function listRevision(): number {
  return serials + removals;
}

export function createLink<Item>(item: Item): Link<Item> {
  return { item, serial: serials++, isRemoved: false };
}

/** Whether `link` takes part in an event that set out when the next serial was `serial`. */
export function isLive(link: Link<unknown>, serial: number): boolean {
  return !link.isRemoved && link.serial < serial;
}

/** A list of callbacks that may be changed from inside them. */
export class LinkList<Item> {
  #links = new Set<Link<Item>>();
  #snapshot: readonly Link<Item>[] | undefined = [];

  /** Never changed in place, so it is safe to walk. */
  get links(): readonly Link<Item>[] {
    this.#snapshot ??= [...this.#links];
    return this.#snapshot;
  }

  checkRoomFor(count: number): void {
    if (this.#links.size + count > MAX_LINKS)
      throw new SystemError("ENOMEM", `a list holds at most ${MAX_LINKS} callbacks`);
  }

  add(item: Item, place: "first" | "last" = "last"): Link<Item> {
    this.checkRoomFor(1);
    const link = createLink(item);
    if (place === "first") this.#links = new Set([link, ...this.#links]);
    else this.#links.add(link);
    this.#snapshot = undefined;
    return link;
  }

  remove(link: Link<Item>): void {
    link.isRemoved = true;
    removals++;
    this.#links.delete(link);
    this.#snapshot = undefined;
  }
}
