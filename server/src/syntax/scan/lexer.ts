import type { Dialect } from "../dialect";
import { type Problem, type Related, syntaxError } from "../problem";
import { Byte, isCharacter, isNameCharacter, isNameStart, isRestricted, unicodeName } from "../text/characters";
import type { TextBuffer } from "../text/text-buffer";
import { codePointAt, sequenceLength, startsWith } from "../text/utf8";

/** A problem that lies in the token that starts at `token`, and goes when that token is scanned again. */
export interface TokenProblem {
  readonly token: number;
  readonly problem: Problem;
}

/**
 * How far recovery from an error may read beyond the next `<`. A re-parse relies on it. Only an unclosed comment,
 * CDATA section or instruction depends on text that is further off.
 */
export const LOOKAHEAD = 2048;
const PEEK = 256;
const PROBLEMS_PER_TOKEN = 100;

export function byteTable(test: (byte: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => (test(byte) ? 1 : 0));
}

export const ASCII_NAME = byteTable((byte) => byte < 0x80 && isNameCharacter(byte));
export const ASCII_NAME_START = byteTable((byte) => byte < 0x80 && isNameStart(byte));

/** Whether a character that starts with this byte may be forbidden, or be a line end to normalise. */
export function isSuspect(byte: number, xml11: boolean): boolean {
  if (byte < Byte.Space) return byte !== Byte.Tab && byte !== Byte.LineFeed;
  return byte === 0xed || byte === 0xef || (xml11 && (byte === 0x7f || byte === 0xc2 || byte === 0xe2));
}

/** A position in a text, with what the scanners of content and of DTDs share. */
export class Lexer {
  at = 0;
  readonly bytes: Uint8Array;
  readonly end: number;
  readonly problems: TokenProblem[] = [];
  /** Where the token in hand starts. */
  token = 0;
  /** From where on the text lacks a terminator, so that many unclosed tokens cost one search. */
  private readonly absent = new Map<string, number>();

  constructor(
    readonly text: TextBuffer,
    readonly dialect: Dialect,
  ) {
    this.bytes = text.bytes;
    this.end = text.length;
  }

  report(problem: Problem): void {
    if (this.problems.at(-PROBLEMS_PER_TOKEN)?.token !== this.token) this.problems.push({ token: this.token, problem });
  }

  error(code: string, message: string, start: number, end: number, related?: Related): void {
    this.report(syntaxError(code, message, { start, end: Math.min(end, this.end) }, related));
  }

  sees(expected: string): boolean {
    return startsWith(this.bytes, this.at, expected);
  }

  /** Passes over `expected`, if it is next. */
  eat(expected: string): boolean {
    const found = this.sees(expected);
    if (found) this.at += expected.length;
    return found;
  }

  skipSpace(): boolean {
    const from = this.at;
    this.at = this.text.afterSpace(from, this.dialect.xml11 && !this.dialect.verbatim);
    return this.at > from;
  }

  startsName(at: number): boolean {
    const byte = this.bytes[at];
    return byte < 0x80 ? ASCII_NAME_START[byte] === 1 : isNameStart(codePointAt(this.bytes, at));
  }

  /** The end of the run of name characters at `from`. */
  nameEnd(from: number): number {
    const { bytes } = this;
    for (let at = from; ;) {
      if (ASCII_NAME[bytes[at]] === 1) at++;
      else if (bytes[at] >= 0x80 && isNameCharacter(codePointAt(bytes, at))) at += sequenceLength(bytes[at]);
      else return at;
    }
  }

  /** The next place of an ASCII terminator, or -1. */
  find(terminator: string, from: number): number {
    if (from >= (this.absent.get(terminator) ?? Infinity)) return -1;
    const first = terminator.charCodeAt(0);
    for (let at = this.bytes.indexOf(first, from); at >= 0; at = this.bytes.indexOf(first, at + 1)) {
      if (startsWith(this.bytes, at, terminator)) return at;
    }
    this.absent.set(terminator, from);
    return -1;
  }

  /** The next `<` or `>`, or the end of the text. */
  nextAngle(from: number): number {
    let at = from;
    while (at < this.end && this.bytes[at] !== Byte.Less && this.bytes[at] !== Byte.Greater) at++;
    return at;
  }

  /** A little of the text at `from`, for recovery to judge. */
  peek(from: number): string {
    return this.text.slice(from, Math.min(from + PEEK, this.end));
  }

  /** Reports the character at `at` if it is forbidden, with those like it that follow. Returns where they end. */
  checkCharacter(at: number): number {
    const code = codePointAt(this.bytes, at);
    let end = at + sequenceLength(this.bytes[at]);
    if (!this.forbids(code)) return end;
    while (end < this.end && this.forbids(codePointAt(this.bytes, end))) end += sequenceLength(this.bytes[end]);
    const advice = isCharacter(code, this.dialect.xml11) ? `Write it as &#${code};.` : "Remove it.";
    this.error("forbidden-character", `The character ${unicodeName(code)} is not allowed in XML. ${advice}`, at, end);
    return end;
  }

  checkCharacters(start: number, end: number): void {
    const { bytes } = this;
    for (let at = start; at < end;) {
      const byte = bytes[at];
      at = (byte >= Byte.Space && byte < 0x7f) || !isSuspect(byte, true) ? at + 1 : this.checkCharacter(at);
    }
  }

  private forbids(code: number): boolean {
    const { xml11, verbatim } = this.dialect;
    return !verbatim && (!isCharacter(code, xml11) || (xml11 && isRestricted(code)));
  }
}
