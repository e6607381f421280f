import type { App } from "./app";
import { Ph_EV_KEY } from "./constants";
import { listRevision } from "./link-list";
import type { Widget } from "./widget";

/** Who can see a key at present, so that it is not taken past all the lists that are empty. */
export class KeyAudience {
  /** Observers or listeners, which only watch. */
  hasOnlookers = false;
  /** Anything but those and the application's hotkeys: filters, raw callbacks, widgets' hotkeys, or no window. */
  needsWholeWay = true;

  readonly #app: App;
  #revision = -1;
  #focused: Widget | undefined;

  constructor(app: App) {
    this.#app = app;
  }

  update(): void {
    if (this.#revision !== listRevision() || this.#focused !== this.#app.widgets.focused) this.#survey();
  }

  #survey(): void {
    const { observers, listeners, widgets } = this.#app;
    const { focused } = widgets;
    const lists = [this.#app, ...(focused?.path ?? [])].flatMap((owner) => [owner.filters, owner.rawCallbacks]);
    this.#revision = listRevision();
    this.#focused = focused;
    this.hasOnlookers = [observers, listeners].some(({ links }) => links.some(({ item }) => item.mask & Ph_EV_KEY));
    this.needsWholeWay =
      focused?.root.class_rec.kind !== "window" ||
      focused.hotkeys.size > 0 ||
      focused.class_rec.hasRawCallbacks ||
      lists.some(({ links }) => links.some(({ item }) => item.event_mask & Ph_EV_KEY));
  }
}
