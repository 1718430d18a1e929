/** XML 1.0 Appendix F: what the first bytes and the declaration say about a file's encoding. */
import { plainName } from "./codecs";

export interface FileEncoding {
  readonly name: string;
  readonly bom: boolean;
}

export const UTF8: FileEncoding = { name: "UTF-8", bom: false };

export const BYTE_ORDER_MARKS: ReadonlyMap<string, readonly number[]> = new Map([
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
]);

/** By which of the first four bytes are zero, as in text that starts with ASCII. */
const WIDE_PATTERNS = new Map([
  ["x000", "UTF-32LE"],
  ["000x", "UTF-32BE"],
  ["x0x0", "UTF-16LE"],
  ["0x0x", "UTF-16BE"],
]);

/** The encoding that the bytes themselves show, if they do. */
export function evidentEncoding(bytes: Uint8Array): FileEncoding | undefined {
  for (const [name, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, index) => bytes[index] === byte)) return { name, bom: true };
  }
  const name = WIDE_PATTERNS.get(Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? "0" : "x")).join(""));
  return name === undefined ? undefined : { name, bom: false };
}

export interface DeclaredEncoding {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** From bytes in which ASCII stands for itself. A declaration after blank lines is misplaced, but still says the truth. */
export function declaredEncoding(bytes: Uint8Array): DeclaredEncoding | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const found = /^(\s*<\?xml\s[^<>]*?\bencoding\s*=\s*["'])([A-Za-z][\w.-]*)["']/.exec(head);
  return found ? { name: found[2], start: found[1].length, end: found[1].length + found[2].length } : undefined;
}

/** 8, 16 or 32 for the encodings of Unicode, else 0. */
export function unicodeWidth(name: string): number {
  const plain = plainName(name);
  if (plain === "utf8") return 8;
  if (/^(utf16(le|be)?|(iso10646)?ucs2|unicode)$/.test(plain)) return 16;
  return /^(utf32(le|be)?|(iso10646)?ucs4)$/.test(plain) ? 32 : 0;
}
