/** A run of characters, references and CDATA sections: everything between two other tokens. */
import { Byte, isSpace } from "../text/characters";
import { Flag, Kind } from "../tree/node";
import { type MarkupReference, addExpandedRun } from "./expansion";
import { byteTable, isSuspect } from "./lexer";
import type { Scanner } from "./scanner";
import { startsOddTag } from "./tags";

const DELIMITERS: readonly number[] = [Byte.Less, Byte.Ampersand, Byte.CloseBracket];
const STOPS = byteTable((byte) => DELIMITERS.includes(byte) || isSuspect(byte, false));
const STOPS_11 = byteTable((byte) => DELIMITERS.includes(byte) || isSuspect(byte, true));
const SPACES = byteTable(isSpace);

export function scanText(scanner: Scanner): void {
  const { bytes } = scanner;
  const stops = scanner.dialect.xml11 ? STOPS_11 : STOPS;
  let at = scanner.at;
  let flags = 0;
  for (; SPACES[bytes[at]] === 1; at++) if (bytes[at] === Byte.Return) flags = Flag.Escaped;
  const spaceEnd = at;
  while (stops[bytes[at]] === 0) at++;
  scanner.at = at;
  if (!endsRun(scanner, at)) scanRestOfRun(scanner, flags, stops);
  else scanner.addToken(Kind.Text, at === spaceEnd ? flags | Flag.Blank : flags);
}

function endsRun(scanner: Scanner, at: number): boolean {
  const { bytes } = scanner;
  if (bytes[at] !== Byte.Less) return at >= scanner.end;
  const next = bytes[at + 1];
  if (next === Byte.Slash || next === Byte.Question || scanner.startsName(at + 1)) return true;
  return next === Byte.Bang ? !scanner.sees("<![CDATA[") : startsOddTag(scanner, at);
}

function scanRestOfRun(scanner: Scanner, flags: number, stops: Uint8Array): void {
  const { bytes } = scanner;
  const references: MarkupReference[] = [];
  // Bytes that stand for no character.
  let silent = 0;
  do {
    const start = scanner.at;
    if (bytes[start] === Byte.Ampersand) {
      const expansion = scanner.scanEntityReference("content");
      flags |= expansion ? Flag.Escaped : Flag.Escaped | Flag.Broken;
      if (typeof expansion === "object") {
        if (expansion.markup) references.push({ start, end: scanner.at, markup: expansion.markup });
        else if (expansion.isEmpty) silent += scanner.at - start;
      }
    } else if (scanner.sees("<![CDATA[")) {
      flags |= scanCdata(scanner) ? Flag.Escaped : Flag.Escaped | Flag.Broken;
      silent += "<![CDATA[]]>".length;
    } else if (scanner.eat("<<<<<<< ")) {
      scanner.error("merge-conflict", "A merge conflict starts here. Resolve it first.", start, scanner.at - 1);
      flags |= Flag.Broken;
    } else if (bytes[start] === Byte.Less) {
      scanner.error("bare-less-than", 'A "<" that starts no tag must be written &lt;.', start, ++scanner.at);
      flags |= Flag.Broken;
    } else if (scanner.eat("]]>")) {
      scanner.error("cdata-end-in-text", '"]]>" may only end a CDATA section. Write ]]&gt;.', start, scanner.at);
    } else {
      scanner.at = scanner.checkCharacter(start);
      if (bytes[start] === Byte.Return || scanner.dialect.xml11) flags |= Flag.Escaped;
    }
    let { at } = scanner;
    while (stops[bytes[at]] === 0) at++;
    scanner.at = at;
  } while (!endsRun(scanner, scanner.at));

  if (flags & Flag.Broken) scanner.addToken(Kind.Text, flags);
  else if (references.length > 0) addExpandedRun(scanner, references);
  else scanner.addToken(silent === scanner.at - scanner.token ? Kind.EmptyText : Kind.Text, flags);
}

/** [18] CDSect. Returns whether it is closed. */
function scanCdata(scanner: Scanner): boolean {
  const start = scanner.at;
  const body = start + "<![CDATA[".length;
  const close = scanner.find("]]>", body);
  if (close >= 0) {
    scanner.checkCharacters(body, close);
    scanner.at = close + "]]>".length;
    return true;
  }
  scanner.error("unclosed-cdata", 'This CDATA section is not closed. End it with "]]>".', start, body);
  const endTag = scanner.find("</", body);
  scanner.at = endTag < 0 ? scanner.end : endTag;
  return false;
}
