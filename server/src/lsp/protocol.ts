/** What Xylem adds to the Language Server Protocol. docs/protocol.md describes it; the client imports nothing else. */
import type {
  FormattingOptions,
  Location,
  Position,
  Range,
  TextDocumentIdentifier,
  TextEdit,
} from "vscode-languageserver";

export interface InitializationOptions {
  /** False in a workspace that the user does not trust: nothing is downloaded. The default is true. */
  readonly trusted?: boolean;
  /** For a client without `workspace/configuration`. */
  readonly settings?: unknown;
  /** The client has the commands of the VS Code extension, so code actions and completions may name them. */
  readonly commands?: boolean;
}

/** What the server asks for with `workspace/configuration`. `xml` is Red Hat's extension, read where ours is unset. */
export const SETTING_SECTIONS = ["xylem", "xml", "http.proxy", "http.noProxy"];

export type QueryLanguage = "xpath" | "xpath-1.0" | "css";

export interface Query {
  readonly expression: string;
  /** The default is `xpath`, which is XPath 3.1. */
  readonly language?: QueryLanguage;
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
}

export interface QueryTarget {
  /** A document that is not open is read from disk. */
  readonly textDocument: TextDocumentIdentifier;
  /** The element at this position is the context item. The default is the document node. */
  readonly context?: Position;
}

export interface Page {
  readonly offset?: number;
  readonly limit?: number;
}

export interface QueryParams extends Query, QueryTarget, Page {
  /** Each value is one short line to show in a list, instead of the whole string value. */
  readonly preview?: boolean;
  /** An empty result comes with an explanation. */
  readonly explain?: boolean;
}

export interface QueryItem {
  readonly kind: string;
  readonly value: string;
  readonly path?: string;
  readonly range?: Range;
}

export interface Finding {
  readonly message: string;
  readonly range: Range;
}

export interface QueryResult {
  /** Of all items, whatever the page. */
  readonly count: number;
  readonly items: readonly QueryItem[];
  /** Of the open document that was searched. */
  readonly version?: number;
  readonly explanation?: string;
  /** The document's first syntax error. The items come from the tree that the parser recovered. */
  readonly malformed?: Finding;
}

export interface Suggestion {
  readonly kind: string;
  readonly label: string;
  readonly detail?: string;
  /** The whole expression with the suggestion in it. */
  readonly expression: string;
}

export interface Column {
  readonly name: string;
  readonly expression: string;
}

export interface SortOrder {
  readonly column: number;
  readonly descending: boolean;
}

export interface TableParams extends Query {
  readonly targets: readonly QueryTarget[];
  /** Inferred from the matches when left out. */
  readonly columns?: readonly Column[];
  readonly sort?: SortOrder;
}

export interface TableRow {
  readonly cells: readonly string[];
  readonly uri: string;
  readonly range?: Range;
}

export interface TableResult {
  readonly count: number;
  readonly headings: readonly string[];
  readonly rows: readonly TableRow[];
}

export type ExportFormat = "csv" | "json" | "xml";

/** Edits that may be applied to this version of the document, and to no other. */
export interface VersionedEdits {
  readonly version: number;
  readonly edits: TextEdit[];
}

interface InDocument {
  readonly textDocument: TextDocumentIdentifier;
}

export type BindMethod = "xsi" | "xml-model" | "doctype";

export interface AppliedSchema {
  /** An internal subset has none. */
  readonly uri?: string;
  /** Such as `XSD 1.1`. */
  readonly kind?: string;
  /** Why it applies, in words: `the file association "*.pom"`. */
  readonly reason: string;
  /** False while it cannot be had, or has a fault that prevents validation. */
  readonly isUsed: boolean;
}

export interface SchemaStatus extends InDocument {
  /** `not-a-document` is a schema, or a file that is not XML. `off` is by the settings. */
  readonly state: "checked" | "downloading" | "not-a-document" | "off";
  readonly schemas: readonly AppliedSchema[];
  readonly catalogFaults: readonly string[];
}

export interface Tally {
  readonly errors: number;
  readonly warnings: number;
  /** The list is cut, or a schema is still being downloaded. */
  readonly mayHaveMore: boolean;
}

interface AtCursors extends InDocument {
  readonly positions: readonly Position[];
}

export interface Closing {
  /** Plain text, to be inserted at the cursor. */
  readonly text: string;
  /** Where the cursor belongs then. */
  readonly cursor: "before" | "after";
}

export interface GeneratedSchema {
  /** One for each namespace. They name each other as neighbours in one folder. */
  readonly files: readonly { readonly name: string; readonly text: string }[];
  /** For each document, the name of the file to bind it to. */
  readonly entries: readonly string[];
  /** Why a document is invalid even so. */
  readonly obstacles: readonly string[];
}

/** A DTD's names have no `uri`. */
export interface RootName {
  readonly uri?: string;
  readonly local: string;
}

export interface Operation {
  readonly name: string;
  readonly title: string;
  readonly help: string;
  /** `content` and `wrapper` may be markup. `key` is always an XPath, and the others may be. */
  readonly values: readonly { readonly name: string; readonly kind: "name" | "text" | "content" | "wrapper" | "key" }[];
  /** Whether it works on HTML. */
  readonly html: boolean;
}

export interface Edit {
  readonly operation: string;
  /** As many as the operation takes. They are literal text, unless `xml` or `computed` says otherwise. */
  readonly values?: readonly string[];
  readonly xml?: boolean;
  readonly computed?: boolean;
  /** For `sort`. */
  readonly descending?: boolean;
}

