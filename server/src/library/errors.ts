import { brand } from "./brand";

/** A problem of a document or a schema, as the editor shows it and `xylem validate --format json` prints it. */
export interface Diagnostic {
  /** The URL of the file, if it has one. */
  readonly url: string | undefined;
  /** Lines and columns count from 1. The end is the place after the last character. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: "error" | "warning" | "info";
  readonly source: "xml" | "dtd" | "xsd" | "relaxng" | "schematron" | "xpath" | "schema";
  readonly code: string;
  readonly message: string;
  /** The XPath of the node. */
  readonly path: string | undefined;
}

/** The base of all errors that the library throws. */
export class XylemError extends Error {}

/** An operation that would not leave a well-formed tree, or an argument of the wrong kind. Nothing was changed. */
export class InvalidOperation extends XylemError {}

/** `fetchOrCreateByXPath` found more than one place. */
export class AmbiguousTreeError extends XylemError {}

export class FailedDocumentLoading extends XylemError {}

/** The text is not well-formed, or needs a file that cannot be read. */
export class ParseError extends FailedDocumentLoading {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

/** The document cannot be encoded or written. A file is then as it was. */
export class FailedDocumentSaving extends XylemError {}

/** A schema cannot be loaded or compiled, so there is no verdict. */
export class SchemaError extends XylemError {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

export class QueryError extends XylemError {
  /**
   * @param code The specification's, such as `XPST0003`.
   * @param position Where the fault starts in the expression, from 0.
   */
  constructor(
    message: string,
    readonly code: string,
    readonly expression: string,
    readonly position: number,
  ) {
    super(message);
  }
}

/** An XPath expression or a CSS selector is wrong whatever the data. */
export class XPathParsingError extends QueryError {}

export class XPathEvaluationError extends QueryError {}

/** A rule module or a stylesheet cannot be loaded or run. */
export class TransformationError extends XylemError {}

const ERRORS = {
  XylemError,
  InvalidOperation,
  AmbiguousTreeError,
  FailedDocumentLoading,
  ParseError,
  FailedDocumentSaving,
  SchemaError,
  QueryError,
  XPathParsingError,
  XPathEvaluationError,
  TransformationError,
};
for (const [name, type] of Object.entries(ERRORS)) {
  brand(type, name);
  type.prototype.name = name;
}
