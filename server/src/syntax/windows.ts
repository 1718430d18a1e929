/**
 * Reads a document of any size as a series of small trees. Each holds the start tags of the elements that are open,
 * and then the next stretch of the text. It stops at the first syntax error.
 */
import { plainDialect } from "./dialect";
import { decodeChunks } from "./encoding/chunks";
import { NameTable } from "./names";
import type { ParseOptions } from "./parse";
import { byPlace, isSyntaxError, type Place, type Problem } from "./problem";
import { LOOKAHEAD } from "./scan/lexer";
import { isAboutMissingEnd } from "./scan/refusals";
import { Scanner } from "./scan/scanner";
import { bindNamespaces } from "./structure/namespaces";
import { settle } from "./structure/settle";
import { Byte } from "./text/characters";
import { type Span, TextBuffer } from "./text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "./tree/node";
import { ancestorsOf, nodeAt, startTagSpan } from "./tree/spans";
import { Tree } from "./tree/tree";

export interface Window {
  readonly tree: Tree;
  /** The first node that no earlier window has shown, unless one was kept. */
  readonly from: NodeId;
  /** The nodes before this element are final. In the last window it is the count of nodes. */
  readonly to: NodeId;
  /** The text of those nodes, with the end tags among them. */
  readonly span: Span;
  /** What the parser finds there, placed in the document. With a syntax error, no window follows. */
  readonly problems: readonly Problem[];
  /** Where a place of this window is in the document's UTF-8, not counting a byte-order mark. */
  readonly locate: <T extends Place>(place: T) => T;
}

export interface WindowOptions extends ParseOptions {
  /** Overrides the declaration. */
  readonly encoding?: string;
}

/** `keep` asks for the next window to have all of this one's nodes, under the same numbers. */
export type Visit = (window: Window) => "go on" | "keep" | "give up";

/** Where a piece of the window's text comes from. */
interface Piece {
  readonly local: number;
  readonly offset: number;
}

/** Returns false if a visit gave up, or the document has no root. */
export function readWindows(chunks: Iterator<Uint8Array>, options: WindowOptions, visit: Visit): boolean {
  return new WindowReader(chunks, options).run(visit);
}

class WindowReader {
  private readonly names = new NameTable();
  private dialect = plainDialect();
  private readonly text = new TextBuffer("");
  private readonly chunks: Iterator<Uint8Array>;
  private readonly decodingProblems: Problem[] = [];
  private tree: Tree | undefined;
  private problems: Problem[] = [];
  /** Read, but not yet in the window. */
  private rest: Uint8Array = new Uint8Array(0);
  private pieces: Piece[] = [{ local: 0, offset: 0 }];
  private from: NodeId = DOCUMENT + 1;
  private hasProlog = true;
  private isLast = false;

  constructor(
    chunks: Iterator<Uint8Array>,
    private readonly options: WindowOptions,
  ) {
    this.chunks = decodeChunks(chunks, options.encoding, this.decodingProblems);
  }

  run(visit: Visit): boolean {
    // A window that cannot be left behind doubles, which keeps the scanning linear.
    for (let wanted = 1; ;) {
      this.fill(wanted);
      const to = this.scan();
      const window = to === NONE ? undefined : this.windowUpTo(to);
      const isFaulty = window?.problems.some(isSyntaxError);
      if (this.isLast && !isFaulty && this.tree!.root === NONE) return false;
      const answer = window ? visit(window) : "keep";
      if (answer === "give up" || this.isLast || isFaulty) return answer !== "give up";
      wanted = answer === "keep" ? this.text.length : 1;
      if (answer === "go on") this.slide(this.tree!, to);
    }
  }

  private windowUpTo(to: NodeId): Window {
    const { from, pieces, decodingProblems } = this;
    const tree = this.tree!;
    const locate = <T extends Place>(place: T): T => {
      if (place.file) return place;
      const start = this.offsetOf(place.start);
      return { ...place, start, end: start + place.end - place.start };
    };
    const span = { start: pieces[pieces.length - 1].local, end: to < tree.count ? tree.starts[to] : this.text.length };
    const own = this.problems
      .filter(({ file, start }) => file || start < span.end || to === tree.count)
      .map((problem) => ({ ...locate(problem), ...(problem.related && { related: problem.related.map(locate) }) }));
    // Decoding stops at its error, so the text that seems to end there has no errors of its own.
    const problems = !this.isLast
      ? own
      : decodingProblems.some(isSyntaxError)
        ? decodingProblems
        : own.concat(decodingProblems);
    return { tree, from, to, span, problems, locate };
  }

