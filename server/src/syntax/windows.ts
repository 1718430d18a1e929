/**
 * Reads a document of any size as a series of small trees. Each holds the start tags of the elements that are open,
 * and then the next stretch of the text. It is for sound UTF-8 only: at anything that would need a message it gives
 * up, and the caller parses the whole document.
 */
import { plainDialect } from "./dialect";
import { BYTE_ORDER_MARKS, declaredEncoding, evidentEncoding, unicodeWidth } from "./encoding/detect";
import { NameTable } from "./names";
import type { ParseOptions } from "./parse";
import { Scanner } from "./scan/scanner";
import { bindNamespaces } from "./structure/namespaces";
import { settle } from "./structure/settle";
import { Byte } from "./text/characters";
import { TextBuffer } from "./text/text-buffer";
import { firstInvalidUtf8 } from "./text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "./tree/node";
import { startTagSpan } from "./tree/spans";
import { Tree } from "./tree/tree";

export interface Window {
  readonly tree: Tree;
  /** The first node that no earlier window has shown, unless one was kept. */
  readonly from: NodeId;
  /** The nodes before this element are final. In the last window it is the count of nodes. */
  readonly to: NodeId;
  /** Where a byte of this window is in the document, not counting a byte-order mark. */
  offsetOf(local: number): number;
}

/** `keep` asks for the next window to have all of this one's nodes, under the same numbers. */
export type Visit = (window: Window) => "go on" | "keep" | "give up";

/** Where a piece of the window's text comes from. */
interface Piece {
  readonly local: number;
  readonly offset: number;
}

/** Returns whether the document was read to its end and is well-formed. */
export function readWindows(chunks: Iterator<Uint8Array>, options: ParseOptions, visit: Visit): boolean {
  return new WindowReader(chunks, options).run(visit);
}

class WindowReader {
  private readonly names = new NameTable();
  private dialect = plainDialect();
  private readonly text = new TextBuffer("");
  private tree: Tree | undefined;
  /** Read, but not yet in the window. */
  private rest: Uint8Array = new Uint8Array(0);
  private pieces: Piece[] = [{ local: 0, offset: 0 }];
  private from: NodeId = DOCUMENT + 1;
  private hasProlog = true;
  private isLast = false;

  constructor(
    private readonly chunks: Iterator<Uint8Array>,
    private readonly options: ParseOptions,
  ) {}

  run(visit: Visit): boolean {
    if (!this.skipByteOrderMark()) return false;
    // A window that cannot be left behind doubles, which keeps the scanning linear.
    for (let wanted = 1; this.fill(wanted);) {
      const to = this.scan();
      if (to === undefined) return false;
      const tree = this.tree!;
      const offsetOf = this.offsetOf.bind(this);
      const answer = to === NONE ? "keep" : visit({ tree, from: this.from, to, offsetOf });
      if (answer === "give up" || this.isLast) return answer !== "give up";
      wanted = answer === "keep" ? this.text.length : 1;
      if (answer === "go on") this.slide(tree, to);
    }
    return false;
  }

  private skipByteOrderMark(): boolean {
    while (this.rest.length < 1024 && this.read()) continue;
    const evident = evidentEncoding(this.rest);
    if (evident?.name === "UTF-8") this.rest = this.rest.subarray(BYTE_ORDER_MARKS.get("UTF-8")!.length);
    return [evident, declaredEncoding(this.rest)].every((encoding) => !encoding || unicodeWidth(encoding.name) === 8);
  }

  private read(): boolean {
    const next = this.chunks.next();
    if (next.done) return false;
    const joined = new Uint8Array(this.rest.length + next.value.length);
    joined.set(this.rest);
    joined.set(next.value, this.rest.length);
    this.rest = joined;
    return true;
  }

  /** Adds text up to a `<` that starts no CDATA section, so that no tag or run of text is cut. */
  private fill(wanted: number): boolean {
    const { text } = this;
    const old = text.length;
    let cut = 0;
    while (!this.isLast && (cut <= 0 || text.length - old < wanted)) {
      this.isLast = !this.read();
      const { rest } = this;
      cut = this.isLast ? rest.length : rest.lastIndexOf(Byte.Less, -2);
      while (!this.isLast && cut > 0 && rest[cut + 1] === Byte.Bang) cut = rest.lastIndexOf(Byte.Less, cut - 1);
      // Text with no tag in it goes in as it comes, but for the bytes that may start one.
      const taken = cut > 0 || this.isLast ? cut : Math.max(rest.length - 1, 0);
      text.reserve(text.length + taken);
      text.replace(text.length, text.length, rest.subarray(0, taken));
      this.rest = rest.subarray(taken);
    }
    return firstInvalidUtf8(text.content.subarray(old)) < 0;
  }

  /** Returns where the final nodes end; `NONE` if more text is needed, and nothing if the text is faulty. */
  private scan(end = this.text.length): NodeId | undefined {
    if (this.hasProlog) this.dialect = plainDialect();
    const tree = new Tree(this.text, this.names, this.dialect, this.options.uri, 1);
    if (this.tree) tree.reuse(this.tree);
    this.tree = tree;
    const scanner = new Scanner(tree);
    if (this.hasProlog) scanner.scanProlog(this.options);
    const isPrologCut = !this.isLast && scanner.at >= scanner.end;
    scanner.scanUntil(end);
    const { builder, problems } = scanner;
    if (isPrologCut) return NONE;
    if (problems.length > 0) {
      const [{ token, problem }] = problems;
      if (this.isLast || !/^unclosed-(comment|cdata|instruction)$/.test(problem.code)) return undefined;
      return token < end && token > scanner.prologEnd ? this.scan(token) : NONE;
    }
    if (builder.loose.length > 0 || (this.isLast && builder.open.length > 0)) return undefined;
    for (const element of [DOCUMENT, ...builder.open]) tree.sizes[element] = tree.count - element;
    if (bindNamespaces(tree, DOCUMENT + 1, tree.count).length > 0) return undefined;
    if (this.isLast)
      return tree.root !== NONE && settle(tree, [], "document").problems.length === 0 ? tree.count : undefined;
    return hasStrayTop(tree) ? undefined : this.stopIn(tree);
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
    const ancestors: NodeId[] = [];
    for (let element = tree.parent(stop); element > DOCUMENT; element = tree.parent(element)) ancestors.push(element);
    const tags = ancestors.reverse().map((element) => startTagSpan(tree, element));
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
