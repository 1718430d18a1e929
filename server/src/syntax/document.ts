import { decodeResource, type FileEncoding, UTF8 } from "./encoding/decode";
import type { EntityOptions } from "./entities";
import type { Resource } from "./loader";
import { type Parsed, type ParseOptions, parseText } from "./parse";
import { byPlace, isSyntaxError, type Problem, syntaxError } from "./problem";
import { reparse, type TreeChange } from "./reparse";
import { ENTITY_LIMIT, isAboutMissingEnd } from "./scan/refusals";
import { UNDECLARED_PREFIX } from "./structure/namespaces";
import type { Shape } from "./structure/settle";
import { TextBuffer } from "./text/text-buffer";
import { encodeUtf8 } from "./text/utf8";
import { NONE } from "./tree/node";
import type { Tree } from "./tree/tree";

export type { ParseOptions, TreeChange };

/** Parses text, or its UTF-8. It never throws: what is wrong is in `problems`. */
export function parse(text: string | Uint8Array, options: ParseOptions = {}): XmlDocument {
  return new XmlDocument(new TextBuffer(text), "document", options);
}

/** Parses what an element may hold: text and any number of elements. */
export function parseFragment(text: string | Uint8Array, options: ParseOptions = {}): XmlDocument {
  return new XmlDocument(new TextBuffer(text), "fragment", options);
}

/** Decodes a file by its byte-order mark and declaration, or as `encoding`, and parses it. */
export function readDocument(resource: Resource, options: EntityOptions & { encoding?: string } = {}): XmlDocument {
  const { utf8, encoding, problems } = decodeResource(resource, options.encoding);
  return new XmlDocument(new TextBuffer(utf8), "document", { ...options, uri: resource.uri }, encoding, problems);
}

/** A text with its tree and its problems, which follow each edit. */
export class XmlDocument {
  /** Told of each edit: with the nodes that it changed, or with nothing when `tree` is a new one. */
  readonly listeners = new Set<(change: TreeChange | undefined) => void>();
  private parsed: Parsed;
  private merged: readonly Problem[] | undefined;

  constructor(
    readonly text: TextBuffer,
    private readonly shape: Shape,
    private readonly options: ParseOptions,
    readonly encoding: FileEncoding = UTF8,
    private decodingProblems: readonly Problem[] = [],
  ) {
    this.parsed = parseText(text, shape, options);
  }

  /** An edit may replace it. */
  get tree(): Tree {
    return this.parsed.tree;
  }

  /** In the order of the text; those of other files, such as the DTD, come first. */
  get problems(): readonly Problem[] {
    return (this.merged ??= this.mergeProblems());
  }

  get isWellFormed(): boolean {
    return !this.problems.some(isSyntaxError);
  }

  /** Replaces the bytes in `[start, end)`. */
  edit(start: number, end: number, text: string): void {
    this.decodingProblems = [];
    this.follow(reparse(this.parsed, start, end, encodeUtf8(text)));
  }

  /** Parses afresh, as is due when a file that the document pulls in has changed. */
  reload(): void {
    this.follow(undefined);
  }

  private follow(change: TreeChange | undefined): void {
    if (!change) {
      const { revision } = this.tree;
      this.parsed = parseText(this.text, this.shape, this.options);
      this.tree.revision = revision + 1;
    }
    this.merged = undefined;
    for (const listener of this.listeners) listener(change);
  }

  private mergeProblems(): Problem[] {
    const { lexicalProblems, namespaceProblems, structure, isCutShort } = this.parsed;
    // What follows from wrongly decoded bytes says nothing about the document.
    if (this.decodingProblems.some(isSyntaxError)) return [...this.decodingProblems];
    // One declaration mends every use of a prefix, and one limit is passed once.
    const told = new Set<string>();
    const isNew = ({ code, message }: Problem): boolean =>
      (code !== UNDECLARED_PREFIX && code !== ENTITY_LIMIT) || told.size < told.add(message).size;
    const found = [...lexicalProblems, ...namespaceProblems].map(({ problem }) => problem).filter(isNew);
    const structural = structure.problems.filter((problem) => !(isCutShort && isAboutMissingEnd(problem)));
    const problems = found.concat(structural, this.decodingProblems);
    if (this.shape === "document" && this.tree.root === NONE && !problems.some(isSyntaxError)) {
      const { length } = this.text;
      const message = length === 0 ? "The file is empty. XML needs a root element." : "There is no root element.";
      problems.push(syntaxError("no-root", message, { start: length, end: length }));
    }
    return [...problems.filter(({ file }) => file), ...problems.filter(({ file }) => !file).sort(byPlace)];
  }
}
