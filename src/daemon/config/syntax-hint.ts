const HINTS: readonly (readonly [line: RegExp, hint: string])[] = [
  [/[“”„‘’]/, "The line has typographic quotes. Retype them as \" or '."],
  [/[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/, "The line has a no-break or invisible space. Retype it."],
  [/=\s*"[^"]*\\[^"\\btnfrexuU]/, "Put text with backslashes in single quotes, as in '^\\d+$'."],
  [/=\s*(True|TRUE|False|FALSE|yes|no)\s*(#|$)/, "Write true or false."],
  [/^\s*[\w-]+\s*:/, "Write key = value, with an equals sign."],
  [/^\s*```/, "Remove the lines with backticks, which were copied from Markdown."],
  [/^\s*(\/\/|;)/, "A comment starts with #."],
  [/=\s*(?!true|false)(\d[\d.]*\s*)?[a-z/]/i, 'Put text and durations in quotes, as in "3s".'],
];

/** Explains a syntax error. It quotes no value, since that may be a token. */
export function syntaxHint(parserMessage: string, line: string): string {
  const cause = parserMessage.replace(/^TOML Parse error: /, "").replace(/(: ".*|\.)$/s, "");
  const key = /^\s*([\w.-]{1,64})\s*=/.exec(line)?.[1];
  const hint = cause.startsWith("Cannot redefine")
    ? "Give each key once, and start each rule with a header in two brackets, such as [[hotkey]]."
    : HINTS.find(([pattern]) => pattern.test(line.slice(0, 1000)))?.[1];
  return `${key ?? "this"} is not valid TOML: ${cause}.${hint ? ` ${hint}` : ""}`;
}
