/** From source text to the values that it stands for. A reference that cannot be resolved stays as it is written. */
import type { Dialect } from "./dialect";
import { isCharacter } from "./text/characters";

export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map([
  ["lt", "<"],
  ["gt", ">"],
  ["amp", "&"],
  ["quot", '"'],
  ["apos", "'"],
]);

const IN_TEXT = /<!\[CDATA\[([^]*?)(?:\]\]>|$)|&([^;&< \t\r\n]+);/g;
const IN_ATTRIBUTE = /[\t\n\r]|&([^;&< \t\r\n]+);/g;

/** XML 1.0 and 1.1 §2.11. */
export function normaliseLineEnds(source: string, dialect: Dialect): string {
  if (dialect.verbatim) return source;
  return source.replace(dialect.xml11 ? /\r[\n\u0085]?|[\u0085\u2028]/g : /\r\n?/g, "\n");
}

/** With `expand` off, the DTD's entities stay unresolved: one of them may be endless. */
export function textValue(source: string, dialect: Dialect, expand: boolean): string {
  return normaliseLineEnds(source, dialect).replace(IN_TEXT, (whole, cdata?: string, name: string = "") => {
    return cdata ?? builtInValue(name, dialect) ?? (expand ? dialect.entities?.inContent(name).text() : whole) ?? whole;
  });
}

/** XML 1.0 §3.3.3: a character reference escapes normalisation, so `&#10;` stays a line feed. */
export function attributeValue(source: string, dialect: Dialect, expand: boolean): string {
  return normaliseLineEnds(source, dialect).replace(IN_ATTRIBUTE, (whole, name?: string) => {
    if (name === undefined) return " ";
    return builtInValue(name, dialect) ?? (expand ? dialect.entities?.inAttribute(name).text() : whole) ?? whole;
  });
}

/** The further normalisation of an attribute whose type is not CDATA. */
export function collapseSpaces(value: string): string {
  return value.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** The character that `#65` or `#x41` names; `NaN` for any other text. */
export function referencedCode(reference: string): number {
  if (/^#x[0-9a-fA-F]+$/.test(reference)) return parseInt(reference.slice(2), 16);
  return /^#[0-9]+$/.test(reference) ? Number(reference.slice(1)) : NaN;
}

function builtInValue(reference: string, dialect: Dialect): string | undefined {
  if (reference[0] !== "#") return PREDEFINED_ENTITIES.get(reference);
  const code = referencedCode(reference);
  return isCharacter(code, dialect.xml11) ? String.fromCodePoint(code) : undefined;
}
