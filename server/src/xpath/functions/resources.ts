import { parse, parseFragment, readDocument, type XmlDocument } from "../../syntax/document";
import { decodeResource } from "../../syntax/encoding/decode";
import { LoadError, type Resource } from "../../syntax/loader";
import { isSyntaxError } from "../../syntax/problem";
import { describeCharacter } from "../../syntax/text/characters";
import { decodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT } from "../../syntax/tree/node";
import { fail, quoted, succeeds } from "../errors";
import type { Run } from "../model/context";
import type { Item, Sequence } from "../model/items";
import { NodeItem } from "../model/node";
import { readParameters } from "../serialization/parameters";
import { serialize } from "../serialization/serialize";
import type { Library } from "./library";
import { madeTrees } from "./new-nodes";
import { isAbsoluteUri, isUriReference, resolveUri } from "./uris";

const NOT_A_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** XML 1.0 [77] TextDecl, with which an external entity may start. */
const TEXT_DECLARATION = /^<\?xml(\s+version\s*=\s*(["'])1\.\d+\2)?\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\3\s*\?>/;

/** The document of the evaluation's first context item. */
function documentAtHand({ dynamics: { item } }: Run): NodeItem | undefined {
  return item instanceof NodeItem ? new NodeItem(item.tree, DOCUMENT) : undefined;
}

function baseOf(run: Run): string | undefined {
  return run.statics.baseUri ?? documentAtHand(run)?.tree.uri;
}

function absolute(location: string, run: Run): string {
  const base = baseOf(run);
  return base === undefined || isAbsoluteUri(location) ? location : resolveUri(location, base);
}

function load(location: string, errorCode: string, run: Run): Resource {
  const { loader } = run.dynamics;
  if (!loader) fail(errorCode, `${quoted(location)} cannot be read: no files are available to this expression.`);
  try {
    return loader.load({ location, base: baseOf(run), purpose: "data" });
  } catch (error) {
    if (error instanceof LoadError) fail(errorCode, error.message);
    throw error;
  }
}

function wellFormed(document: XmlDocument, errorCode: string, what: string): NodeItem {
  const problem = document.problems.find((each) => isSyntaxError(each) || each.incomplete);
  if (problem) fail(errorCode, `${what} cannot be read as XML. ${problem.message}`);
  return new NodeItem(document.tree, DOCUMENT);
}

/** One URI always gives the same nodes, even by two spellings. */
function loadDocument(location: string, run: Run): NodeItem {
  if (!isUriReference(location)) fail("FODC0005", `${quoted(location)} is not a URI.`);
  const { session, dynamics } = run;
  const atHand = documentAtHand(run);
  const isAtHand = (uri: string): boolean => atHand?.tree.uri === uri && !madeTrees.has(atHand.tree);
  const uri = absolute(location, run);
  if (isAtHand(uri)) return atHand!;
  return session.keep(`document ${uri}`, () => {
    const resource = load(location, "FODC0002", run);
    if (isAtHand(resource.uri)) return atHand!;
    const read = (): NodeItem =>
      wellFormed(readDocument(resource, { loader: dynamics.loader }), "FODC0002", quoted(location));
    return session.keep(`document ${resource.uri}`, read);
  });
}

export function loadText(location: string, encoding: string | undefined, run: Run): string {
  if (!isUriReference(location) || location.includes("#"))
    fail("FOUT1170", `${quoted(location)} is not the URI of a whole file.`);
  return run.session.keep(`text ${encoding} ${absolute(location, run)}`, () => {
    const { utf8, problems } = decodeResource(load(location, "FOUT1170", run), encoding);
    const problem = problems.find(isSyntaxError);
    if (problem) fail("FOUT1190", `${quoted(location)} cannot be read as text. ${problem.message}`);
    return decodeUtf8(utf8);
  });
}

function unparsedText(location: string, encoding: string | undefined, run: Run): string {
  const text = loadText(location, encoding, run);
  const code = NOT_A_CHARACTER.exec(text)?.[0].codePointAt(0);
  if (code !== undefined)
    fail("FOUT1190", `${quoted(location)} has ${describeCharacter(code)}, which XML does not allow.`);
  return text;
}

function parseText(text: string, parser: typeof parse, run: Run): NodeItem {
  const document = parser(text, { uri: run.statics.baseUri, loader: run.dynamics.loader });
  madeTrees.add(document.tree);
  return wellFormed(document, "FODC0006", quoted(text));
}

function noCollection(): never {
  return fail("FODC0002", "There are no collections. Use doc() for one file, or run the query over many.");
}

/** F&O 3.1 §14.6 and §14.7. */
export const RESOURCES: Library = {
  "doc(string?) as document-node()?"(location: string) {
    return loadDocument(location, this.run);
  },
  "doc-available(string?) as boolean"(location?: string) {
    return location !== undefined && succeeds(() => loadDocument(location, this.run));
  },
  "collection([string?]) as item()*": noCollection,
  "uri-collection([string?]) as anyURI*": noCollection,
  "unparsed-text(string? [, string]) as string?"(location: string, encoding?: string) {
    return unparsedText(location, encoding, this.run);
  },
  "unparsed-text-lines(string? [, string]) as string*"(location?: string, encoding?: string) {
    const lines = location === undefined ? [] : unparsedText(location, encoding, this.run).split(/\r\n?|\n/);
    return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  },
  "unparsed-text-available(string? [, string]) as boolean"(location?: string, encoding?: string) {
    return location !== undefined && succeeds(() => unparsedText(location, encoding, this.run));
  },
  "parse-xml(string?) as document-node(element(*))? effects"(text: string) {
    return parseText(text, parse, this.run);
  },
  "parse-xml-fragment(string?) as document-node()? effects"(text: string) {
    return parseText(text.replace(TEXT_DECLARATION, ""), parseFragment, this.run);
  },
  "serialize(item()* [, item()?]) as string"(items: Sequence, parameters?: Item) {
    return serialize(items, readParameters(parameters, this.run), this.run);
  },
};
