import type { Pieces } from "./pieces";

/** Adds white space between tags. An HTML element comes with its lower-case name, any other node with `""`. */
export interface Layout {
  /** Before an element, a comment or an instruction. */
  beforeMarkup(html: string): void;
  /** Writes a run of text. */
  text(markup: string): void;
  /** After the element's `beforeMarkup`. Nothing is added inside one that is verbatim. */
  open(html: string, isVerbatim: boolean): void;
  /** Before the end tag. */
  close(): void;
}

/** White space inside or beside these shows on the page. */
const INLINE =
  /^(a|abbr|acronym|b|bdo|big|br|button|cite|code|del|dfn|em|font|i|iframe|img|input|ins|kbd|label|map|object|q|s|samp|script|select|small|span|strike|strong|sub|sup|textarea|tt|u|var)$/;

/** The elements of HTML 4 around which a line break is safe. */
const BLOCK =
  /^(address|area|base|blockquote|body|caption|center|col|colgroup|dd|dir|div|dl|dt|fieldset|form|frame|frameset|h[1-6]|head|hr|html|legend|li|link|menu|meta|noframes|noscript|ol|optgroup|option|p|param|pre|style|table|tbody|td|tfoot|th|thead|title|tr|ul)$/;

/** Without a limit, a deep document would be mostly spaces. */
const MAX_INDENT = 30;
const LINE_STARTS = Array.from({ length: MAX_INDENT + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);

interface Indented {
  /** How many fillings there were when it began. */
  readonly mark: number;
  isMixed: boolean;
  hasMarkup: boolean;
}

/** Indents the elements that hold no text, unless an ancestor does. That is known only at the end, so it uses slots. */
export class Indentation implements Layout {
  private readonly elements: Indented[] = [];
  private readonly slots: number[] = [];
  private readonly fillings: string[] = [];

  /** With `replacesBlanks`, white space between elements does not count as text, and gives way. */
  constructor(
    private readonly pieces: Pieces,
    private readonly replacesBlanks: boolean,
  ) {}

  beforeMarkup(html: string): void {
    const parent = this.elements.at(-1);
    if (!parent) return;
    parent.hasMarkup = true;
    parent.isMixed ||= showsSpace(html);
    if (!parent.isMixed) this.startLine();
  }

  text(markup: string): void {
    const parent = this.elements.at(-1);
    if (parent && this.replacesBlanks && /^[ \t\n]*$/.test(markup)) return this.plan(markup, "");
    if (parent) parent.isMixed = true;
    this.pieces.write(markup);
  }

  open(html: string, isVerbatim: boolean): void {
    const isMixed = isVerbatim || showsSpace(html) || this.elements.at(-1)?.isMixed === true;
    this.elements.push({ mark: this.slots.length, isMixed, hasMarkup: false });
  }

  close(): void {
    const { mark, isMixed, hasMarkup } = this.elements.pop()!;
    if (hasMarkup && !isMixed) this.startLine();
    else this.slots.length = this.fillings.length = mark;
    if (this.elements.length > 0) return;
    this.slots.forEach((slot, index) => this.pieces.fill(slot, this.fillings[index]));
    this.slots.length = this.fillings.length = 0;
  }

  private startLine(): void {
    this.plan("", LINE_STARTS[Math.min(this.elements.length, MAX_INDENT)]);
  }

  private plan(text: string, filling: string): void {
    this.slots.push(this.pieces.reserve(text));
    this.fillings.push(filling);
  }
}

function showsSpace(html: string): boolean {
  return html !== "" && (html === "pre" || html === "style" || INLINE.test(html));
}

interface Broken {
  readonly isBlock: boolean;
  readonly allowsBreaks: boolean;
  children: number;
  last: "text" | "block" | "other";
  firstSlot: number | undefined;
}

/** Breaks the lines of HTML where libxml2 does: at the tags of block elements that no text touches. */
export class HtmlLineBreaks implements Layout {
  private readonly elements: Broken[] = [];

  constructor(private readonly pieces: Pieces) {}

  beforeMarkup(html: string): void {
    const parent = this.elements.at(-1);
    if (!parent?.allowsBreaks) return;
    if (parent.children++ === 0 && parent.isBlock) parent.firstSlot = this.pieces.reserve();
    if (parent.last === "block") this.pieces.write("\n");
    parent.last = BLOCK.test(html) ? "block" : "other";
  }

  text(markup: string): void {
    const parent = this.elements.at(-1);
    if (parent && parent.last !== "text") {
      parent.children++;
      parent.last = "text";
    }
    this.pieces.write(markup);
  }

  open(html: string, isVerbatim: boolean): void {
    const allowsBreaks = !isVerbatim && html !== "p" && html !== "pre";
    this.elements.push({ isBlock: BLOCK.test(html), allowsBreaks, children: 0, last: "other", firstSlot: undefined });
  }

  close(): void {
    const { isBlock, allowsBreaks, children, last, firstSlot } = this.elements.pop()!;
    if (!isBlock || !allowsBreaks || children < 2) return;
    if (firstSlot !== undefined) this.pieces.fill(firstSlot, "\n");
    if (last !== "text") this.pieces.write("\n");
  }
}
