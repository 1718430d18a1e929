import { Byte, isLineBreak, isQuote } from "../syntax/text/characters";
import { Flag, isInTag, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import type { Lines } from "./lines";
import { endOf, endTagStart, findLineBreak, hasLineBreak, nameLength, startTagEnd } from "./markup";
import type { FormatOptions, SplitMode } from "./options";
import type { Rewriter } from "./rewriter";

interface SplitRule {
  /** Where lines break, besides before an attribute that does not fit. */
  readonly breaks: "as-typed" | "nowhere" | "after-first" | "before-all";
  /** Whether further lines start below the first attribute. */
  readonly aligned: boolean;
}

const SPLIT_RULES: Record<SplitMode, SplitRule> = {
  preserve: { breaks: "as-typed", aligned: false },
  "preserve-aligned": { breaks: "as-typed", aligned: true },
  auto: { breaks: "nowhere", aligned: false },
  "aligned-multiple": { breaks: "nowhere", aligned: true },
  force: { breaks: "after-first", aligned: false },
  "force-aligned": { breaks: "after-first", aligned: true },
  "force-expand-multiline": { breaks: "before-all", aligned: false },
};

const QUOTES = { preserve: undefined, double: '"', single: "'" };

/** Beyond ASCII, a byte could belong to one of XML 1.1's line ends. */
function isPlainNameByte(byte: number): boolean {
  return byte > Byte.Space && byte < 0x80;
}

/** Lays out the inside of tags. */
export class TagLayout {
  private readonly bytes: Uint8Array;
  private readonly rule: SplitRule;
  private readonly keepsBreaks: boolean;
  private readonly breaksBeforeBracket: boolean;
  private readonly attributeLevels: number;
  private readonly quote: string | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly rewriter: Rewriter,
    private readonly lines: Lines,
    private readonly options: FormatOptions,
  ) {
    this.bytes = tree.text.bytes;
    this.rule = SPLIT_RULES[options.splitAttributes];
    const asTyped = this.rule.breaks === "as-typed";
    this.keepsBreaks = asTyped && options.preserveAttributeLineBreaks;
    this.breaksBeforeBracket = !asTyped && options.closingBracketNewLine;
    this.attributeLevels = asTyped ? 1 : options.splitAttributesIndentSize;
    this.quote = QUOTES[options.quoteStyle];
  }

  /** Lays out the start tag of an element that begins a line at `level`. */
  startTag(element: NodeId, level: number): void {
    const { tree, bytes, options } = this;
    const nameEnd = tree.starts[element] + 1 + nameLength(tree, element);
    if (bytes[nameEnd] === Byte.Greater && options.emptyElements !== "collapse") return;

    const tagEnd = startTagEnd(tree, element);
    const wasSelfClosed = tree.has(element, Flag.SelfClosed);
    const bracket = tagEnd - (wasSelfClosed ? 2 : 1);
    const last = this.lastAttribute(element);
    const gapStart = last === element ? nameEnd : endOf(tree, last);
    const selfCloses = wasSelfClosed ? options.emptyElements !== "expand" : this.collapses(element, tagEnd);
    const { spaceBeforeEmptyCloseTag: spacing } = options;
    let gap = selfCloses && (spacing === "preserve" ? gapStart < bracket : spacing) ? " " : "";

    if (last !== element) {
      const keepsBreak = this.keepsBreaks && hasLineBreak(bytes, gapStart, bracket);
      const bracketWidth = keepsBreak ? 0 : gap.length + (selfCloses ? 2 : 1);
      const isSplit = this.attributes(element, last, level, bracketWidth);
      if (keepsBreak) gap = this.lines.start(gapStart, bracket, level);
      else if (isSplit && this.breaksBeforeBracket) gap = this.attributeLine(element, level, gapStart, bracket);
    }
    this.rewriter.replace(gapStart, bracket, gap);
    if (selfCloses === wasSelfClosed) return;
    this.rewriter.replace(bracket, endOf(tree, element) - 1, selfCloses ? "/" : `></${tree.name(element).qualified}`);
  }

  endTag(element: NodeId): void {
    const { tree } = this;
    if (isPlainNameByte(this.bytes[endOf(tree, element) - 2]) || tree.has(element, Flag.SelfClosed)) return;
    const nameEnd = endTagStart(tree, element) + 2 + nameLength(tree, element);
    if (this.bytes[nameEnd] === Byte.Greater || this.collapses(element, startTagEnd(tree, element))) return;
    this.rewriter.replace(nameEnd, endOf(tree, element) - 1, "");
  }

  /** The XML declaration changes only its quotes. */
  declaration(node: NodeId): void {
    const { bytes } = this;
    for (let at = this.tree.starts[node], end = endOf(this.tree, node); at < end; at++) {
      if (!isQuote(bytes[at])) continue;
      const close = bytes.indexOf(bytes[at], at + 1);
      this.requote(at, close);
      at = close;
    }
  }

  private collapses(element: NodeId, tagEnd: number): boolean {
    return this.options.emptyElements === "collapse" && tagEnd === endTagStart(this.tree, element);
  }

  /** The last attribute that is typed in the tag, or else the element. */
  private lastAttribute(element: NodeId): NodeId {
    const { tree } = this;
    let last = element;
    for (let node = element + 1; node < tree.count && isInTag(tree.kinds[node]); node++) {
      if (!tree.has(node, Flag.Derived)) last = node;
    }
    return last;
  }

  /** Places the attributes, and tells whether any of them starts a line. */
  private attributes(element: NodeId, last: NodeId, level: number, bracketWidth: number): boolean {
    const { tree, bytes } = this;
    const { maxLineWidth } = this.options;
    const { breaks } = this.rule;
    let gapStart = tree.starts[element] + 1 + nameLength(tree, element);
    let column = this.lines.width(level) + 1 + tree.name(element).qualified.length;
    let isFirst = true;
    let isSplit = false;
    for (let node = element + 1; node <= last; node++) {
      if (tree.has(node, Flag.Derived)) continue;
      const start = tree.starts[node];
      let open = start + nameLength(tree, node);
      while (!isQuote(bytes[open])) open++;
      const end = endOf(tree, node);
      const width = maxLineWidth > 0 ? this.firstLineWidth(node, open) : 0;

      let startsLine: boolean = this.keepsBreaks && hasLineBreak(bytes, gapStart, start);
      if (isFirst) startsLine ||= breaks === "before-all" && node !== last;
      else if (breaks === "after-first" || breaks === "before-all") startsLine = true;
      else if (maxLineWidth > 0) {
        const bracketFollows: boolean = node === last && !(isSplit && this.breaksBeforeBracket);
        startsLine ||= column + 1 + width + (bracketFollows ? bracketWidth : 0) > maxLineWidth;
      }

      this.rewriter.replace(gapStart, start, startsLine ? this.attributeLine(element, level, gapStart, start) : " ");
      this.rewriter.replace(start + nameLength(tree, node), open, "=");
      this.requote(open, end - 1);
      if (maxLineWidth > 0) {
        column =
          this.lastLineWidth(open, end) ?? (startsLine ? this.attributeColumn(element, level) : column + 1) + width;
      }
      gapStart = end;
      isFirst = false;
      isSplit ||= startsLine;
    }
    return isSplit;
  }

  /** The white space that starts a further line of the tag. Alignment is in spaces, also after tabs. */
  private attributeLine(element: NodeId, level: number, gapStart: number, gapEnd: number): string {
    if (!this.rule.aligned) return this.lines.start(gapStart, gapEnd, level + this.attributeLevels);
    return this.lines.start(gapStart, gapEnd, level) + " ".repeat(this.alignment(element));
  }

  private attributeColumn(element: NodeId, level: number): number {
    if (!this.rule.aligned) return this.lines.width(level + this.attributeLevels);
    return this.lines.width(level) + this.alignment(element);
  }

  private alignment(element: NodeId): number {
    return "< ".length + this.tree.name(element).qualified.length;
  }

  private firstLineWidth(attribute: NodeId, open: number): number {
    const lineEnd = findLineBreak(this.bytes, open, endOf(this.tree, attribute));
    return this.tree.name(attribute).qualified.length + "=".length + this.countCharacters(open, lineEnd);
  }

  /** The width of a value's last line, if it has several. */
  private lastLineWidth(start: number, end: number): number | undefined {
    let at = end;
    while (at > start && !isLineBreak(this.bytes[at - 1])) at--;
    return at > start ? this.countCharacters(at, end) : undefined;
  }

  private countCharacters(start: number, end: number): number {
    let count = 0;
    for (let at = start; at < end; at++) if ((this.bytes[at] & 0xc0) !== 0x80) count++;
    return count;
  }

  private requote(open: number, close: number): void {
    const { quote, rewriter } = this;
    if (quote === undefined || this.bytes.subarray(open, close).includes(quote.charCodeAt(0))) return;
    if (!rewriter.allows(open, close + 1)) return;
    rewriter.replace(open, open + 1, quote);
    rewriter.replace(close, close + 1, quote);
  }
}
