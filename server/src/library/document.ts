import { formatBytes } from "../format/format";
import { checkRoundTrip, encode } from "../syntax/encoding/encode";
import { decodeUtf8, encodeUtf8 } from "../syntax/text/utf8";
import { Kind } from "../syntax/tree/node";
import { brand } from "./brand";
import { FailedDocumentSaving, TransformationError, XylemError } from "./errors";
import { defineHandle, handleOf, INSPECT } from "./handles";
import type { Form } from "./html/forms";
import type { Link, LinkRewriter } from "./html/links";
import type { Cell } from "./model/cell";
import { rootOf } from "./model/change";
import { copyCell } from "./model/copy";
import { resourcesFor, writeFile } from "./node/files";
import { type Loader, loadSource } from "./node/loaders";
import { type NewTagOptions, NodeBase } from "./node-base";
import { OuterNodes } from "./outer-nodes";
import type { CleanupOptions, ParserOptions } from "./parser-options";
import { Origin, parseDocument } from "./parsing";
import type { QueryOptions } from "./query-options";
import type { QueryResults } from "./query-results";
import { documentLoaders, select } from "./query/select";
import { ownValidator, Schema, type SchemaOptions, validate, type ValidationResult } from "./schema";
import { Stylesheet, type XsltOptions } from "./stylesheet";
import type { TagNode } from "./tag-node";
import { cleanupNamespaces, collapseWhitespace } from "./tidy";
import type { ObjectOptions, PlainValue } from "./to-object";

export interface DocumentOptions extends ParserOptions {
  /** Anything that subclasses and loaders want to keep with the document. */
  readonly config?: Record<string, unknown>;
}

export interface LoadOptions extends DocumentOptions {
  /** Tried in place of the global `loaders`. */
  readonly loaders?: readonly Loader[];
}

/** None of these changes the document itself. */
export interface SaveOptions {
  /** Lays the output out as `xylem format` does. */
  readonly pretty?: boolean;
  /** For `pretty`: spaces for each level, or a tab. The default is 2. */
  readonly indent?: number | "tab";
  readonly cleanupNamespaces?: boolean | CleanupOptions;
}

/** A Node stream, or a web one. */
export type Sink =
  | { write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown }
  | { getWriter(): { write(bytes: Uint8Array): Promise<void>; releaseLock(): void } };

/** A tree that is parsed already. */
class Parsed {
  constructor(
    readonly cell: Cell,
    readonly origin: Origin,
  ) {}
}

export class Document {
  static {
    brand(this, "Document");
    defineHandle(Kind.Document, (cell) => new this(new Parsed(cell, new Origin({ url: cell.source.tree.uri }))));
  }

  /** The parser options, and what was given as `config`. */
  readonly config: Record<string, unknown> & { readonly parserOptions: ParserOptions };
  /** @internal */
  declare readonly cell: Cell;
  /** @internal */
  declare readonly origin: Origin;

  /**
   * Parses text or bytes, or copies a tag node.
   * @throws ParseError
   */
  constructor(source: string | Uint8Array | TagNode, options?: DocumentOptions);
  /** @internal */
  constructor(source: Parsed, options?: DocumentOptions);
  constructor(source: string | Uint8Array | TagNode | Parsed, options: DocumentOptions = {}) {
    const origin = source instanceof Parsed ? source.origin : new Origin(options);
    const cell =
      source instanceof Parsed
        ? source.cell
        : parseDocument(source instanceof NodeBase ? String(source) : source, origin);
    Object.defineProperties(this, { cell: { value: cell }, origin: { value: origin } });
    this.config = { ...options.config, parserOptions: origin.options };
    cell.handle = this;
    documentLoaders.set(cell, origin.loader);
  }

  /** The same as `new Document(…)`. */
  static parse<Self extends Document>(
    this: new (source: string | Uint8Array, options?: DocumentOptions) => Self,
    text: string | Uint8Array,
    options?: DocumentOptions,
  ): Self {
    return new this(text, options);
  }

  /**
   * Loads from a path, a URL, a stream, text, bytes or a node, or whatever else a loader takes.
   * @throws FailedDocumentLoading
   */
  static async load<Self extends Document>(
    this: new (source: string | Uint8Array, options?: DocumentOptions) => Self,
    source: unknown,
    options: LoadOptions = {},
  ): Promise<Self> {
    const withConfig = { ...options, config: { ...options.config } };
    const { content, url } = await loadSource(source, withConfig);
    const origin = new Origin({ ...options, url: options.url ?? url });
    const resources = resourcesFor(origin.uri, options, true);
    const cell = await resources.complete(() => parseDocument(content, origin, resources.loaderFor(origin.uri)));
    return Reflect.construct(this, [new Parsed(cell, origin), withConfig]) as Self;
  }

  /** Setting it leaves what stands before and after the old root. */
  get root(): TagNode {
    return handleOf(rootOf(this.cell));
  }

  set root(root: TagNode) {
    if (root !== this.root) this.root.replaceWith(root);
  }

  get headNodes(): OuterNodes {
    return new OuterNodes(this.cell, true);
  }

