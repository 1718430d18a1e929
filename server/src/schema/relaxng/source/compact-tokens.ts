import { quoted } from "../../../datatypes/nearest";
import type { Place } from "../../../syntax/problem";
import { CompactSyntaxError, type Token } from "./compact-lexer";

/** The parser's position in the tokens of a file. */
export class Tokens {
  private at = 0;

  constructor(private readonly all: readonly Token[]) {}

  peek(ahead = 0): Token {
    return this.all[Math.min(this.at + ahead, this.all.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  /** Whether a keyword or symbol comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "keyword" || token.kind === "symbol");
  }

  take(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.at++;
    return isThere;
  }

  expect(text: string, expected = `"${text}"`): void {
    if (!this.take(text)) this.fail(expected);
  }

  /** A name with no prefix, which may be a keyword. */
  word(expected: string): Token {
    const { kind } = this.peek();
    return kind === "identifier" || kind === "keyword" ? this.next() : this.fail(expected);
  }

  /** Segments that `~` joins are one literal. */
  literal(): { text: string; place: Place } {
    let text = "";
    let { place } = this.peek();
    do {
      if (this.peek().kind !== "literal") this.fail("text in quotes");
      place = { ...place, end: this.peek().place.end };
      text += this.next().text;
    } while (this.take("~"));
    return { text, place };
  }

  fail(expected: string): never {
    const { kind, text, place } = this.peek();
    let found = `found ${quoted(kind === "wildcard" ? `${text}:*` : text)}`;
    if (kind === "end") found = "the file ends";
    if (kind === "documentation") found = 'found documentation ("##"), which must stand before what it describes';
    throw new CompactSyntaxError(place, `Expected ${expected}, but ${found}.`);
  }
}