  /** Adds text up to a `<` that starts no CDATA section, so that no tag or run of text is cut. */
  private fill(wanted: number): void {
    const { text } = this;
    const least = text.length + wanted;
    text.append(this.rest);
    for (let searched = least; ;) {
      const next = this.chunks.next();
      this.isLast = next.done === true;
      if (next.done) return;
      text.append(next.value);
      if (this.decodingProblems.some(isSyntaxError)) continue;
      const { bytes } = text;
      let cut = text.length - 2;
      while (cut >= searched && (bytes[cut] !== Byte.Less || bytes[cut + 1] === Byte.Bang)) cut--;
      if (cut >= searched) {
        this.rest = bytes.slice(cut, text.length);
        return text.replace(cut, text.length, new Uint8Array(0));
      }
      searched = Math.max(searched, text.length - 1);
    }
  }

  /** Returns where the final nodes end, or `NONE` if more text is needed. */
  private scan(end = this.text.length): NodeId {
    if (this.hasProlog) this.dialect = plainDialect(this.options);
    const tree = new Tree(this.text, this.names, this.dialect, this.options.uri, 1);
    if (this.tree) tree.reuse(this.tree);
    this.tree = tree;
    const scanner = new Scanner(tree);
    if (this.hasProlog) scanner.scanProlog(this.options);
    if (!this.isLast && scanner.at >= scanner.end && !scanner.isCutShort) return NONE;
    const contentStart = scanner.at;
    scanner.scanUntil(end);
    const { builder } = scanner;
    const firstError = scanner.problems.find(({ problem }) => isSyntaxError(problem));
    if (firstError && !this.isLast && end === this.text.length) {
      const { token, problem } = firstError;
      // More text may end the token, or change how its error is told.
      const isLiteral = problem.code === "unclosed-value" && token < scanner.prologEnd;
      if (isLiteral || /^unclosed-(comment|cdata|instruction)$/.test(problem.code) || token + LOOKAHEAD > end) {
        return token > contentStart ? this.scan(token) : NONE;
      }
    }
    const isPaired = builder.loose.length === 0 && !this.isLast;
    for (const element of [DOCUMENT, ...builder.open]) tree.sizes[element] = tree.count - element;
    const structural = isPaired && !hasStrayTop(tree) ? [] : this.structuralProblems(scanner);
    const found = [...scanner.problems, ...bindNamespaces(tree, DOCUMENT + 1, tree.count)];
    this.problems = structural.concat(found.map(({ problem }) => problem)).sort(byPlace);
    const error = this.problems.find(isSyntaxError);
    if (error) this.problems = [error];
    return error || this.isLast ? tree.count : isPaired ? this.stopIn(tree) : NONE;
  }

  /** An element that is open at the end of the window may still be closed. */
  private structuralProblems({ builder, tree, isCutShort }: Scanner): Problem[] {
    const open = new Set(this.isLast ? [] : builder.open);
    builder.loosenOpenElements();
    const { problems } = settle(tree, builder.loose, "document");
    return problems.filter((problem) => {
      const element = nodeAt(tree, problem.start);
      const mayEnd = !this.isLast && (open.has(element) || tree.after(element) === tree.count);
      return !((mayEnd || isCutShort) && isAboutMissingEnd(problem));
    });
  }

  /** The last element, or one around it that starts late in the window: a record is better not cut in two. */
  private stopIn(tree: Tree): NodeId {
    let stop = tree.count - 1;
    while (stop > DOCUMENT && (tree.kind(stop) !== Kind.Element || tree.has(stop, Flag.Derived))) stop--;
    if (stop <= this.from || stop === tree.root) return NONE;
    for (let outer = tree.parent(stop); outer > Math.max(this.from, tree.root); outer = tree.parent(outer)) {
      if (tree.starts[outer] > this.text.length / 2) stop = outer;
    }
    return stop;
  }

  private slide(tree: Tree, stop: NodeId): void {
    const ancestors = ancestorsOf(tree, stop).reverse();
    const tags = ancestors.map((element) => startTagSpan(tree, element));
    const pieces: Piece[] = [];
    let local = 0;
    for (const { start, end } of tags) {
      pieces.push({ local, offset: this.offsetOf(start) });
      this.text.bytes.copyWithin(local, start, end);
      local += end - start;
    }
    this.pieces = [...pieces, { local, offset: this.offsetOf(tree.starts[stop]) }];
    this.text.replace(local, tree.starts[stop], new Uint8Array(0));
    this.from = ancestors.reduce((count, element) => count + tree.afterAttributes(element) - element, DOCUMENT + 1);
    this.hasProlog = false;
  }

  private offsetOf(local: number): number {
    let index = this.pieces.length - 1;
    while (this.pieces[index].local > local) index--;
    return this.pieces[index].offset + local - this.pieces[index].local;
  }
}

function hasStrayTop(tree: Tree): boolean {
  for (let node = DOCUMENT + 1, { root } = tree; node < tree.count; node = tree.after(node)) {
    const kind = tree.kind(node);
    const isContent = kind === Kind.Element || kind === Kind.Text || kind === Kind.EmptyText;
    if (isContent && node !== root && !tree.has(node, Flag.Blank)) return true;
  }
  return false;
}
