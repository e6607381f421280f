const MISSPELT_BOOLEAN = /=\s*(True|TRUE|False|FALSE|yes|no)\s*([#,}]|$)/;

const HINTS: readonly (readonly [line: RegExp, hint: string])[] = [
  [/[“”„‘’]/, "The line has typographic quotes. Retype them as \" or '."],
  [/[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/, "The line has a no-break or invisible space. Retype it."],
  [/=\s*"[^"]*\\[^"\\btnfrexuU]/, "Put text with backslashes in single quotes, as in '^\\d+$'."],
  [MISSPELT_BOOLEAN, "Write true or false."],
  [/^\s*[\w-]+\s*:/, "Write key = value, with an equals sign."],
  [/^\s*```/, "Remove the lines with backticks, which were copied from Markdown."],
  [/^\s*(\/\/|;)/, "A comment starts with #."],
  [/=\s*(?!true|false)(\d[\d.]*\s*)?[a-z/]/i, 'Put text and durations in quotes, as in "3s".'],
];

/** All the bare ids of a line, if one of them is no number to TOML. */
function quotedIdsHint(line: string): string | undefined {
  const ids = [...line.matchAll(/\b(vendor|product)\s*=\s*([\da-f]{1,4})\b/gi)];
  if (ids.every(([, , id = ""]) => /^(0|[1-9]\d*)$/.test(id))) return undefined;
  return `Put ids in quotes: ${ids.map(([, key, id]) => `${key} = "${id}"`).join(", ")}.`;
}

/** Explains a syntax error. It quotes no value but a device's id, since that may be a token. */
export function syntaxHint(parserMessage: string, line: string): string {
  const cause = parserMessage.replace(/^TOML Parse error: /, "").replace(/(: ".*|\.)$/s, "");
  const key = /^\s*([\w.-]{1,64})\s*=/.exec(line)?.[1];
  const start = line.slice(0, 1000);
  const hint = cause.startsWith("Cannot redefine")
    ? "Give each key once, and start each rule with a header in two brackets, such as [[hotkey]]."
    : (quotedIdsHint(start) ?? HINTS.find(([pattern]) => pattern.test(start))?.[1]);
  // The parser takes True for a string, and quotes would only lead to the next mistake.
  const misleads = cause === "Strings must be quoted" && MISSPELT_BOOLEAN.test(start);
  return `${key ?? "this"} is not valid TOML${misleads ? "" : `: ${cause}`}.${hint ? ` ${hint}` : ""}`;
}
