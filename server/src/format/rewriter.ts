import { Byte } from "../syntax/text/characters";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";
import { Flag, Kind } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";

/** Takes edits in the order of the text. */
export interface EditSink {
  replace(start: number, end: number, text: string): void;
}

const SWITCH = /^\s*@formatter:(off|on)(?!\S)/;

/** Stands between the layout and its sink: lets through only real changes, in places that may change. */
export class Rewriter {
  /** Every change starts at or after `from`, and ends before `to`. */
  readonly from: number;
  readonly to: number;
  private readonly text: TextBuffer;
  private readonly switchedOff: readonly Span[];
  private nextOff = 0;

  constructor(
    tree: Tree,
    private readonly sink: EditSink,
    range: Span = { start: 0, end: tree.text.length },
  ) {
    const text = (this.text = tree.text);
    const lineStart = text.blankLineStart(range.start);
    this.from = lineStart < 0 ? range.start : lineStart;
    this.to = range.end < text.length ? range.end : text.length + 1;
    this.switchedOff = switchedOffSpans(tree);
  }

  /** Whether all of a span may change. Spans must be asked about in order. */
  allows(start: number, end: number): boolean {
    if (start < this.from || end >= this.to) return false;
    const { switchedOff } = this;
    while (this.nextOff < switchedOff.length && switchedOff[this.nextOff].end < start) this.nextOff++;
    return this.nextOff === switchedOff.length || end < switchedOff[this.nextOff].start;
  }

  replace(start: number, end: number, text: string): void {
    if (start < this.from) return this.indentFirstLine(end, text);
    const { bytes } = this.text;
    const most = Math.min(text.length, end - start);
    let same = 0;
    while (same < most && bytes[start + same] === text.charCodeAt(same) && bytes[start + same] < 0x80) same++;
    if ((same === text.length && same === end - start) || !this.allows(start, end)) return;
    // An editor has no position between a CR and its LF.
    if (same > 0 && bytes[start + same - 1] === Byte.Return) same--;
    this.sink.replace(start + same, end, same === 0 ? text : text.slice(same));
  }

  /** Of white space that begins before the range, only the last line can belong to it. */
  private indentFirstLine(end: number, text: string): void {
    const lineStart = end < this.from ? -1 : this.text.blankLineStart(end);
    const lastBreak = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
    if (lineStart >= this.from && lastBreak >= 0) this.replace(lineStart, end, text.slice(lastBreak + 1));
  }
}

/** From each `@formatter:off` comment to the next `@formatter:on`, or else to the end. */
function switchedOffSpans(tree: Tree): Span[] {
  const kinds = tree.kinds.subarray(0, tree.count);
  const spans: Span[] = [];
  let start = -1;
  for (let node = kinds.indexOf(Kind.Comment); node >= 0; node = kinds.indexOf(Kind.Comment, node + 1)) {
    const word = tree.has(node, Flag.Derived) ? undefined : SWITCH.exec(tree.value(node))?.[1];
    if (word === "off" && start < 0) {
      start = tree.starts[node] + tree.lengths[node];
    } else if (word === "on" && start >= 0) {
      spans.push({ start, end: tree.starts[node] });
      start = -1;
    }
  }
  if (start >= 0) spans.push({ start, end: tree.text.length });
  return spans;
}
