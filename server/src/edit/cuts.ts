/** Turns pieces to cut out or put in into edits that leave the text around them meaning what it did. */
import { findLineBreak, hasLineBreak, isBlank } from "../format/markup";
import { Byte, isLineBreak, isSpace } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";
import { codePointAt } from "../syntax/text/utf8";
import type { NodeId } from "../syntax/tree/node";
import { nodeSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

export interface Cut extends TextEdit {
  /** The white space around it is layout, so a line that is left blank goes too. */
  readonly takesLine?: boolean;
}

const NEXT_LINE = 0x85;

export function cutOf({ start, end }: Span, takesLine: boolean): Cut {
  return { start, end, text: "", takesLine };
}

/** An attribute takes the space before it; or the space after it, where another one moves up to start its line. */
export function attributeCuts(tree: Tree, attributes: readonly NodeId[]): Cut[] {
  const { bytes } = tree.text;
  const cuts: Cut[] = [];
  for (let index = 0; index < attributes.length; index++) {
    const { start } = nodeSpan(tree, attributes[index]);
    let { end } = nodeSpan(tree, attributes[index]);
    const staysOnLine = (at: number): boolean => !hasLineBreak(bytes, at, skipSpaces(bytes, at));
    while (attributes[index + 1] === attributes[index] + 1 && staysOnLine(end)) {
      end = nodeSpan(tree, attributes[++index]).end;
    }
    const next = skipSpaces(bytes, end);
    const isFollowed = staysOnLine(end) && bytes[next] !== Byte.Greater && bytes[next] !== Byte.Slash;
    if (isFollowed && tree.text.blankLineStart(start) >= 0) {
      cuts.push({ start, end: next, text: "" });
    } else {
      let before = start;
      while (isSpace(bytes[before - 1])) before--;
      cuts.push({ start: before, end, text: "" });
    }
  }
  return cuts;
}

/** Ordered edits that do not touch each other, for cuts that do not overlap. Insertions at one place keep their order. */
export function joinCuts(text: TextBuffer, cuts: Cut[]): TextEdit[] {
  cuts.sort((a, b) => a.start - b.start || a.end - b.end);
  const edits = merge(takeLines(text, cuts));
  const last = edits.at(-1);
  if (last?.end === text.length && last.text === "" && !isLineBreak(text.bytes[text.length - 1])) {
    // The last line had no line end to take, so it takes the one before it.
    edits[edits.length - 1] = { ...last, start: last.start - lineEndBefore(text.bytes, last.start) };
  }
  return merge(guardSeams(text, edits));
}

function takeLines(text: TextBuffer, cuts: readonly Cut[]): TextEdit[] {
  const { bytes } = text;
  const onlySpaces = (start: number, end: number): boolean =>
    isBlank(bytes, start, end) && !hasLineBreak(bytes, start, end);
  const edits: TextEdit[] = [];
  for (let first = 0, next = 1; first < cuts.length; first = next++) {
    while (next < cuts.length && onlySpaces(cuts[next - 1].end, cuts[next].start)) next++;
    const row = cuts.slice(first, next);
    const { end } = cuts[next - 1];
    const lineStart = row.every((cut) => cut.takesLine) ? text.blankLineStart(cuts[first].start) : -1;
    const lineEnd = findLineBreak(bytes, end, skipSpaces(bytes, end));
    const endsLine = lineEnd === text.length || isLineBreak(bytes[lineEnd]);
    if (lineStart >= 0 && endsLine) {
      const isPair = bytes[lineEnd] === Byte.Return && bytes[lineEnd + 1] === Byte.LineFeed;
      edits.push({ start: lineStart, end: Math.min(lineEnd + (isPair ? 2 : 1), text.length), text: "" });
    } else {
      for (const cut of row) edits.push({ start: cut.start, end: cut.end, text: cut.text });
    }
  }
  return edits;
}

function merge(edits: readonly TextEdit[]): TextEdit[] {
  const merged: TextEdit[] = [];
  for (const edit of edits) {
    const last = merged.at(-1);
    if (last?.end !== edit.start) merged.push(edit);
    else merged[merged.length - 1] = { start: last.start, end: edit.end, text: last.text + edit.text };
  }
  return merged;
}

/** Text that meets across a cut must not form `]]>` (XML 1.0 §2.4), nor two line ends become one (§2.11). */
function guardSeams({ bytes, length }: TextBuffer, edits: readonly TextEdit[]): TextEdit[] {
  const guarded: TextEdit[] = [];
  let brackets = 0;
  edits.forEach((edit, index) => {
    const keptFrom = index === 0 ? 0 : edits[index - 1].end;
    let at = edit.start;
    while (at > keptFrom && bytes[at - 1] === Byte.CloseBracket) at--;
    brackets = edit.start - at + (at === keptFrom ? brackets : 0);
    const added = edit.text.endsWith("]]") ? 2 : Number(edit.text.endsWith("]"));
    brackets = added + (added === edit.text.length ? brackets : 0);

    let { text } = edit;
    const following = codePointAt(bytes, edit.end);
    if (bytes[edit.start - 1] === Byte.Return && joinsReturn(text.codePointAt(0) ?? following)) text = `\n${text}`;
    if (text.endsWith("\r") && joinsReturn(following)) text += "\n";
    guarded.push(text === edit.text ? edit : { start: edit.start, end: edit.end, text });

    const greater = bytes[edit.end] === Byte.CloseBracket ? edit.end + 1 : edit.end;
    const isKept = greater < (edits[index + 1]?.start ?? length);
    if (isKept && bytes[greater] === Byte.Greater && brackets + greater - edit.end >= 2) {
      guarded.push({ start: greater, end: greater + 1, text: "&gt;" });
    }
  });
  return guarded;
}

function joinsReturn(code: number | undefined): boolean {
  return code === Byte.LineFeed || code === NEXT_LINE;
}

export function skipSpaces(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isSpace(bytes[at])) at++;
  return at;
}

/** The length of the line end that stands before an offset. */
function lineEndBefore(bytes: Uint8Array, at: number): number {
  if (bytes[at - 1] === Byte.LineFeed && bytes[at - 2] === Byte.Return) return 2;
  return isLineBreak(bytes[at - 1]) ? 1 : 0;
}
