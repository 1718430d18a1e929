/** Decides what was meant by tags that do not pair up, so that one mistake gives one error. */
import { type Problem, syntaxError } from "../problem";
import type { LooseTag } from "../scan/builder";
import type { Span } from "../text/text-buffer";
import { Flag, isInTag, Kind, NONE } from "../tree/node";
import type { Tree } from "../tree/tree";

export interface Pairing {
  /** For an end tag, its start tag. */
  readonly starts: Map<LooseTag, LooseTag>;
  /** Start tags with no end tag, whose elements end where their indentation says. */
  readonly unclosed: LooseTag[];
  /** Start tags with no end tag that need no report of their own. */
  readonly excused: Set<LooseTag>;
  readonly problems: Problem[];
}

class Tally {
  private readonly counts = new Map<number, number>();

  of(tag: LooseTag): number {
    return this.counts.get(tag.spelling) ?? 0;
  }

  add(tag: LooseTag, amount: number): void {
    this.counts.set(tag.spelling, this.of(tag) + amount);
  }
}

export function pairTags(tree: Tree, tags: readonly LooseTag[]): Pairing {
  return new Pairer(tree, tags).run();
}

export function tagNameSpan(tree: Tree, tag: LooseTag): Span {
  const start = tree.text.afterSpace(tag.start + (tag.node === NONE ? "</" : "<").length);
  return { start, end: start + tree.names.all[tag.spelling].bytes.length };
}

class Pairer {
  private readonly result: Pairing = { starts: new Map(), unclosed: [], excused: new Set(), problems: [] };
  private readonly stack: LooseTag[] = [];
  private readonly open = new Tally();
  /** By name, the end tags still to come less the start tags still to come. */
  private readonly ahead = new Tally();
  private index = 0;

  constructor(
    private readonly tree: Tree,
    private readonly tags: readonly LooseTag[],
  ) {}

  run(): Pairing {
    const { tags } = this;
    for (const tag of tags) this.ahead.add(tag, tag.node === NONE ? 1 : -1);
    for (; this.index < tags.length; this.index++) {
      const tag = tags[this.index];
      this.ahead.add(tag, tag.node === NONE ? -1 : 1);
      if (tag.node === NONE) this.placeEndTag(tag);
      else {
        this.stack.push(tag);
        this.open.add(tag, 1);
      }
    }
    this.finish();
    return this.result;
  }

  private placeEndTag(tag: LooseTag): void {
    // An open element of this name needs it, unless there are enough end tags to come.
    const isNeeded = (): boolean => this.open.of(tag) > 0 && this.ahead.of(tag) < this.open.of(tag);
    // A tag that is being typed takes no end tag from the elements around it.
    for (let top = this.stack.at(-1); top?.broken; top = this.stack.at(-1)) {
      const rivals = this.open.of(tag) - (top.spelling === tag.spelling ? 1 : 0);
      if (rivals === 0 || this.ahead.of(tag) >= rivals) break;
      this.result.unclosed.push(this.pop());
    }
    const top = this.stack.at(-1);
    const next = this.tags.at(this.index + 1);
    if (!top) this.reportStray(tag);
    else if (top.spelling === tag.spelling) this.pair(tag);
    else if (this.stack.at(-2)?.spelling === tag.spelling && isEndOf(next, top) && this.hasOwnEndTag(top)) {
      this.pairOverlap(tag, top, next);
    } else if (isNeeded() || (this.open.of(tag) > 0 && this.alignsWithAncestor(tag))) {
      while (this.stack.at(-1)!.spelling !== tag.spelling) this.result.unclosed.push(this.pop());
      this.pair(tag);
    } else if (this.hasOwnEndTag(top)) this.reportStray(tag);
    else {
      if (!tag.broken && !top.broken) {
        const message = `</${this.nameOf(tag)}> does not match <${this.nameOf(top)}>. Expected </${this.nameOf(top)}>.`;
        this.report("mismatched-tag", message, tag, top);
      }
      this.pair(tag);
    }
  }

