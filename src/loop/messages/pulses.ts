import { SystemError } from "../../../ffi/errno";
import { close } from "../../../ffi/fd";
import { perLoop } from "../current";
import type { Loop } from "../loop";
import type { Task } from "../task";
import { currentInputs, type Inputs } from "./inputs";
import { listenAt, OWNER_ONLY } from "./listener";
import { pathOfName } from "./names";

const MAX_PULSES = 10_000;
/** For all pulses together. */
const MAX_WAITING_TRIGGERS = 65_536;

export const TOKEN_PATTERN = /^\/[^\0]*\/pulse-[0-9a-f]{16}\.sock$/;

interface Pulse extends Task {
  armed?: { readonly token: string; readonly listener: Disposable };
}

/** Messages with no content and no reply, which are served by priority. */
export class Pulses {
  readonly #loop: Loop;
  readonly #inputs: Inputs;
  readonly #pulses = new Map<number, Pulse>();
  /** -1 means failure, so the first id is -2. */
  #lastId = -1;
  #waiting = 0;

  constructor(loop: Loop, inputs: Inputs) {
    this.#loop = loop;
    this.#inputs = inputs;
  }

  create(priority: number): number {
    if (this.#pulses.size === MAX_PULSES) throw new SystemError("ENOMEM", `there can be at most ${MAX_PULSES} pulses`);
    const id = --this.#lastId;
    this.#pulses.set(id, { priority, run: () => this.#deliver(id) });
    return id;
  }

  find(id: number): Pulse {
    const pulse = this.#pulses.get(id);
    if (!pulse) throw new SystemError("ESRCH", `there is no pulse ${id}`);
    return pulse;
  }

  trigger(id: number): void {
    const pulse = this.find(id);
    if (!this.#hasRoom()) throw new SystemError("EAGAIN", `at most ${MAX_WAITING_TRIGGERS} triggers can wait`);
    this.#waiting++;
    this.#loop.post(pulse);
  }

  /**
   * The token is a socket's path, and each connection to it is one trigger. The kernel queues thousands of those,
   * where it may queue only ten datagrams, and tells the sender when it cannot.
   */
  arm(id: number): string {
    const pulse = this.find(id);
    if (pulse.armed) return pulse.armed.token;
    const token = pathOfName(`pulse-${crypto.getRandomValues(Buffer.alloc(8)).toString("hex")}`, "attach");
    const listener = listenAt({
      path: token,
      mode: OWNER_ONLY,
      priority: pulse.priority,
      hasRoom: () => this.#hasRoom(),
      onConnection: (fd) => {
        close(fd);
        this.trigger(id);
      },
    });
    pulse.armed = { token, listener };
    return token;
  }

  delete(id: number): void {
    this.find(id).armed?.listener[Symbol.dispose]();
    this.#pulses.delete(id);
    this.#inputs.removeAllFor(id);
  }

  #hasRoom(): boolean {
    return this.#waiting < MAX_WAITING_TRIGGERS;
  }

  #deliver(id: number): boolean {
    this.#waiting--;
    if (!this.#pulses.has(id)) return false;
    this.#inputs.deliver(id, id, new Uint8Array());
    return true;
  }
}

export const currentPulses = perLoop((loop) => new Pulses(loop, currentInputs()));
