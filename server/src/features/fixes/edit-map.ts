/** Follows places, and earlier edits, through a set of edits. */
import { textWith } from "../../edit/content";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span, TextBuffer } from "../../syntax/text/text-buffer";
import { spanOf } from "./scene";

export class EditMap {
  /** Where the text of each edit lies afterwards. */
  private readonly results: Span[] = [];

  /** `edits` are in order, and none overlaps another. */
  constructor(readonly edits: readonly TextEdit[]) {
    let shift = 0;
    for (const { start, end, text } of edits) {
      const result = spanOf(start + shift, text);
      this.results.push(result);
      shift = result.end - end;
    }
  }

  /** Where an offset lies afterwards. One in replaced text goes to the start of the replacement. */
  forward(offset: number): number {
    const index = lastStartingBy(this.edits, offset);
    if (index < 0) return offset;
    const [edit, result] = [this.edits[index], this.results[index]];
    return offset < edit.end ? result.start : result.end + offset - edit.end;
  }

  /** The index of the edit that is nearest to an offset of the new text. */
  nearest(offset: number): number {
    const { results } = this;
    const index = Math.max(lastStartingBy(results, offset), 0);
    const next = results.at(index + 1);
    return next && next.start - offset < offset - results[index].end ? index + 1 : index;
  }

  /** The edits that do what these and then `later` do. `between` is the text after these. */
  followedBy(later: readonly TextEdit[], between: TextBuffer): EditMap {
    const { edits, results } = this;
    const joined: TextEdit[] = [];
    let shift = 0;
    for (let own = 0, other = 0; own < edits.length || other < later.length;) {
      const start = Math.min(results.at(own)?.start ?? Infinity, later.at(other)?.start ?? Infinity);
      const [first, shiftBefore] = [other, shift];
      let end = start;
      for (;;) {
        if (own < edits.length && results[own].start <= end) {
          end = Math.max(end, results[own].end);
          shift = results[own].end - edits[own++].end;
        } else if (other < later.length && later[other].start <= end) end = Math.max(end, later[other++].end);
        else break;
      }
      const text = textWith(between, { start, end }, later.slice(first, other));
      joined.push({ start: start - shiftBefore, end: end - shift, text });
    }
    return new EditMap(joined);
  }
}

function lastStartingBy(spans: readonly Span[], offset: number): number {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (spans[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