  /** `<b><i></b></i>`: the inner element ends with the outer, and its own end tag is passed over. */
  private pairOverlap(tag: LooseTag, inner: LooseTag, late: LooseTag): void {
    const message = `Elements cannot overlap: </${this.nameOf(inner)}> must come before </${this.nameOf(tag)}>.`;
    this.report("overlapping-tags", message, tag, inner);
    this.result.excused.add(this.pop());
    this.pair(tag);
    this.ahead.add(late, -1);
    this.index++;
  }

  /** Whether an end tag for the innermost element is still to come. The very next tag is the best witness. */
  private hasOwnEndTag(top: LooseTag): boolean {
    const next = this.tags.at(this.index + 1);
    const parent = this.stack.at(-2);
    if (parent?.spelling !== top.spelling) {
      if (isEndOf(next, top)) return true;
      if (parent && isEndOf(next, parent)) return false;
    }
    return this.ahead.of(top) >= this.open.of(top);
  }

  private alignsWithAncestor(tag: LooseTag): boolean {
    const { text } = this.tree;
    const parent = this.stack.at(-2);
    const indentation = text.indentationAt(tag.start);
    if (indentation < 0 || parent?.spelling !== tag.spelling) return false;
    return (
      indentation === text.indentationAt(parent.start) && indentation !== text.indentationAt(this.stack.at(-1)!.start)
    );
  }

  /** Elements still open at the end of the text. Several mean that it is cut off, which is one mistake. */
  private finish(): void {
    const { stack, result, tree } = this;
    const last = stack.at(-1);
    const finished = stack.filter((tag) => !tag.broken);
    if (last && last.broken && tree.text.afterSpace(last.end) === tree.text.length) {
      for (const tag of stack) result.excused.add(tag);
    } else if (finished.length > 1 && !lacksSlash(tree, stack.at(-2)!, last!)) {
      const innermost = finished.at(-1)!;
      const around = finished.length === 2 ? "the element" : `the ${finished.length - 1} elements`;
      const message = `The text ends before <${this.nameOf(innermost)}> and ${around} around it are closed.`;
      this.report("unclosed-element", message, innermost);
      for (const tag of stack) result.excused.add(tag);
    } else for (const tag of stack) result.unclosed.push(tag);
  }

  private pair(tag: LooseTag): void {
    this.result.starts.set(tag, this.pop());
  }

  private pop(): LooseTag {
    const tag = this.stack.pop()!;
    this.open.add(tag, -1);
    return tag;
  }

  private reportStray(tag: LooseTag): void {
    if (!tag.broken) this.report("stray-end-tag", `</${this.nameOf(tag)}> has no start tag.`, tag);
  }

  private report(code: string, message: string, tag: LooseTag, start?: LooseTag): void {
    const related = start && { ...tagNameSpan(this.tree, start), message: `<${this.nameOf(start)}> starts here.` };
    this.result.problems.push(syntaxError(code, message, tagNameSpan(this.tree, tag), related));
  }

  private nameOf(tag: LooseTag): string {
    return this.tree.names.all[tag.spelling].qualified;
  }
}

function isEndOf(tag: LooseTag | undefined, start: LooseTag): tag is LooseTag {
  return tag?.node === NONE && tag.spelling === start.spelling;
}

/** Whether the second of two unclosed start tags was meant to end the first: `<a>text<a>`. */
export function lacksSlash(tree: Tree, first: LooseTag, second: LooseTag): boolean {
  if (first.spelling !== second.spelling || first.broken || second.broken) return false;
  const next = second.node + 1;
  if (next === tree.count || tree.starts[next] > second.end) return true;
  if (isInTag(tree.kind(next))) return false;
  if (tree.has(next, Flag.Blank) || tree.kind(next) === Kind.Element) return true;
  return continuesSentence(tree, second) && !continuesSentence(tree, first);
}

/** A space or punctuation follows the end of a phrase, as in `<b>x<b>, y`, and seldom its start, as in `<li>x<li>y`. */
function continuesSentence({ text }: Tree, tag: LooseTag): boolean {
  return /[\s.,;:!?)]/.test(String.fromCharCode(Math.min(text.bytes[tag.end], 0x7f)));
}
