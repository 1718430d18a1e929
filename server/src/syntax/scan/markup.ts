/** Comments, instructions and references, which content and DTDs write alike. Each starts at the lexer's position. */
import { Byte, isCharacter, unicodeName } from "../text/characters";
import { startsWith } from "../text/utf8";
import { referencedCode } from "../values";
import type { Lexer } from "./lexer";

/** [15] Comment. Returns whether it is closed. */
export function scanComment(lexer: Lexer): boolean {
  const { bytes } = lexer;
  const start = lexer.at;
  const body = start + "<!--".length;
  let hyphens = -1;
  let nested = -1;
  let inNested = false;
  for (let at = lexer.find("--", body); at >= 0; at = lexer.find("--", at)) {
    if (bytes[at + 2] === Byte.Greater && !inNested) {
      if (nested >= 0) lexer.error("nested-comment", "A comment cannot hold another comment.", nested, nested + 4);
      else if (hyphens >= 0) lexer.error("hyphens-in-comment", 'A comment cannot hold "--".', hyphens, hyphens + 2);
      lexer.checkCharacters(body, at);
      lexer.at = at + "-->".length;
      return true;
    }
    if (bytes[at + 2] === Byte.Greater) inNested = false;
    else if (startsWith(bytes, at - 2, "<!") && at - 2 >= body) {
      if (inNested) break;
      inNested = true;
      if (nested < 0) nested = at - 2;
    } else if (hyphens < 0) hyphens = at;
    at++;
  }
  lexer.error("unclosed-comment", 'This comment is not closed. End it with "-->".', start, body);
  const next = bytes.indexOf(Byte.Less, body);
  lexer.at = next < 0 ? lexer.end : next;
  return false;
}

/** [16] PI. Returns whether it is closed. */
export function scanInstruction(lexer: Lexer): boolean {
  const start = lexer.at;
  const targetStart = start + "<?".length;
  const targetEnd = lexer.nameEnd(targetStart);
  const target = lexer.text.slice(targetStart, targetEnd);
  const close = lexer.find("?>", targetEnd);
  if (close < 0) {
    lexer.error("unclosed-instruction", 'This instruction is not closed. End it with "?>".', start, targetEnd);
    lexer.at = targetEnd;
    skipToTagEnd(lexer);
    return false;
  }
  lexer.at = targetEnd;
  if (!lexer.startsName(targetStart)) {
    lexer.error("bad-instruction", 'A name must follow "<?" directly.', start, targetEnd);
  } else if (target === "xml") {
    const message = "The XML declaration must be the very first thing in the file, with not even a space before it.";
    lexer.error("misplaced-declaration", message, start, targetEnd);
  } else if (target.toLowerCase() === "xml") {
    const message = `The name "${target}" is reserved. The XML declaration is written "<?xml", in lower case.`;
    lexer.error("bad-instruction", message, targetStart, targetEnd);
  } else if (target.includes(":")) {
    lexer.error("bad-name", "The name of an instruction cannot hold a colon.", targetStart, targetEnd);
  } else if (targetEnd < close && !lexer.skipSpace()) {
    lexer.error("bad-instruction", `A space must follow "${target}".`, targetStart, targetEnd);
  }
  lexer.checkCharacters(targetEnd, close);
  lexer.at = close + "?>".length;
  return true;
}

/** Passes the next `>`, unless a `<` comes first. */
export function skipToTagEnd(lexer: Lexer): void {
  const angle = lexer.nextAngle(lexer.at);
  lexer.at = lexer.bytes[angle] === Byte.Greater ? angle + 1 : angle;
}

/** [67] Reference. Returns what stands between `&` and `;`, or nothing after an error. */
export function scanReference(lexer: Lexer): string | undefined {
  const start = lexer.at;
  const numeric = lexer.bytes[start + 1] === Byte.Hash;
  const end = numeric || lexer.startsName(start + 1) ? lexer.nameEnd(start + (numeric ? 2 : 1)) : start + 1;
  const name = lexer.text.slice(start + 1, end);
  const closed = name !== "" && lexer.bytes[end] === Byte.Semicolon;
  lexer.at = closed ? end + 1 : end;
  if (!closed) {
    if (/^(#\d+|#x[\da-fA-F]+|lt|gt|amp|quot|apos)$/.test(name)) {
      lexer.error("unclosed-reference", `This reference lacks its ";". Write &${name};.`, start, end);
    } else lexer.error("bare-ampersand", 'An "&" that starts no reference must be written &amp;.', start, start + 1);
    return undefined;
  }
  if (!numeric) return name;
  const code = referencedCode(name);
  if (isCharacter(code, lexer.dialect.xml11)) return name;
  const message = Number.isNaN(code)
    ? `&${name}; is not a character reference. Write a number, as in &#233; or &#xE9;.`
    : `&${name}; stands for ${code > 0x10ffff ? "no character" : `${unicodeName(code)}, which is not allowed in XML`}.`;
  lexer.error("bad-character-reference", message, start, lexer.at);
  return undefined;
}
