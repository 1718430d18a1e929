import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { Lines } from "./lines";
import { endOf, endTagStart, hasChildElement, hasLineBreak, isClosingRemark, markupFrom, startTagEnd } from "./markup";
import type { FormatOptions } from "./options";
import type { Rewriter } from "./rewriter";
import { declaredSpace, namesToLeaveAlone } from "./significant-space";
import { TagLayout } from "./tag-layout";

/** Walks a well-formed document and renews the gaps that are layout. */
export class Layout {
  private readonly lines: Lines;
  private readonly tags: TagLayout;
  private readonly leftAlone: readonly boolean[];

  constructor(
    private readonly tree: Tree,
    private readonly rewriter: Rewriter,
    private readonly options: FormatOptions,
    private readonly minify: boolean,
    private readonly isMixed: ((element: NodeId) => boolean) | undefined,
  ) {
    this.lines = new Lines(tree.text, options);
    this.tags = new TagLayout(tree, rewriter, this.lines, options);
    this.leftAlone = namesToLeaveAlone(tree, options.preserveSpace);
  }

  run(): void {
    const { tree, rewriter } = this;
    let gapStart = 0;
    for (let node = DOCUMENT + 1; (node = markupFrom(tree, node, tree.count)) < tree.count; node = tree.after(node)) {
      if (gapStart === 0) rewriter.replace(0, tree.starts[node], "");
      else this.breakLine(gapStart, tree.starts[node], 0);
      if (tree.kinds[node] === Kind.Element) this.layOutRoot(node);
      else if (tree.kinds[node] === Kind.XmlDeclaration) this.tags.declaration(node);
      gapStart = endOf(tree, node);
    }
    const { bytes, length } = tree.text;
    const endsLine = this.options.insertFinalNewline || hasLineBreak(bytes, gapStart, length);
    rewriter.replace(gapStart, length, endsLine ? this.lines.start(gapStart, length, 0) : "");
  }

  private layOutRoot(root: NodeId): void {
    const { tree, tags, rewriter } = this;
    /** For each open element and the document, whether `xml:space="preserve"` holds for its content. */
    const preserving = [false];
    let parent = DOCUMENT;
    let node = root;
    let gapStart: number;
    do {
      const level = preserving.length - 1;
      const inRange = tree.starts[node] < rewriter.to && endOf(tree, node) > rewriter.from;
      const isElement = inRange && tree.kinds[node] === Kind.Element;
      if (isElement && !preserving[level]) tags.startTag(node, level);
      if (isElement && this.holdsOnlyMarkup(node)) {
        const space = declaredSpace(tree, node);
        preserving.push(space === undefined ? preserving[level] : space === "preserve");
        parent = node;
        gapStart = startTagEnd(tree, node);
        node++;
      } else {
        if (isElement && !preserving[level]) tags.endTag(node);
        gapStart = endOf(tree, node);
        node = tree.after(node);
      }

      while (parent !== DOCUMENT && (node = markupFrom(tree, node, tree.after(parent))) === tree.after(parent)) {
        if (!preserving.pop()) this.breakLine(gapStart, endTagStart(tree, parent), preserving.length - 1);
        if (!preserving[preserving.length - 1]) tags.endTag(parent);
        gapStart = endOf(tree, parent);
        parent = tree.parent(parent);
      }
      const childLevel = preserving.length - 1;
      if (parent !== DOCUMENT && !preserving[childLevel]) this.placeChild(node, gapStart, childLevel);
    } while (parent !== DOCUMENT);
  }

  /** An element with no child element holds a value, even if that is blank or has a comment in it. */
  private holdsOnlyMarkup(element: NodeId): boolean {
    const { tree } = this;
    if (tree.has(element, Flag.SelfClosed) || this.leftAlone[tree.nameIds[element]]) return false;
    return hasChildElement(tree, element) && !this.isMixed?.(element);
  }

  private placeChild(child: NodeId, gapStart: number, level: number): void {
    const { tree } = this;
    const gapEnd = tree.starts[child];
    if (!this.minify && isClosingRemark(tree, child) && !hasLineBreak(tree.text.bytes, gapStart, gapEnd)) {
      this.rewriter.replace(gapStart, gapEnd, gapStart === gapEnd ? "" : " ");
    } else {
      this.breakLine(gapStart, gapEnd, level);
    }
  }

  private breakLine(start: number, end: number, level: number): void {
    const text = this.minify ? "" : this.lines.start(start, end, level, this.options.preservedNewlines);
    this.rewriter.replace(start, end, text);
  }
}
