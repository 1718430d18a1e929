import type { Span, TextBuffer } from "./text-buffer";
import { encodeUtf8 } from "./utf8";

export interface TextEdit extends Span {
  readonly text: string;
}

/** The UTF-8 of the text after edits, which are in order and do not overlap. The buffer stays as it is. */
export function applyEdits(text: TextBuffer, edits: readonly TextEdit[]): Uint8Array {
  const growth = edits.reduce((sum, edit) => sum + utf8Length(edit.text) - (edit.end - edit.start), 0);
  const result = new Uint8Array(text.length + growth);
  let read = 0;
  let written = 0;
  for (const edit of edits) {
    result.set(text.bytes.subarray(read, edit.start), written);
    written = writeUtf8(edit.text, result, written + edit.start - read);
    read = edit.end;
  }
  result.set(text.bytes.subarray(read, text.length), written);
  return result;
}

/** Returns the end. ASCII is copied by hand: an array for each of a million edits took most of the time. */
function writeUtf8(text: string, target: Uint8Array, start: number): number {
  let index = 0;
  for (; index < text.length && text.charCodeAt(index) < 0x80; index++) target[start + index] = text.charCodeAt(index);
  if (index === text.length) return start + index;
  const rest = encodeUtf8(text.slice(index));
  target.set(rest, start + index);
  return start + index + rest.length;
}

function utf8Length(text: string): number {
  return /[^\0-\x7f]/.test(text) ? encodeUtf8(text).length : text.length;
}
