import { keySupport } from "../../src/keys/layout";
import { requireTool } from "./require-tool";

/** For `test.skipIf`: true where no layout but "us" can be loaded. */
export const needsXkb = !requireTool(
  "libxkbcommon",
  keySupport().layoutData,
  "apt-get install libxkbcommon0 xkb-data libx11-data",
);
