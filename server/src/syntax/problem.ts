import type { Span, TextBuffer } from "./text/text-buffer";

export type Severity = "error" | "warning" | "info";

/** `xml` is well-formedness and namespaces; `xpath` is the expressions of a stylesheet; `schema` is finding and loading a grammar. */
export type ProblemSource = "xml" | "dtd" | "xsd" | "relaxng" | "schematron" | "xpath" | "schema";

/** A text and where it came from. A tree is one. */
export interface SourceFile {
  readonly uri: string | undefined;
  readonly text: TextBuffer;
}

export interface Place extends Span {
  /** Left out for the document at hand. */
  readonly file?: SourceFile;
}

/** A second place that explains a problem: the other tag, the first use, the schema's line. */
export interface Related extends Place {
  readonly message: string;
}

export interface Problem extends Place {
  readonly severity: Severity;
  readonly source: ProblemSource;
  /** Stable, in lower case with hyphens. */
  readonly code: string;
  readonly message: string;
  readonly related?: readonly Related[];
  /** The check could not be done, as a file that it needs was refused or could not be had. Exit status 2. */
  readonly incomplete?: boolean;
  /** The node's XPath, where `file` is no tree to find it in. */
  readonly path?: string;
}

/** A span as people count it: lines and columns from 1, columns in UTF-16 code units, the end after the last character. */
export interface LinesAndColumns {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function linesAndColumns(text: TextBuffer, span: Span): LinesAndColumns {
  const start = text.lines.positionAt(span.start);
  const end = text.lines.positionAt(span.end);
  return { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
}

export function byPlace(a: Problem, b: Problem): number {
  return a.start - b.start || a.end - b.end || (a.code < b.code ? -1 : a.code > b.code ? 1 : 0);
}

export function isSyntaxError(problem: Problem): boolean {
  return problem.source === "xml" && problem.severity === "error";
}

export function syntaxError(code: string, message: string, { start, end }: Span, related?: Related): Problem {
  return { severity: "error", source: "xml", code, message, start, end, ...(related && { related: [related] }) };
}

/** The problem after an edit of its document has moved it, and the places that it links to, by `shift` bytes. */
export function moved(problem: Problem, shift: number): Problem {
  const move = <T extends Place>(place: T): T =>
    place.file ? place : { ...place, start: place.start + shift, end: place.end + shift };
  return { ...move(problem), ...(problem.related && { related: problem.related.map(move) }) };
}