export interface Difference {
  readonly change: "added" | "removed" | "changed" | "renamed" | "moved";
  readonly path: string;
  readonly message: string;
  /** In the document that lacks the node, an empty range where it would stand. */
  readonly before: Range;
  readonly after: Range;
}

/** It has `edits` if a rule module gave a document, and `output` otherwise. */
export interface Transformed extends Partial<VersionedEdits> {
  readonly version: number;
  /** `method` is `xml`, `html`, `xhtml` or `text`. */
  readonly output?: { readonly text: string; readonly method: string; readonly encoding: string };
  /** By `xsl:message` or the console. */
  readonly printed: string;
}

/** Any other transformation is a stylesheet. */
export function isRuleModule(uri: string): boolean {
  return /\.[cm]?js$/i.test(uri);
}

interface Removal {
  readonly keepChildren?: boolean;
}

/** Requests that evaluate an expression or read whole documents, and so run beside the thread that reports diagnostics. */
export interface QueryRequests {
  "xylem/query": { params: QueryParams; result: QueryResult };
  "xylem/completeQuery": { params: Query & QueryTarget; result: readonly Suggestion[] };
  "xylem/removeMatches": { params: Query & QueryTarget & Removal; result: VersionedEdits & { count: number } };
  /** For a document that is not open, `version` is `null`. */
  "xylem/editMatches": {
    params: Query & QueryTarget & Edit;
    result: { version: number | null; edits: TextEdit[]; count: number };
  };
  /** After a move, `selections` says where they belong in the edited text. */
  "xylem/refactor": {
    params: InDocument & Edit & { selections: readonly Range[] };
    result: VersionedEdits & { selections?: readonly Range[] };
  };
  "xylem/compare": {
    params: { first: TextDocumentIdentifier; second: TextDocumentIdentifier; limit?: number };
    result: { count: number; differences: readonly Difference[] };
  };
  "xylem/table": { params: TableParams & Page; result: TableResult };
  "xylem/export": { params: TableParams & { format: ExportFormat }; result: string };
  "xylem/generateSchema": {
    params: { textDocuments: readonly TextDocumentIdentifier[]; name: string };
    result: GeneratedSchema;
  };
}

export interface Requests extends QueryRequests {
  /** `null` if there is nothing to close, or the settings say not to. */
  "xylem/closeTags": { params: AtCursors; result: { version: number; closings: (Closing | null)[] } | null };
  "xylem/matchingTags": { params: AtCursors; result: (Range | null)[] };
  /** The position of a change is in the fixed text. */
  "xylem/fixAll": { params: InDocument; result: VersionedEdits & { changes: { title: string; position: Position }[] } };
  /** With `at`, only those that are worth offering at that selection. */
  "xylem/operations": { params: { target: "cursor" | "matches"; at?: Location }; result: readonly Operation[] };
  "xylem/transformParameters": { params: { transformation: string }; result: readonly string[] };
  "xylem/transform": {
    params: InDocument & { transformation: string; parameters?: Readonly<Record<string, string>> };
    result: Transformed;
  };
  "xylem/sampleRoots": { params: { schema: string }; result: readonly RootName[] };
  "xylem/generateSample": {
    params: { schema: string; root: RootName; optional?: boolean; indent?: string };
    result: { text: string; errors: readonly string[] };
  };
  "xylem/path": { params: InDocument & { position: Position }; result: string | null };
  "xylem/format": {
    params: InDocument & { options: FormattingOptions; range?: Range; minify?: boolean };
    result: VersionedEdits;
  };
  "xylem/removeSubtree": { params: AtCursors & Removal; result: VersionedEdits };
  "xylem/bindSchema": {
    params: InDocument & { schema: string; method: BindMethod };
    /** `outrankedBy` is the reason of a schema that will still apply instead. */
    result: VersionedEdits & { outrankedBy?: string };
  };
  "xylem/validateFile": { params: InDocument; result: Tally };
  "xylem/clearValidatedFiles": { params: object; result: null };
  "xylem/formatFile": { params: InDocument & { target: string; options: FormattingOptions }; result: null };
  "xylem/retryDownloads": { params: object; result: null };
  /** The result is how many files the cache held. */
  "xylem/clearCache": { params: object; result: number };
  "xylem/downloadedText": { params: { url: string }; result: string };
  "xylem/fileExtensions": { params: object; result: readonly string[] };
}

export interface Notifications {
  /** Follows a folding request when the answer starts or stops being cut short. */
  "xylem/foldingLimit": InDocument & { limit: number | null };
  /** Follows a document's first diagnostics, and any that change it. */
  "xylem/schemaStatus": SchemaStatus;
}

export type Params<Method extends keyof Requests> = Requests[Method]["params"];
export type Result<Method extends keyof Requests> = Requests[Method]["result"];

/** The `data` of a RequestFailed error. */
export interface Failure {
  readonly reason: "expression" | "time-limit" | "unreadable" | "refused" | "encoding" | "transformation";
  /** The specification's code for an error in an expression, such as `XPST0003`. */
  readonly code?: string;
  /** The place in the expression, in UTF-16 code units. */
  readonly start?: number;
  readonly end?: number;
  /** The place in the document. */
  readonly range?: Range;
  /** The place in the stylesheet or the rule module, and what that has printed. */
  readonly location?: Location;
  readonly printed?: string;
}

/** Marks, as its `data`, the diagnostic which says that the editor decoded the file with the wrong encoding. */
export const ENCODING_DAMAGE = "encoding-damage";
