import type { Span, TextBuffer } from "./text-buffer";
import { encodeUtf8 } from "./utf8";

export interface TextEdit extends Span {
  readonly text: string;
}

/** The UTF-8 of the text after edits, which are in order and do not overlap. The buffer stays as it is. */
export function applyEdits(text: TextBuffer, edits: readonly TextEdit[]): Uint8Array {
  const inserted = edits.map((edit) => encodeUtf8(edit.text));
  const growth = edits.reduce((sum, edit, index) => sum + inserted[index].length - (edit.end - edit.start), 0);
  const result = new Uint8Array(text.length + growth);
  let read = 0;
  let written = 0;
  edits.forEach((edit, index) => {
    result.set(text.bytes.subarray(read, edit.start), written);
    written += edit.start - read;
    result.set(inserted[index], written);
    written += inserted[index].length;
    read = edit.end;
  });
  result.set(text.bytes.subarray(read, text.length), written);
  return result;
}
