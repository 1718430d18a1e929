/** Compares our verdict on well-formedness with libxml2's. It is given no way to read other files. */
import { ParseOption, XmlDocument as Oracle, XmlParseError } from "libxml2-wasm";
import type { XmlDocument } from "../../server/src/syntax/document";
import { plainName } from "../../server/src/syntax/encoding/codecs";
import { unicodeWidth } from "../../server/src/syntax/encoding/detect";
import { isSyntaxError, type Problem } from "../../server/src/syntax/problem";
import { Violation } from "./target";

const ERROR_LEVEL = 2;

/** No processor has to check a namespace's URI (Namespaces in XML §8). */
const NOT_FATAL = /is not a valid URI/;

function errorsOf(bytes: Uint8Array): string[] {
  const errorsIn = (details) =>
    details.filter(({ level }) => level >= ERROR_LEVEL).map(({ message }) => message.trim());
  try {
    const parsed = Oracle.fromBuffer(bytes, { option: ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_NOENT });
    const errors = errorsIn(parsed.warnings);
    parsed.dispose();
    return errors;
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    return error.details.length > 0 ? errorsIn(error.details) : [error.message];
  }
}

export function requireAgreement(document: XmlDocument, bytes: Uint8Array): void {
  const { encoding, problems, tree } = document;
  const errors = errorsOf(bytes);
  // libxml2 reads XML 1.1 as 1.0, takes the mark of UTF-32 for that of UTF-16, and knows fewer encodings.
  if (tree.dialect.xml11 || (encoding.bom && unicodeWidth(encoding.name) === 32)) return;
  if (errors.some((message) => message.startsWith("Unsupported encoding"))) return;
  // Its tables for these encodings leave other codes unassigned than those of iconv-lite.
  const isUndecoded =
    problems.some(({ code }) => code === "undecodable-bytes") || errors.includes("Invalid bytes in character encoding");
  if (isUndecoded && /^(s(hift)?jis|gb|windows125)/.test(plainName(encoding.name))) return;

  // It drops an entity whose location has a fragment, and then misses it.
  if (errors.some((message) => message.startsWith("Fragment not allowed"))) return;

  const ours = problems.some((problem) => isOverlooked(problem, document)) ? undefined : problems.find(isSyntaxError);
  const theirs = errors.find((message) => !NOT_FATAL.test(message));
  if (ours && errors.length === 0) throw new Violation(`only we report ${ours.code}`, ours.message);
  if (theirs && document.isWellFormed) {
    throw new Violation(`only libxml2 reports ${theirs.split(/\s/).slice(0, 2).join(" ")}`, theirs);
  }
}

/** The errors that the specifications require, and libxml2 lets pass. */
function isOverlooked({ code, message, start, end }: Problem, { text, tree }: XmlDocument): boolean {
  const source = text.slice(start, end);
  const quoted = message.split('"')[1];
  const isDeclared = (name: string) =>
    [...(tree.dialect.dtd?.attributes.values() ?? [])].some((list) => list.has(name));
  switch (code) {
    // §4.3.3. It warns, and goes by the first bytes.
    case "encoding-mismatch":
      return true;
    // [26] VersionNum has a digit after the point.
    case "bad-declaration":
      return /^["']1\.["']$/.test(source);
    // WFC PEs in Internal Subset, in an entity's value; and [76] NDataDecl, which ends in a name.
    case "dtd-syntax":
      return /may stand only between declarations|^Expected a notation's name/.test(message);
    // Namespaces in XML §7, for an attribute that the DTD supplies.
    case "bad-name":
      return isDeclared(quoted);
    // Its constraint No Prefix Undeclaring, likewise.
    case "empty-namespace":
      return isDeclared(`xmlns:${quoted}`);
    default:
      return false;
  }
}
