import type { AttributeDeclaration } from "../dtd/dtd";
import { Byte, isLineBreak, isQuote, isSpace } from "../text/characters";
import { codePointAt, sequenceLength } from "../text/utf8";
import { Flag, Kind, type NodeId } from "../tree/node";
import { byteTable, isSuspect, LOOKAHEAD } from "./lexer";
import type { Scanner } from "./scanner";

const DELIMITERS: readonly number[] = [Byte.Less, Byte.Ampersand, Byte.Quote, Byte.Apostrophe, Byte.Tab, Byte.LineFeed];
const STOPS = byteTable((byte) => DELIMITERS.includes(byte) || isSuspect(byte, false));
const STOPS_11 = byteTable((byte) => DELIMITERS.includes(byte) || isSuspect(byte, true));

/** [41] Attribute. Returns false, and stays put, at a word that is text after a tag which lacks its `>`. */
export function scanAttribute(
  scanner: Scanner,
  element: NodeId,
  declared: ReadonlyMap<string, AttributeDeclaration> | null,
  spaced: boolean,
  quiet: boolean,
): boolean {
  const { bytes, builder, at: start } = scanner;
  const spelling = scanner.scanName();
  const name = scanner.names.all[spelling];
  const nameEnd = scanner.at;
  if (bytes[nameEnd] !== Byte.Equals) scanner.skipSpace();
  let flags: number = Flag.Broken;
  if (bytes[scanner.at] === Byte.Equals) {
    if (!spaced && !quiet)
      scanner.error("missing-space", `A space is needed before "${name.qualified}".`, start, nameEnd);
    flags = scanValue(scanner, name.qualified, start);
  } else {
    const angle = scanner.nextAngle(scanner.at);
    const finished = bytes[angle] === Byte.Greater;
    if (!finished && angle > scanner.at) {
      scanner.at = start;
      return false;
    }
    const message = spaced
      ? `The attribute "${name.qualified}" has no value. Write ${name.qualified}="…".`
      : "The value before this word has ended. A quote inside it must be written &quot; or &apos;.";
    if (finished && !quiet) scanner.error("missing-value", message, start, nameEnd);
    scanner.at = nameEnd;
  }

  const earlier = scanner.attributeStarts[spelling];
  if (earlier > scanner.token && scanner.at > nameEnd) {
    const first = { message: "It is first given here.", start: earlier, end: earlier + name.bytes.length };
    scanner.error("duplicate-attribute", `The attribute "${name.qualified}" is given twice.`, start, nameEnd, first);
  } else scanner.attributeStarts[spelling] = start;
  if (declared && (declared.get(name.qualified)?.type ?? "CDATA") !== "CDATA") flags |= Flag.Escaped;
  if (name.declares !== undefined) builder.nodes.flags[element] |= Flag.Declares;
  const kind = name.declares === undefined ? Kind.Attribute : Kind.NamespaceDeclaration;
  builder.add(kind, flags, spelling, start, scanner.at - start, element);
  return true;
}

/** From the `=` on. Returns the attribute's flags. */
function scanValue(scanner: Scanner, name: string, nameStart: number): number {
  const { bytes } = scanner;
  const afterEquals = ++scanner.at;
  if (!isQuote(bytes[afterEquals])) scanner.skipSpace();
  const open = scanner.at;
  const quote = bytes[open];
  if (!isQuote(quote)) return scanUnquoted(scanner, name, nameStart, afterEquals);

  const stops = scanner.dialect.xml11 ? STOPS_11 : STOPS;
  let at = open + 1;
  while (stops[bytes[at]] === 0) at++;
  const plain = bytes[at] === quote;
  while (bytes[at] !== quote && bytes[at] !== Byte.Less && at < scanner.end) at++;
  const next = bytes[at + 1];
  if (bytes[at] !== quote || !(next === Byte.Greater || next === Byte.Slash || isSpace(next))) {
    const flags = recoverValue(scanner, name, open, at);
    if (flags !== 0) return flags;
  }
  const flags = plain ? 0 : checkValue(scanner, open + 1, at);
  scanner.at = at + 1;
  return flags;
}

