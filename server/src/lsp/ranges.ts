/** Between the engine's byte offsets and the protocol's lines and columns. */
import type { Range, TextEdit as ProtocolEdit, TextDocumentContentChangeEvent } from "vscode-languageserver";
import { Byte } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";

/** Beyond this, an editor applies one large edit far sooner than the many small ones. */
const MOST_EDITS = 5000;

export function toRange(text: TextBuffer, { start, end }: Span): Range {
  return { start: text.lines.positionAt(start), end: text.lines.positionAt(end) };
}

export function toSpan(text: TextBuffer, range: Range): Span {
  const [start, end] = [text.lines.offsetAt(range.start), text.lines.offsetAt(range.end)];
  return start <= end ? { start, end } : { start: end, end: start };
}

export function toProtocolEdits(text: TextBuffer, edits: readonly TextEdit[]): ProtocolEdit[] {
  const sent = edits.length > MOST_EDITS ? [mergeEdits(text, edits)] : edits;
  return sent.map((edit) => ({ range: toRange(text, edit), newText: edit.text }));
}

export function toEdit(text: TextBuffer, change: TextDocumentContentChangeEvent): TextEdit {
  const span = "range" in change && change.range ? toSpan(text, change.range) : { start: 0, end: text.length };
  return { ...span, text: change.text };
}

/**
 * The changes as one edit, if each lies before the one that precedes it, so that all their ranges hold in the text as
 * it is now. Editors report a Replace All, a formatting and their undoing in this way.
 */
export function asOneEdit(text: TextBuffer, changes: readonly TextDocumentContentChangeEvent[]): TextEdit | undefined {
  const ranges = changes.flatMap((change) => ("range" in change && change.range ? [change.range] : []));
  const descends = ranges.every(({ end }, index) => {
    const next = index === 0 ? end : ranges[index - 1].start;
    return end.line < next.line || (end.line === next.line && end.character <= next.character);
  });
  if (ranges.length < changes.length || !descends) return undefined;
  const edits = changes.toReversed().map((change) => toEdit(text, change));
  return mergeEdits(text, edits);
}

/** The one edit, of whole lines, that turns a text into another. None if they are the same. */
export function changedLines(before: TextBuffer, after: TextBuffer): TextEdit[] {
  const [old, fresh] = [before.content, after.content];
  const shorter = Math.min(old.length, fresh.length);
  let start = 0;
  while (start < shorter && old[start] === fresh[start]) start++;
  if (start === old.length && start === fresh.length) return [];
  while (start > 0 && old[start - 1] !== Byte.LineFeed) start--;
  let kept = 0;
  while (kept < shorter - start && old[old.length - kept - 1] === fresh[fresh.length - kept - 1]) kept++;
  while (kept > 0 && old[old.length - kept - 1] !== Byte.LineFeed) kept--;
  return [{ start, end: old.length - kept, text: after.slice(start, fresh.length - kept) }];
}

/** `edits` are in order, and there is at least one. */
function mergeEdits(text: TextBuffer, edits: readonly TextEdit[]): TextEdit {
  const parts = edits.map((edit, index) => (index > 0 ? text.slice(edits[index - 1].end, edit.start) : "") + edit.text);
  return { start: edits[0].start, end: edits[edits.length - 1].end, text: parts.join("") };
}
