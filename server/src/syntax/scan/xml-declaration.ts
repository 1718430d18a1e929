import { Byte, isQuote, isSpace } from "../text/characters";
import { sequenceLength } from "../text/utf8";
import type { Lexer } from "./lexer";
import { skipToTagEnd } from "./markup";

const FIELDS = [
  { name: "version", pattern: /^1\.[0-9]+$/, advice: 'The version must be "1.0" or "1.1".' },
  { name: "encoding", pattern: /^[A-Za-z][\w.-]*$/, advice: 'The encoding must be a name such as "UTF-8".' },
  { name: "standalone", pattern: /^(yes|no)$/, advice: 'standalone must be "yes" or "no".' },
];

export function seesXmlDeclaration(lexer: Lexer): boolean {
  const next = lexer.bytes[lexer.at + "<?xml".length];
  return lexer.sees("<?xml") && (isSpace(next) || next === Byte.Question);
}

/**
 * [23] XMLDecl, which sets the dialect; or [77] TextDecl, which starts an external entity.
 * Only its first error is reported.
 */
export function scanXmlDeclaration(lexer: Lexer, of: "document" | "entity"): void {
  const start = lexer.at;
  lexer.at += "<?xml".length;
  const values = new Map<string, string>();
  const error = scanFields(lexer, of === "document" ? FIELDS : FIELDS.slice(0, 2), values);
  const required = of === "document" ? "version" : "encoding";
  const fail = (message: string): void => lexer.error("bad-declaration", message, start, start + "<?xml".length);
  if (error) {
    const end = Math.max(
      lexer.nameEnd(error.start),
      error.end ?? error.start + sequenceLength(lexer.bytes[error.start]),
    );
    lexer.error("bad-declaration", error.message, error.start, end);
    skipToTagEnd(lexer);
  } else if (!values.has(required)) {
    fail(`This declaration needs ${required}="${of === "document" ? "1.0" : "UTF-8"}".`);
  } else if (of === "entity" && values.get("version") === "1.1" && !lexer.dialect.xml11) {
    fail("An XML 1.0 document cannot use an XML 1.1 entity.");
  }
  if (of === "document") {
    lexer.dialect.xml11 = values.get("version") === "1.1";
    lexer.dialect.standalone = values.get("standalone") === "yes";
  }
}

interface FieldError {
  readonly message: string;
  readonly start: number;
  readonly end?: number;
}

function scanFields(lexer: Lexer, fields: typeof FIELDS, values: Map<string, string>): FieldError | undefined {
  // The line ends of XML 1.1 are not yet white space here.
  const skipSpace = (): boolean => lexer.at < (lexer.at = lexer.text.afterSpace(lexer.at));
  for (let next = 0; ;) {
    const spaced = skipSpace();
    if (lexer.eat("?>")) return undefined;
    const start = lexer.at;
    lexer.at = lexer.nameEnd(start);
    const name = lexer.text.slice(start, lexer.at);
    const index = fields.findIndex((field) => field.name === name);
    if (name === "") return { message: 'The declaration must end with "?>".', start };
    if (index < next) {
      const order = fields.map((field) => field.name).join(", ");
      return { message: `"${name}" is not allowed here. The declaration takes, in this order: ${order}.`, start };
    }
    if (!spaced) return { message: `A space is needed before "${name}".`, start };
    skipSpace();
    const assigned = lexer.eat("=");
    skipSpace();
    const open = lexer.at;
    const angle = lexer.nextAngle(open);
    const close = open + 1 + lexer.bytes.subarray(open + 1, angle).indexOf(lexer.bytes[open]);
    if (!assigned || !isQuote(lexer.bytes[open]) || close === open) {
      return { message: `"${name}" needs a value in straight quotes, as in ${name}="…".`, start };
    }
    const value = lexer.text.slice(open + 1, close);
    if (!fields[index].pattern.test(value)) return { message: fields[index].advice, start: open, end: close + 1 };
    values.set(name, value);
    lexer.at = close + 1;
    next = index + 1;
  }
}
