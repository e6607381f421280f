import { basename, dirname, join } from "node:path";
import { type FoundNode, findNodes, LINK_DIRECTORIES } from "../../devices/find-nodes";
import { EvdevNode, openNode } from "../../devices/node";
import { type Interest, NodeWatch } from "../../devices/watch";
import { hasErrno } from "../../ffi/errno";
import { close } from "../../ffi/fd";
import type { Timer } from "../loop/clock";
import { Pt_FD_READ } from "../loop/constants";
import type { Loop } from "../loop/loop";
import { guarded, warn } from "../report";
import { explainFailures } from "./access";
import type { Attachment } from "./attachment";
import { type Identity, identify } from "./identity";
import type { Input } from "./input";
import { nodeSource } from "./source";

/** udev sets a node's permissions some 30 ms after it appears, so a refusal is news only if it lasts. */
const COMPLAIN_AFTER_MS = 1000;
const RETRY_MS = 5000;

type Known = { identity: Identity; input: Input | undefined } | { failure: unknown; path: string; isTold: boolean };

/** Keeps an attachment's devices in step with the nodes of a directory. Every notice leads to one scan of them all. */
export class Hotplug implements Disposable {
  readonly #loop: Loop;
  readonly #attachment: Attachment;
  readonly #directory: string;
  readonly #watch = new NodeWatch();
  #known = new Map<string, Known>();
  #timer: Timer | undefined;
  #isDisposed = false;

  constructor(loop: Loop, attachment: Attachment, directory: string) {
    this.#loop = loop;
    this.#attachment = attachment;
    this.#directory = directory;
    loop.fds.add(this.#watch.fd, Pt_FD_READ, () => {
      if (this.#watch.hasChanged()) guarded("looking for devices", () => this.scan());
    });
  }

  scan(): void {
    this.#watch.watch(this.#interests());
    const nodes = findNodes(this.#directory);
    for (const node of nodes)
      if (!this.#isDisposed) this.#known.set(node.key, this.#visit(node, this.#known.get(node.key)));
    // The input of a node that has gone ends by itself, when its descriptor fails.
    this.#known = new Map([...this.#known].filter(([key]) => nodes.some((node) => node.key === key)));
    this.#followUp();
  }

  /** The nodes that cannot be opened and have not been reported, by path. From now on they count as reported. */
  takeFailures(): Map<string, unknown> {
    const untold = this.#failures().filter(({ isTold }) => !isTold);
    for (const known of untold) known.isTold = true;
    this.#followUp();
    return new Map(untold.map(({ path, failure }) => [path, failure]));
  }

  warnOfFailures(): void {
    const failures = this.takeFailures();
    if (failures.size > 0) warn(explainFailures(failures));
  }

  [Symbol.dispose](): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#timer?.cancel();
    this.#loop.fds.forget(this.#watch.fd);
    this.#watch.close();
  }

  /** A rule's path may be a link of the integrator's own, such as /dev/scanner. */
  #interests(): Interest[] {
    const directories = [this.#directory, ...LINK_DIRECTORIES.map((name) => join(this.#directory, name))];
    const paths = this.#attachment.settings.devices.flatMap(({ match }) =>
      match.path?.startsWith("/") ? [match.path] : [],
    );
    return [
      ...directories.map((directory) => ({ directory })),
      ...paths.map((path) => ({ directory: dirname(path), name: basename(path) })),
    ];
  }

  #visit(node: FoundNode, known: Known | undefined): Known {
    if (!known || "failure" in known) return this.#open(node, known?.isTold ?? false);
    const { identity, input } = known;
    identity.links = node.links;
    if (!input || !this.#attachment.inputs.has(input))
      return this.#attachment.wants(identity) ? this.#open(node, false) : known;
    input.device.links = node.links;
    this.#attachment.review(input);
    return known;
  }

  #open({ path, links }: FoundNode, isTold: boolean): Known {
    let fd: number | undefined;
    const release = () => {
      if (fd !== undefined) close(fd);
      fd = undefined;
    };
    try {
      fd = openNode(path);
      const node = new EvdevNode(fd);
      const identity = identify(node.description, path, links);
      return { identity, input: this.#attachment.add(nodeSource(node, release), identity) };
    } catch (failure) {
      release();
      return { failure, path, isTold: isTold || isGone(failure) };
    }
  }

  #failures() {
    return [...this.#known.values()].filter((known) => "failure" in known);
  }

  /** A change of permissions brings its own notice. A lack of descriptors or memory brings none, and is retried. */
  #followUp(): void {
    this.#timer?.cancel();
    if (this.#isDisposed) return;
    const { clock } = this.#loop;
    const failures = this.#failures();
    if (failures.some(({ isTold }) => !isTold)) {
      this.#timer = clock.at(clock.now() + COMPLAIN_AFTER_MS, () => this.warnOfFailures());
    } else if (failures.some(({ failure }) => hasErrno(failure, "EMFILE", "ENFILE", "ENOMEM", "EIO", "EBUSY"))) {
      this.#timer = clock.at(clock.now() + RETRY_MS, () => this.scan());
    }
  }
}

const isGone = (failure: unknown) => hasErrno(failure, "ENOENT", "ENODEV", "ENXIO");
