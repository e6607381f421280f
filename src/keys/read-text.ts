import { readFileSync } from "node:fs";

/** The text of an optional system file; empty if it cannot be read. */
export function readText(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