/** Checks the characters and references of a value. */
function checkValue(scanner: Scanner, start: number, end: number): number {
  const stops = scanner.dialect.xml11 ? STOPS_11 : STOPS;
  let flags: number = Flag.Escaped;
  for (scanner.at = start; scanner.at < end;) {
    const byte = scanner.bytes[scanner.at];
    if (stops[byte] === 0) scanner.at++;
    else if (byte !== Byte.Ampersand) scanner.at = scanner.checkCharacter(scanner.at);
    else if (!scanner.scanEntityReference("attribute")) flags |= Flag.Broken;
  }
  return flags;
}

/**
 * A value that met a `<` at `stop`, or a quote that nothing sensible follows: either may mean that its own closing
 * quote is missing. Returns 0 if the value is sound after all.
 */
function recoverValue(scanner: Scanner, name: string, open: number, stop: number): number {
  const { bytes } = scanner;
  let end = stop;
  if (bytes[stop] === bytes[open]) {
    // a="1 b="2": the quote opens the next attribute's value.
    if (bytes[stop - 1] !== Byte.Equals) return 0;
    while (end > open && !isSpace(bytes[end])) end--;
    if (end === open || !scanner.startsName(end + 1) || scanner.nameEnd(end + 1) !== stop - 1) return 0;
  } else {
    const close = stop + bytes.subarray(stop, stop + LOOKAHEAD / 2).indexOf(bytes[open]);
    const endsWell = close > stop && /^(\s*\/?>|\s+[^\s<>="']+\s*=)/.test(scanner.peek(close + 1));
    if (endsWell && !/<[^<>]*=$/.test(scanner.text.slice(stop, close))) {
      scanner.error("less-than-in-attribute", 'A "<" in an attribute value must be written &lt;.', stop, stop + 1);
      scanner.at = close + 1;
      return Flag.Escaped | Flag.Broken;
    }
    end = open + 1;
    while (end < stop && bytes[end] !== Byte.Greater && !isLineBreak(bytes[end])) end++;
    if (bytes[end] === Byte.Greater && bytes[end - 1] === Byte.Slash) end--;
  }
  scanner.error("unclosed-value", `The value of "${name}" lacks its closing quote.`, open, end);
  scanner.at = end;
  return Flag.Escaped | Flag.Broken;
}

function scanUnquoted(scanner: Scanner, name: string, nameStart: number, afterEquals: number): number {
  const { bytes, at: start } = scanner;
  const angle = scanner.nextAngle(start);
  const curly = isCurlyQuote(codePointAt(bytes, start));
  let end = start;
  if (curly) {
    do end += sequenceLength(bytes[end]);
    while (end < angle && !isQuote(bytes[end]) && !isCurlyQuote(codePointAt(bytes, end)));
    if (end < angle) end += sequenceLength(bytes[end]);
    scanner.error("curly-quotes", `The value of "${name}" is in curly quotes. Use straight ones: "…".`, start, end);
  } else {
    while (end < angle && !isSpace(bytes[end])) end++;
    if (end > start && bytes[end] === Byte.Greater && bytes[end - 1] === Byte.Slash) end--;
    const isNextAttribute = start > afterEquals && bytes[scanner.nameEnd(start)] === Byte.Equals;
    if (end === start || isNextAttribute) {
      end = afterEquals;
      scanner.error("missing-value", `The attribute "${name}" has no value. Write ${name}="…".`, nameStart, end);
    } else scanner.error("unquoted-value", `The value of "${name}" must be in quotes.`, start, end);
  }
  scanner.at = end;
  return Flag.Broken;
}

function isCurlyQuote(code: number): boolean {
  return code >= 0x2018 && code <= 0x201f;
}
