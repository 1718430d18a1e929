/**
 * Cuts a DTD into declarations and tokens. Unlike the parser it expands nothing and skips no section, as names inside
 * entity values and switched-off sections are to be found too.
 */
import { Passage, type Word } from "../passage";

export interface WrittenDeclaration {
  /** `ELEMENT`, `DOCTYPE` and so on; empty for a parameter entity reference between declarations. */
  readonly keyword: string;
  readonly tokens: readonly Word[];
}

export interface WrittenId {
  readonly publicId: string | undefined;
  /** The system identifier without its quotes. */
  readonly location: Word;
}

export const NAME = String.raw`[^\s<>"'%&;#()|,?*+\[\]/=!]+`;
const LITERAL = `"[^"]*"|'[^']*'`;
export const PASSED_OVER = String.raw`<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)`;
const DECLARATION = new RegExp(`${PASSED_OVER}|<![A-Z]+(?:[^<>"'[]+|${LITERAL})*|%${NAME};`, "g");
const TOKEN = new RegExp(`${LITERAL}|%${NAME};|#?${NAME}|[%()]`, "g");

export function readDeclarations(text: Word): WrittenDeclaration[] {
  return new Passage(text).words(DECLARATION).flatMap((word) => {
    if (word.text.startsWith("%")) return { keyword: "", tokens: [word] };
    if (!/^<![A-Z]/.test(word.text)) return [];
    const [keyword, ...tokens] = readTokens(word);
    return { keyword: keyword.text, tokens };
  });
}

export function readTokens(text: Word): Word[] {
  return new Passage(text).words(TOKEN);
}

export function isLiteral({ text }: Word): boolean {
  return /^["']/.test(text);
}

export function isReference({ text }: Word): boolean {
  return /^%./.test(text);
}

export function isNameWord({ text }: Word): boolean {
  return !/^["'%#()]/.test(text);
}

/** What stands in a literal's quotes, or between the delimiters of a reference. */
export function inside({ text, start, end }: Word): Word {
  return { text: text.slice(1, -1), start: start + 1, end: end - 1 };
}

/** The name of what is declared, and the tokens after it. */
export function partsOf({ keyword, tokens }: WrittenDeclaration): { name?: Word; rest: Word[]; isParameter: boolean } {
  const isParameter = keyword === "ENTITY" && tokens.at(0)?.text === "%";
  const [name, ...rest] = tokens.slice(isParameter ? 1 : 0);
  return { name, rest, isParameter };
}

/** The file that a DOCTYPE or an entity names. */
export function externalIdOf(declaration: WrittenDeclaration): WrittenId | undefined {
  if (declaration.keyword !== "DOCTYPE" && declaration.keyword !== "ENTITY") return undefined;
  const [kind, ...rest] = partsOf(declaration).rest;
  const literals = rest.filter(isLiteral).map(inside);
  if (kind?.text === "SYSTEM" && literals.length > 0) return { publicId: undefined, location: literals[0] };
  return kind?.text === "PUBLIC" && literals.length > 1
    ? { publicId: literals[0].text, location: literals[1] }
    : undefined;
}
