/** From text or bytes to a tree, with what it takes to write that back as it came. */
import { parse, readDocument, type XmlDocument } from "../syntax/document";
import { declaredEncoding, type FileEncoding, unicodeWidth, UTF8 } from "../syntax/encoding/detect";
import { isHtmlFile, readHtml } from "../syntax/html/parse";
import type { Limits } from "../syntax/limits";
import type { Loader } from "../syntax/loader";
import { isSyntaxError } from "../syntax/problem";
import { DOCUMENT, Kind } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { summary, toDiagnostics } from "./diagnostics";
import { FailedDocumentLoading, ParseError } from "./errors";
import { type Cell, Source } from "./model/cell";
import { mergeTextNodes } from "./model/change";
import { descendants } from "./model/walk";
import { writeCell } from "./model/write";
import { limitsOf, resourcesFor, uriOf } from "./node/files";
import type { ParserOptions } from "./parser-options";
import { refuse } from "./refusals";
import { cleanupNamespaces, collapseWhitespace } from "./tidy";

const BYTE_ORDER_MARK = "\ufeff";

/** How a document was read, and so how it is read again and written. */
export class Origin {
  readonly uri: string | undefined;
  readonly isHtml: boolean;
  encoding: FileEncoding = UTF8;
  /** The file as it was, if its encoding may have two spellings for a character. */
  legacy: { readonly bytes: Uint8Array; readonly utf8: Uint8Array } | undefined;
  private ownLoader: Loader | undefined;

  readonly limits: Limits;
  readonly loader: Loader;

  constructor(readonly options: ParserOptions) {
    this.limits = limitsOf(options);
    // Most documents load nothing, and should not pay for the means.
    this.loader = {
      limits: this.limits,
      load: (request) => (this.ownLoader ??= resourcesFor(this.uri, options).loaderFor(this.uri)).load(request),
    };
    this.uri = options.url === undefined ? undefined : uriOf(options.url);
    this.isHtml = options.html ?? isHtmlFile(this.uri ?? "");
  }

  /** For the text of a tree that is in memory already, however deep the program has made it. */
  parse(text: string | Uint8Array): XmlDocument {
    const limits = { ...this.limits, depth: Infinity, attributes: Infinity };
    return parse(text, { uri: this.uri, loader: this.loader, limits, readEntities: this.options.resolveEntities });
  }

  write(document: Cell): string {
    return document.isClean ? document.source.tree.text.toString() : writeCell(document, this.encoding.name);
  }

  /** The document as it is now, for whatever works on XML text. */
  reread(document: Cell): XmlDocument {
    if (this.isHtml) refuse("This works on XML, but the document is HTML.");
    return this.parse(document.isClean ? document.source.tree.text.content : this.write(document));
  }

  /** The same as a flat tree. */
  currentTree(document: Cell): Tree {
    return document.isClean && !this.isHtml ? document.source.tree : this.reread(document).tree;
  }

  /** @throws ParseError */
  read(content: string | Uint8Array, loader = this.loader): Tree {
    const isText = typeof content === "string";
    const bom = isText && content.startsWith(BYTE_ORDER_MARK);
    const resource = { uri: this.uri!, content: bom ? content.slice(1) : content };
    const { limits } = this;
    const options = { loader, limits, encoding: this.options.encoding, readEntities: this.options.resolveEntities };
    const { tree, encoding, problems } = this.isHtml ? readHtml(resource, options) : readDocument(resource, options);
    const faults = problems.filter(
      (problem) => isSyntaxError(problem) || (problem.incomplete && problem.severity === "error"),
    );
    if (faults.length > 0) {
      const diagnostics = toDiagnostics(faults, tree);
      throw new ParseError(summary(diagnostics), diagnostics);
    }
    const utf8 = tree.text.content;
    this.encoding = isText ? encodingOfText(utf8, bom) : encoding;
    if (!isText && unicodeWidth(encoding.name) === 0) this.legacy = { bytes: Uint8Array.from(content), utf8 };
    return tree;
  }
}

/** A string is saved in the encoding that it declares. */
function encodingOfText(utf8: Uint8Array, bom: boolean): FileEncoding {
  const name = declaredEncoding(utf8)?.name ?? UTF8.name;
  const width = unicodeWidth(name);
  if (width <= 8) return width === 0 ? { name, bom: false } : { ...UTF8, bom };
  return { name: `UTF-${width}${/be$/i.test(name) ? "BE" : "LE"}`, bom: true };
}

/** Returns the document's cell. */
export function parseDocument(content: string | Uint8Array, origin: Origin, loader?: Loader): Cell {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new FailedDocumentLoading(
      "Only a string or bytes can be parsed. Document.load takes paths, URLs and streams.",
    );
  }
  const document = new Source(origin.read(content, loader)).cell(DOCUMENT);
  const { options } = origin;
  const unwanted = [options.removeComments && Kind.Comment, options.removeProcessingInstructions && Kind.Instruction];
  if (unwanted.some(Boolean)) {
    for (const cell of descendants(document)) if (unwanted.includes(cell.kind)) cell.unlink();
    mergeTextNodes(document);
  }
  if (options.cleanupNamespaces) cleanupNamespaces(document, origin, {});
  if (options.collapseWhitespace) collapseWhitespace(document, origin);
  return document;
}
