/** The quoted parts of declarations. */
import { scanReference } from "../scan/markup";
import { Byte, describeCharacter, isQuote } from "../text/characters";
import type { Span } from "../text/text-buffer";
import { attributeValue, normaliseLineEnds, referencedCode } from "../values";
import type { ExternalId } from "./dtd";
import { AbandonedDeclaration, type DtdReader } from "./reader";

/** Passes a literal, and returns what is inside its quotes. */
function literal(reader: DtdReader, expected: string): Span {
  const { input } = reader;
  const open = input.at;
  if (!isQuote(input.bytes[open])) reader.fail(expected);
  const close = input.bytes.indexOf(input.bytes[open], open + 1);
  if (close < 0) {
    input.error("unclosed-value", "This value lacks its closing quote.", open, ++input.at);
    throw new AbandonedDeclaration();
  }
  input.checkCharacters(open + 1, close);
  input.at = close + 1;
  return { start: open + 1, end: close };
}

/** [75] ExternalID; for a notation also [83] PublicID. Its span is that of the last literal. */
export function externalId(
  reader: DtdReader,
  expected: string,
  of: "notation" | "entity",
): ExternalId & { span: Span } {
  const { base } = reader.input.origin;
  let publicId: string | undefined;
  if (reader.input.eat("PUBLIC")) {
    reader.requireSpace("PUBLIC");
    const span = literal(reader, "a public identifier in quotes");
    const { input } = reader;
    const text = normaliseLineEnds(input.text.slice(span.start, span.end), input.dialect);
    const wrong = /[^-'()+,./:=?;!*#@$_%a-zA-Z0-9 \r\n]/u.exec(text);
    if (wrong) {
      const message = `A public identifier cannot hold ${describeCharacter(wrong[0].codePointAt(0)!)}.`;
      input.error("dtd-syntax", message, span.start, span.end);
    }
    publicId = text.replace(/[ \r\n]+/g, " ").trim();
    const spaced = reader.skipSpace();
    if (of === "notation" && !isQuote(reader.input.bytes[reader.input.at])) return { publicId, base, span };
    if (!spaced) reader.fail("a space and the file's location after the public identifier");
  } else {
    reader.require("SYSTEM", expected);
    reader.requireSpace("SYSTEM");
  }
  const span = literal(reader, "the file's location in quotes");
  return { publicId, location: reader.input.text.slice(span.start, span.end), base, span };
}

/** [9] EntityValue, as replacement text (§4.5): with characters and parameter entities put in, and no others. */
export function entityValue(reader: DtdReader): string {
  const { start, end } = literal(reader, "a value in quotes");
  const { input, depth } = reader;
  input.at = start;
  try {
    return replacementText(reader, end);
  } finally {
    while (reader.depth > depth) reader.leave();
    input.at = end + 1;
  }
}

function replacementText(reader: DtdReader, end: number): string {
  const { input } = reader;
  const { bytes } = input;
  let value = "";
  for (;;) {
    let start = input.at;
    while (start < end && bytes[start] !== Byte.Ampersand && bytes[start] !== Byte.Percent) start++;
    value += normaliseLineEnds(input.text.slice(input.at, start), input.dialect);
    input.at = start;
    if (start >= end) return value;
    if (bytes[start] === Byte.Ampersand) {
      const name = scanReference(input);
      if (name !== undefined) value += name[0] === "#" ? String.fromCodePoint(referencedCode(name)) : `&${name};`;
    } else if (!input.startsName(start + 1)) {
      input.error("dtd-syntax", `A "%" in an entity's value must be written &#37;.`, start, ++input.at);
    } else if (reader.enterReference("inside")) {
      reader.input.checkCharacters(reader.input.at, reader.input.end);
      value += replacementText(reader, reader.input.end);
      reader.leave();
    }
  }
}

/** [10] AttValue as an attribute's default, normalised as for CDATA. */
export function defaultValue(reader: DtdReader, expected: string): string {
  const span = literal(reader, expected);
  const { input } = reader;
  const source = input.text.slice(span.start, span.end);
  const problem = /[<&]/.test(source) ? input.dialect.entities!.checkAttributeText(source).problems.at(0) : undefined;
  if (problem) input.report({ ...problem, ...span });
  return attributeValue(source, input.dialect, problem === undefined);
}
