/** Problems as the command reports them: by file name, line and column. */
import path from "node:path";
import { isWithin, uriToPath } from "../resources/node/paths";
import {
  type LinesAndColumns,
  linesAndColumns,
  type Place,
  type Problem,
  type ProblemSource,
  type Severity,
  type SourceFile,
} from "../syntax/problem";
import { isLineBreak } from "../syntax/text/characters";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";
import type { Excerpt } from "./excerpt";

export interface Location extends LinesAndColumns {
  readonly file: string;
  /** Left out when the finding is about the file as a whole. */
  readonly excerpt?: Excerpt;
}

export interface Finding extends Location {
  readonly severity: Severity;
  readonly source: ProblemSource;
  readonly code: string;
  readonly message: string;
  /** The node's XPath. */
  readonly path?: string;
  readonly related?: readonly (Location & { readonly message: string })[];
}

/** More than an excerpt shows on either side, however many bytes its characters take. */
const EXCERPT_BYTES = 256;

/** An error about a whole file. */
export function fileFinding(file: string, code: string, message: string): Finding {
  return { file, line: 1, column: 1, endLine: 1, endColumn: 1, severity: "error", source: "schema", code, message };
}

/** `name` is what the user calls `document`. */
export function toFinding(problem: Problem, document: SourceFile, name: string): Finding {
  const { severity, source, code, message } = problem;
  const related = problem.related?.map((other) => ({ ...locate(other, document, name), message: other.message }));
  return { ...locate(problem, document, name), severity, source, code, message, related };
}

export function locate(place: Place, document: SourceFile, name: string): Location {
  const { uri, text } = place.file ?? document;
  return {
    file: uri === undefined || uri === document.uri ? name : fileName(uri),
    ...linesAndColumns(text, place),
    excerpt: excerptAt(text, place),
  };
}

/** A file that the user did not name: relative to the working directory if it lies below it. */
export function fileName(uri: string): string {
  const file = uriToPath(uri);
  return file === undefined ? uri : isWithin(process.cwd(), file) ? path.relative("", file) : file;
}

function excerptAt(text: TextBuffer, span: Span): Excerpt {
  const { bytes, length } = text;
  const start = Math.min(span.start, length);
  let from = start;
  while (from > 0 && start - from < EXCERPT_BYTES && !isLineBreak(bytes[from - 1])) from--;
  let to = start;
  while (to < length && to - start < 2 * EXCERPT_BYTES && !isLineBreak(bytes[to])) to++;
  const end = Math.min(span.end, to);
  return { before: text.slice(from, start), marked: text.slice(start, end), after: text.slice(end, to) };
}
