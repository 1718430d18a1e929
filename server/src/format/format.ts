import type { XmlDocument } from "../syntax/document";
import { isSyntaxError, type Problem } from "../syntax/problem";
import { applyEdits, type TextEdit } from "../syntax/text/edits";
import type { Span } from "../syntax/text/text-buffer";
import type { NodeId } from "../syntax/tree/node";
import { ByteWriter } from "./byte-writer";
import { Layout } from "./layout";
import { DEFAULT_OPTIONS, type FormatOptions, minifyOptions } from "./options";
import { type EditSink, Rewriter } from "./rewriter";
import { findDataChange } from "./second-reader";

export { DEFAULT_OPTIONS, type FormatOptions } from "./options";

export interface FormatRequest {
  readonly options?: Partial<FormatOptions>;
  /** Takes the layout out instead of renewing it. */
  readonly minify?: boolean;
  /** Changes only this part, and the indentation of the line on which it starts. */
  readonly range?: Span;
  /** Skips the second reader. */
  readonly fast?: boolean;
  /** Marks more elements as mixed content, as a schema knows them to be. */
  readonly isMixed?: (element: NodeId) => boolean;
}

export interface Formatted {
  /** The whole document in UTF-8, with no byte-order mark. When nothing changed, a view of the document's own text. */
  readonly bytes: Uint8Array;
  readonly changed: boolean;
}

/** The document was not formatted. The message is a whole sentence. */
export class FormatError extends Error {
  override readonly name: string = "FormatError";
}

export class MalformedError extends FormatError {
  override readonly name = "MalformedError";

  /** @param problem The document's first error. */
  constructor(readonly problem: Problem) {
    super(`The document is not well-formed, so it was not formatted: ${problem.message}`);
  }
}

/** The second reader saw more than layout change, which is a fault in the formatter. */
export class DataChangedError extends FormatError {
  override readonly name = "DataChangedError";

  constructor(change: string) {
    super(`Formatting was cancelled because it would have changed ${change}. This is a fault in Xylem.`);
  }
}

/**
 * The edits that format a document: in order, each as small as the white space that it changes.
 * @throws FormatError
 */
export function formatEdits(document: XmlDocument, request: FormatRequest = {}): TextEdit[] {
  const edits: TextEdit[] = [];
  layOut(document, request, { replace: (start, end, text) => void edits.push({ start, end, text }) });
  if (edits.length > 0 && !request.fast) confirm(document, applyEdits(document.text, edits));
  return edits;
}

/**
 * The formatted document. It makes no object for an edit, so it suits a file of any size.
 * @throws FormatError
 */
export function formatBytes(document: XmlDocument, request: FormatRequest = {}): Formatted {
  const writer = new ByteWriter(document.text.content);
  layOut(document, request, writer);
  const bytes = writer.finish();
  if (writer.changed && !request.fast) confirm(document, bytes);
  return { bytes, changed: writer.changed };
}

function layOut(document: XmlDocument, request: FormatRequest, sink: EditSink): void {
  // A fault in an external DTD is no obstacle, as the layout needs no DTD.
  const problem = document.problems.find((found) => isSyntaxError(found) && !found.file);
  if (problem) throw new MalformedError(problem);
  const { tree } = document;
  const { minify = false, range, isMixed } = request;
  const options = { ...DEFAULT_OPTIONS, ...request.options };
  const rewriter = new Rewriter(tree, sink, range);
  new Layout(tree, rewriter, minify ? minifyOptions(options) : options, minify, isMixed).run();
}

function confirm(document: XmlDocument, result: Uint8Array): void {
  const change = findDataChange(document.text.content, result);
  if (change !== undefined) throw new DataChangedError(change);
}
