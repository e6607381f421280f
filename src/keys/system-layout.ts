import type { LayoutSpec } from "./layout-spec";
import { readText } from "./read-text";

type Variables = Readonly<Record<string, string | undefined>>;

/** A layout, and the variable or file that sets it. */
export interface SystemLayout {
  spec: LayoutSpec;
  source: string;
}

const FILES = ["/etc/default/keyboard", "/etc/vconsole.conf"];

/** Console keymaps whose XKB layout is not the start of their name. */
// biome-ignore format: a table
const CONSOLE_KEYMAPS: ReadonlyMap<string, string> = new Map(Object.entries({
  uk: "gb", sg: "ch", fr_CH: "ch(fr)", de_CH: "ch", cf: "ca", sv: "se", la: "latam", jp106: "jp", trq: "tr", trf: "tr(f)",
  slovene: "si", croat: "hr", pl2: "pl", et: "ee", dvorak: "us(dvorak)", colemak: "us(colemak)", "us-acentos": "us(intl)",
  "br-abnt": "br", "br-abnt2": "br",
}));

function parseVariables(text: string): Variables {
  const assignments = text.matchAll(/^\s*(?:export\s+)?(\w+)=(?:"([^"\n]*)"|'([^'\n]*)'|([^\s#]*))/gm);
  return Object.fromEntries(
    Array.from(assignments, ([, name, double, single, bare]) => [name, double ?? single ?? bare]),
  );
}

function specFrom(variables: Variables, prefix: string, layout: string): LayoutSpec {
  const parts = ["variant", "options", "model"].flatMap((part) => {
    const value = variables[prefix + part.toUpperCase()];
    return value ? [[part, value]] : [];
  });
  return parts.length === 0 ? layout : { layout, ...Object.fromEntries(parts) };
}

/** The XKB layout for a console keymap: `de-latin1-nodeadkeys` gives `de(nodeadkeys)`. */
function layoutOfConsoleKeymap(keymap: string): string {
  const [first = "", ...rest] = keymap.replace(/^mac-/, "").split("-");
  const variant = rest.filter((part) => !/^(latin?\d+|lat\d+|utf8?|pc|cp\d+)$/.test(part)).join("-");
  return CONSOLE_KEYMAPS.get(keymap) ?? CONSOLE_KEYMAPS.get(first) ?? (variant ? `${first}(${variant})` : first);
}

/** The default layout under this environment and these files. */
export function findSystemLayout(environment: Variables, read: (path: string) => string): SystemLayout {
  const { XKB_DEFAULT_LAYOUT: layout, XKB_DEFAULT_OPTIONS: options } = environment;
  if (layout) return { spec: specFrom(environment, "XKB_DEFAULT_", layout), source: "XKB_DEFAULT_LAYOUT" };
  // Options may be set by themselves, on top of whichever layout applies.
  const override = options ? { XKBOPTIONS: options } : {};
  for (const source of FILES) {
    const variables: Variables = { ...parseVariables(read(source)), ...override };
    const { XKBLAYOUT, KEYMAP = "" } = variables;
    const layout = XKBLAYOUT || layoutOfConsoleKeymap(KEYMAP);
    if (layout) return { spec: specFrom(variables, "XKB", layout), source };
  }
  return { spec: specFrom(override, "XKB", "us"), source: options ? "XKB_DEFAULT_OPTIONS" : "the built-in default" };
}

/** The system's layout: from XKB_DEFAULT_*, /etc/default/keyboard or /etc/vconsole.conf, or else "us". */
export function systemLayout(): SystemLayout {
  return findSystemLayout(process.env, readText);
}
