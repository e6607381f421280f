import { afterEach, beforeEach } from "bun:test";
import { type TestKit, testKit } from "../../src/testing";

/** Gives each test of a file an empty application. The result gives the current test's kit. */
export function useKit() {
  let kit: TestKit;
  beforeEach(() => {
    kit = testKit({ isolated: true });
  });
  afterEach(() => kit[Symbol.dispose]());
  return () => kit;
}

/** Subscribes, and gives the list that the events are added to. */
export function collect(subscribe, pick = (event) => event) {
  const seen = [];
  subscribe((event) => seen.push(pick(event)));
  return seen;
}

const SIGNS = { press: "+", repeat: "=", release: "-" };

/** A key event as a script would write it, with `*` after a made-up one. */
export const asWord = ({ action, code, synthetic }) =>
  `${SIGNS[action]}${code.replace("KEY_", "")}${synthetic ? "*" : ""}`;
