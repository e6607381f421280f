export interface GuestTest {
  /** With the names of its `describe` blocks in front. */
  name: string;
  outcome: "passed" | "failed" | "skipped";
  failure: string;
}

const ENTITIES: Record<string, string> = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };

function unescapeXml(text: string): string {
  return text.replace(/&(?:#(\d+)|(\w+));/g, (entity, code: string | undefined, name: string) =>
    code ? String.fromCodePoint(Number(code)) : (ENTITIES[name] ?? entity),
  );
}

function attribute(element: string, name: string): string {
  return unescapeXml(new RegExp(` ${name}="([^"]*)"`).exec(element)?.[1] ?? "");
}

/** Reads the flat JUnit report of `bun test`. */
export function parseJunit(report: string): GuestTest[] {
  return Array.from(report.matchAll(/<testcase [^>]*?(?:\/>|>(.*?)<\/testcase>)/gs), ([element, body = ""]) => {
    const name = attribute(element, "name");
    if (body.includes("<skipped")) return { name, outcome: "skipped", failure: "" };
    if (!/<(failure|error)/.test(body)) return { name, outcome: "passed", failure: "" };
    const details = unescapeXml(body.replace(/<[^>]*>/g, "")).trim();
    return { name, outcome: "failed", failure: details || attribute(body, "message") };
  });
}
