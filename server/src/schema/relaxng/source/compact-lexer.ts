/** The tokens of the compact syntax (its appendix A.2). */
import type { Place, SourceFile } from "../../../syntax/problem";
import { describeCharacter, isCharacter, isNameCharacter } from "../../../syntax/text/characters";
import { codePointAt, decodeUtf8, sequenceLength } from "../../../syntax/text/utf8";
import { isSchemaName } from "./names";

export interface Token {
  /** `prefixed` is `a:b`, and `wildcard` is `a:*`, whose text is the prefix. */
  readonly kind: "keyword" | "identifier" | "prefixed" | "wildcard" | "literal" | "documentation" | "symbol" | "end";
  readonly text: string;
  readonly place: Place;
}

/** After one, nothing more of a file can be understood. */
export class CompactSyntaxError extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

const KEYWORDS = new Set([
  ...["attribute", "default", "datatypes", "div", "element", "empty", "external", "grammar", "include", "inherit"],
  ...["list", "mixed", "namespace", "notAllowed", "parent", "start", "string", "text", "token"],
]);
const SYMBOLS = new Set(["|=", "&=", ">>", ..."={}()[],|&?*+-~"]);

/** A line end that is written as such. An escaped one ends no comment or literal. */
const NEWLINE = "\r\n";
const END = "";

export function tokenize(file: SourceFile): Token[] {
  return new Lexer(file).run();
}

class Lexer {
  /** The characters, with escapes replaced, and the byte at which each starts. */
  private readonly characters: string[] = [];
  private readonly offsets: number[] = [];
  private at = 0;

  constructor(private readonly file: SourceFile) {}

  run(): Token[] {
    this.decode();
    const tokens: Token[] = [];
    for (this.skipSpace(); this.peek() !== END; this.skipSpace()) {
      const start = this.at;
      const [kind, text] = this.token();
      tokens.push({ kind, text, place: this.placeFrom(start) });
    }
    tokens.push({ kind: "end", text: "", place: tokens.at(-1)?.place ?? this.placeFrom(this.at) });
    return tokens;
  }

  private decode(): void {
    const { file } = this;
    const { bytes, length } = file.text;
    for (let start = 0, end; start < length; start = end) {
      let code = codePointAt(bytes, start);
      let character = String.fromCodePoint(code);
      end = start + sequenceLength(bytes[start]);
      if (character === "\r" && end < length && String.fromCharCode(bytes[end]) === "\n") end++;
      if (character === "\r" || character === "\n") character = NEWLINE;
      const escape = character === "\\" ? this.escapeAt(start) : undefined;
      if (escape) ({ code, end } = escape);
      if (!isCharacter(code, false)) {
        throw new CompactSyntaxError({ file, start, end }, "This character is not allowed in XML, nor in a schema.");
      }
      this.characters.push(escape ? String.fromCodePoint(code) : character);
      this.offsets.push(start);
    }
    this.offsets.push(length);
  }

  /** `\x{A0}`, with any number of x. */
  private escapeAt(start: number): { code: number; end: number } | undefined {
    const { file } = this;
    const { bytes, length } = file.text;
    let end = start + 1;
    while (end < length && /[x{\da-fA-F]/.test(String.fromCharCode(bytes[end]))) end++;
    const written = decodeUtf8(bytes, start, end < length && bytes[end] < 0x80 ? end + 1 : end);
    if (!/^\\x+\{/.test(written)) return undefined;
    const digits = /^\\x+\{([\da-fA-F]+)\}$/.exec(written)?.[1];
    if (digits !== undefined) return { code: parseInt(digits, 16), end: end + 1 };
    throw new CompactSyntaxError({ file, start, end }, "An escape is hexadecimal digits in braces, as in \\x{A0}.");
  }

  private token(): [Token["kind"], string] {
    const start = this.at;
    const first = this.peek();
    if (first === "#") return ["documentation", this.documentation()];
    if (first === '"' || first === "'") return ["literal", this.literal(first)];
    const symbol = [first + this.peek(1), first].find((candidate) => SYMBOLS.has(candidate));
    if (symbol !== undefined) {
      this.at += symbol.length;
      return ["symbol", symbol];
    }
    if (first === "\\") this.at++;
    const name = this.name(start);
    if (first === "\\") return ["identifier", name];
    if (this.peek() !== ":") return [KEYWORDS.has(name) ? "keyword" : "identifier", name];
    this.at++;
    if (this.peek() !== "*") return ["prefixed", `${name}:${this.name(this.at - 1)}`];
    this.at++;
    return ["wildcard", name];
  }

  /** With no name here, the character at `blamed` is at fault. */
  private name(blamed: number): string {
    let name = "";
    while (this.peek() !== ":" && isNameCharacter(this.peek().codePointAt(0) ?? 0)) name += this.characters[this.at++];
    if (isSchemaName(name)) return name;
    if (name !== "") throw new CompactSyntaxError(this.placeFrom(blamed), `"${name}" is not an XML name.`);
    this.at = blamed + 1;
    const character = describeCharacter(this.characters[blamed].codePointAt(0)!);
    throw new CompactSyntaxError(this.placeFrom(blamed), `The character ${character} is not allowed here.`);
  }

  private literal(quote: string): string {
    const start = this.at;
    const isTriple = (): boolean => this.peek(1) === quote && this.peek(2) === quote;
    const width = isTriple() ? 3 : 1;
    let text = "";
    for (this.at += width; this.peek() !== quote || (width === 3 && !isTriple()); this.at++) {
      const character = this.peek();
      if (character === END || (character === NEWLINE && width === 1)) {
        throw new CompactSyntaxError(this.placeFrom(start), `This literal is not closed. Add ${quote.repeat(width)}.`);
      }
      text += character === NEWLINE ? "\n" : character;
    }
    this.at += width;
    return text;
  }

  /** Adjacent lines that start with `##`. */
  private documentation(): string {
    const lines: string[] = [];
    for (;;) {
      const start = this.at;
      this.skipLine();
      lines.push(this.characters.slice(start, this.at).join("").replace(/^#+ ?/, ""));
      let ahead = 1;
      while (this.peek(ahead) === " " || this.peek(ahead) === "\t") ahead++;
      if (this.peek(ahead) !== "#" || this.peek(ahead + 1) !== "#") return lines.join("\n");
      this.at += ahead;
    }
  }

  private skipSpace(): void {
    for (;;) {
      const character = this.peek();
      if (character === " " || character === NEWLINE || character === "\t" || character === "\n") this.at++;
      else if (character === "#" && this.peek(1) !== "#") this.skipLine();
      else return;
    }
  }

  private skipLine(): void {
    while (this.peek() !== NEWLINE && this.peek() !== END) this.at++;
  }

  private peek(ahead = 0): string {
    return this.characters[this.at + ahead] ?? END;
  }

  private placeFrom(start: number): Place {
    return { file: this.file, start: this.offsets[start], end: this.offsets[this.at] };
  }
}
