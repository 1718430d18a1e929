import { describeCharacter, isNameCharacter, isNameStart, isSpace } from "../../syntax/text/characters";
import type { Range } from "../errors";

export interface Token extends Range {
  /** A name may hold a wildcard, but `*` alone is a symbol. An invalid token's `value` says what is wrong. */
  readonly type: "name" | "symbol" | "string" | "integer" | "decimal" | "double" | "invalid" | "end";
  /** A symbol, the local part of a name, or a literal's content. */
  readonly value: string;
  readonly prefix?: string;
  /** From `Q{uri}local`. */
  readonly uri?: string;
}

const SYMBOL = /!=|<=|>=|<<|>>|\|\||\/\/|::|:=|=>|\.\.|[-!#$()*+,./:<=>?@[\]{|}]/y;
const NUMBER = /(?:\d+(\.\d*)?|(\.\d+))([eE][+-]?\d+)?/y;
const CURLY_QUOTES = "“”‘’„‚«»";

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The end of the NCName that starts at `start`; `start` itself if there is none. */
export function nameEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length) {
    const code = text.codePointAt(end)!;
    if (text[end] === ":" || !(end === start ? isNameStart(code) : isNameCharacter(code))) break;
    end += code > 0xffff ? 2 : 1;
  }
  return end;
}

/** The token at or after `from`. Never throws: a fault only counts once the parser needs the token. */
export function readToken(text: string, from: number): Token {
  let start = from;
  for (;;) {
    while (isSpace(text.charCodeAt(start))) start++;
    if (!text.startsWith("(:", start)) break;
    const end = commentEnd(text, start);
    if (end < 0) return invalid(start, text.length, "The comment is not closed: add :) at its end.");
    start = end;
  }
  if (start >= text.length) return { type: "end", value: "", start, end: start };
  if (text[start] === '"' || text[start] === "'") return readString(text, start);
  if (text.startsWith("Q{", start)) return readBracedName(text, start, start + 1);
  return readNumber(text, start) ?? readName(text, start) ?? readSymbol(text, start);
}

/** Reads `{uri}local`, whose opening brace is at `brace`. */
export function readBracedName(text: string, start: number, brace: number): Token {
  const braced = matchAt(/\{([^{}]*)\}/y, text, brace);
  if (!braced) return invalid(start, brace + 1, "The namespace in braces is not closed with }.");
  const from = brace + braced[0].length;
  const end = text[from] === "*" ? from + 1 : nameEnd(text, from);
  if (end === from) return invalid(start, end, "A local name must follow the namespace in braces.");
  const uri = braced[1].replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
  return { type: "name", value: text.slice(from, end), uri, start, end };
}

function invalid(start: number, end: number, value: string): Token {
  return { type: "invalid", value, start, end };
}

function commentEnd(text: string, start: number): number {
  const delimiters = /\(:|:\)/g;
  delimiters.lastIndex = start;
  let depth = 0;
  for (let found = delimiters.exec(text); found; found = delimiters.exec(text)) {
    depth += found[0] === "(:" ? 1 : -1;
    if (depth === 0) return delimiters.lastIndex;
  }
  return -1;
}

/** Names the cause if `text` has a curly quote at or after `from`. */
export function curlyQuoteIn(text: string, from: number): Token | undefined {
  for (let at = from; at < text.length; at++) {
    if (!CURLY_QUOTES.includes(text[at])) continue;
    return invalid(at, at + 1, `${text[at]} is a curly quote. Use the straight quotes ' or " around a string.`);
  }
  return undefined;
}

function readString(text: string, start: number): Token {
  const quote = text[start];
  let close = text.indexOf(quote, start + 1);
  while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
  if (close < 0) {
    return (
      curlyQuoteIn(text, start) ?? invalid(start, text.length, `The string is not closed: add ${quote} at its end.`)
    );
  }
  return {
    type: "string",
    value: text.slice(start + 1, close).replaceAll(quote + quote, quote),
    start,
    end: close + 1,
  };
}

function readNumber(text: string, start: number): Token | undefined {
  const found = matchAt(NUMBER, text, start);
  if (!found) return undefined;
  const end = start + found[0].length;
  if (nameEnd(text, end) > end) {
    return invalid(start, nameEnd(text, end), "A number runs into a name. Put a space between them.");
  }
  const type = found[3] ? "double" : (found[1] ?? found[2]) ? "decimal" : "integer";
  return { type, value: found[0], start, end };
}

function readName(text: string, start: number): Token | undefined {
  const isWildcard = text[start] === "*";
  const firstEnd = isWildcard ? start + 1 : nameEnd(text, start);
  if (firstEnd === start) return undefined;
  const first = text.slice(start, firstEnd);
  if (text[firstEnd] === ":") {
    const end = text[firstEnd + 1] === "*" && !isWildcard ? firstEnd + 2 : nameEnd(text, firstEnd + 1);
    if (end > firstEnd + 1) return { type: "name", prefix: first, value: text.slice(firstEnd + 1, end), start, end };
  }
  return isWildcard ? undefined : { type: "name", value: first, start, end: firstEnd };
}

function readSymbol(text: string, start: number): Token {
  const symbol = matchAt(SYMBOL, text, start)?.[0];
  if (symbol) return { type: "symbol", value: symbol, start, end: start + symbol.length };
  if (CURLY_QUOTES.includes(text[start])) return curlyQuoteIn(text, start)!;
  const code = text.codePointAt(start)!;
  const hint = text[start] === "&" ? ' Write "and" to join conditions, and < and > as themselves.' : "";
  return invalid(
    start,
    start + (code > 0xffff ? 2 : 1),
    `XPath does not allow ${describeCharacter(code)} here.${hint}`,
  );
}