  get tailNodes(): OuterNodes {
    return new OuterNodes(this.cell, false);
  }

  /** Those of the root. */
  get namespaces(): Readonly<Record<string, string>> {
    return this.root.namespaces;
  }

  get sourceUrl(): string | undefined {
    return this.origin.uri;
  }

  /** The name of the encoding that it was read in, and is saved in. */
  get encoding(): string {
    return this.origin.encoding.name;
  }

  has(node: NodeBase): boolean {
    return node.document === this;
  }

  /** From the root, so `a` is a child of it. */
  xpath<Item = TagNode>(expression: string, options?: QueryOptions): QueryResults<Item> {
    return this.root.xpath(expression, options);
  }

  /** The root can match too. */
  cssSelect(selector: string, options: QueryOptions = {}): QueryResults<TagNode> {
    return select(rootOf(this.cell), selector, { ...options, language: "css", fromTop: true });
  }

  newTagNode(localName: string, options?: NewTagOptions): TagNode {
    return this.root.newTagNode(localName, options);
  }

  mergeTextNodes(): void {
    this.root.mergeTextNodes();
  }

  /** Removes the declarations that are unused or repeated. */
  cleanupNamespaces(options: CleanupOptions = {}): void {
    cleanupNamespaces(this.cell, this.origin, options);
  }

  /** Makes each run of white space one space, and trims it at the edges of elements. Text nodes are merged. */
  collapseWhitespace(): void {
    collapseWhitespace(this.cell, this.origin);
  }

  /** It shares all that is unchanged with the original, so it costs no more than the changes. */
  clone(): this {
    const copy = new Parsed(copyCell(this.cell, true), this.origin);
    return Reflect.construct(this.constructor, [copy, { config: this.config }]) as this;
  }

  /**
   * Against a compiled schema, or else those that the document names. Having none is an error.
   * @throws SchemaError if a schema cannot be used
   */
  validate(schema: Schema | SchemaOptions = {}): ValidationResult {
    const { origin } = this;
    const validator =
      schema instanceof Schema ? schema.validator : ownValidator(origin.uri, { ...origin.options, ...schema });
    return validate(origin.reread(this.cell), validator);
  }

  /**
   * The result of a stylesheet, as a new document. `Stylesheet.transform` gives output that is no document.
   * @throws TransformationError
   */
  xslt(stylesheet: Stylesheet | Document, options: XsltOptions = {}): Document {
    const { text, method } = (stylesheet instanceof Stylesheet ? stylesheet : new Stylesheet(stylesheet)).run(
      this,
      options,
    );
    if (method === "text")
      throw new TransformationError("The stylesheet writes text. Use Stylesheet.transform for that.");
    return new Document(text, { html: method === "html" });
  }

  iterateLinks(): IterableIterator<Link> {
    return this.root.iterateLinks();
  }

  rewriteLinks(rewrite: LinkRewriter): void {
    this.root.rewriteLinks(rewrite);
  }

  makeLinksAbsolute(pageUrl?: string | URL): void {
    this.root.makeLinksAbsolute(pageUrl);
  }

  get forms(): Form[] {
    return this.root.forms;
  }

  /** That of the root. */
  toObject<Shape = PlainValue>(options?: ObjectOptions): Shape {
    return this.root.toObject(options);
  }

  /** What has not been changed is as it was read, the XML declaration included. */
  toString(options: SaveOptions = {}): string {
    if (options.cleanupNamespaces) {
      const copy = this.clone();
      copy.cleanupNamespaces(options.cleanupNamespaces === true ? {} : options.cleanupNamespaces);
      return copy.toString({ ...options, cleanupNamespaces: false });
    }
    if (!options.pretty) return this.origin.write(this.cell);
    const request = { options: { indent: options.indent ?? 2 } };
    return decodeUtf8(saving(() => formatBytes(this.origin.reread(this.cell), request)).bytes);
  }

  /**
   * In the document's encoding, with its byte-order mark.
   * @throws FailedDocumentSaving
   */
  toBytes(options?: SaveOptions): Uint8Array {
    const { encoding, legacy } = this.origin;
    const utf8 = encodeUtf8(this.toString(options));
    return saving(() => {
      if (legacy) checkRoundTrip(legacy.bytes, legacy.utf8, encoding);
      return encode(utf8, encoding);
    });
  }

  /**
   * Replaces a file in one step: it holds the old content or the new, whole.
   * @throws FailedDocumentSaving
   */
  save(path: string | URL, options?: SaveOptions): void {
    const bytes = this.toBytes(options);
    saving(() => writeFile(path, bytes));
  }

  /** The stream stays open. */
  async write(stream: Sink, options?: SaveOptions): Promise<void> {
    const bytes = this.toBytes(options);
    if ("write" in stream) {
      return new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
    }
    const writer = stream.getWriter();
    await writer.write(bytes).finally(() => writer.releaseLock());
  }

  /** @internal */
  [INSPECT](): string {
    return `Document ${this.sourceUrl ?? this.root.locationPath}`;
  }
}

function saving<Result>(job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw error instanceof XylemError ? error : new FailedDocumentSaving((error as Error).message, { cause: error });
  }
}
