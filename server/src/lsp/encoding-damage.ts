import type { TextDocumentContentChangeEvent } from "vscode-languageserver";
import { readChunks } from "../resources/node/input-file";
import { isRegularFile, readRegularFile } from "../resources/node/local-file";
import { uriToPath } from "../resources/node/paths";
import { findDamage } from "../syntax/encoding/damage";
import { decode } from "../syntax/encoding/decode";
import { LoadError } from "../syntax/loader";
import type { Problem } from "../syntax/problem";
import type { TextEdit } from "../syntax/text/edits";
import type { TextBuffer } from "../syntax/text/text-buffer";

/** Compares the client's text with the bytes on disk. A document with no file there cannot be judged. */
export function damageOf(uri: string, text: TextBuffer): Problem | undefined {
  const bytes = otherBytesOnDisk(uri, text);
  return bytes && findDamage(text.toString(), bytes);
}

/** It reads in pieces, so that a large file is not in memory twice. */
export function isOnDisk(uri: string, { content }: TextBuffer): boolean {
  const file = uriToPath(uri);
  if (file === undefined || !isRegularFile(file)) return false;
  let length = 0;
  try {
    for (const chunk of readChunks(file)) {
      if (Buffer.compare(chunk, content.subarray(length, (length += chunk.length))) !== 0) return false;
    }
  } catch {
    return false;
  }
  return length === content.length;
}

/** Whether an editor that opens the file may show other characters than `text`. It goes by a byte-order mark alone. */
export function mayBeMisread(uri: string, text: TextBuffer): boolean {
  const bytes = otherBytesOnDisk(uri, text);
  return bytes !== undefined && !decode(bytes).encoding.bom;
}

/** Equal bytes are the usual case, and one in which saving loses nothing whatever the file declares. */
function otherBytesOnDisk(uri: string, text: TextBuffer): Uint8Array | undefined {
  const file = uriToPath(uri);
  try {
    return file === undefined || isOnDisk(uri, text) ? undefined : readRegularFile(file);
  } catch (error) {
    if (error instanceof LoadError) return undefined;
    throw error;
  }
}

/** Typing does not mend the damage, so its report only moves with the text. */
export function damageAfter(damage: Problem, { start, end, text }: TextEdit): Problem {
  if (start >= damage.end) return damage;
  const shift = Buffer.byteLength(text) - (end - start);
  if (end <= damage.start) return { ...damage, start: damage.start + shift, end: damage.end + shift };
  return { ...damage, start, end: start };
}

/**
 * Whether a change may be the editor reading the file again, in another encoding. That replaces whole lines, as typing
 * does not, so a keystroke never costs a read of the file. Text that is all ASCII may end damage, but brings none.
 */
export function mayBeReload(change: TextDocumentContentChangeEvent, isDamaged: boolean): boolean {
  const { text } = change;
  if ("range" in change && change.range) {
    const { start, end } = change.range;
    const replaces = text.length > 2 && (start.line !== end.line || start.character !== end.character);
    if (!replaces || (start.character > 0 && !/^[\r\n]/.test(text))) return false;
  }
  return isDamaged || /[^\t\n\r -~]/.test(text);
}
