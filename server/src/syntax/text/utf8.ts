const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length a loop beats the call into TextDecoder. */
const SHORT_STRING = 24;
/** By length, room for a short string's characters: one call makes it twice as fast as adding them one by one. */
const CODES = Array.from({ length: SHORT_STRING + 1 }, (_, length) => new Array<number>(length).fill(0));

/** Encodes text. Half a surrogate pair keeps its own three bytes, so that the scanner can report it. */
export function encodeUtf8(text: string): Uint8Array {
  const bytes = encoder.encode(text);
  if (text.isWellFormed()) return bytes;
  let offset = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    if (code >= 0xd800 && code <= 0xdfff) bytes.set([0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)], offset);
    offset += sequenceLength(bytes[offset]);
  }
  return bytes;
}

/** Encodes text into the start of `room`, and returns its length. Nothing if it does not fit, or has half a pair. */
export function encodeUtf8Into(text: string, room: Uint8Array): number | undefined {
  const { read, written } = encoder.encodeInto(text, room);
  return read === text.length && text.isWellFormed() ? written : undefined;
}

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end <= start) return "";
  if (end - start <= SHORT_STRING) {
    const codes = CODES[end - start];
    let allBits = 0;
    for (let at = start; at < end; at++) allBits |= codes[at - start] = bytes[at];
    if (allBits < 0x80) return String.fromCharCode.apply(null, codes);
  }
  return decoder.decode(bytes.subarray(start, end));
}

/** The length of the sequence that starts with this byte. */
export function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const second = bytes[at + 1] & 0x3f;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
  const third = bytes[at + 2] & 0x3f;
  if (lead < 0xf0) return ((lead & 0x0f) << 12) | (second << 6) | third;
  return ((lead & 0x07) << 18) | (second << 12) | (third << 6) | (bytes[at + 3] & 0x3f);
}

/** The offset of the first byte that is not valid UTF-8, or -1. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  const end = bytes.length;
  const words = new DataView(bytes.buffer, bytes.byteOffset, end);
  let at = 0;
  while (at < end) {
    while (at + 16 <= end && (orOfFour(words, at) & 0x80808080) === 0) at += 16;
    while (at + 4 <= end && (words.getInt32(at, true) & 0x80808080) === 0) at += 4;
    while (at < end && bytes[at] < 0x80) at++;
    while (at < end && bytes[at] >= 0x80) {
      const length = sequenceLength(bytes[at]);
      if (bytes[at] < 0xc2 || bytes[at] > 0xf4 || at + length > end) return at;
      for (let next = 1; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return at;
      const code = codePointAt(bytes, at);
      if (length === 3 && (code < 0x800 || (code >= 0xd800 && code <= 0xdfff))) return at;
      if (length === 4 && (code < 0x10000 || code > 0x10ffff)) return at;
      at += length;
    }
  }
  return -1;
}

function orOfFour(words: DataView, at: number): number {
  return (
    words.getInt32(at, true) |
    words.getInt32(at + 4, true) |
    words.getInt32(at + 8, true) |
    words.getInt32(at + 12, true)
  );
}

/** Whether the ASCII text `expected` stands at this offset. */
export function startsWith(bytes: Uint8Array, at: number, expected: string): boolean {
  for (let index = 0; index < expected.length; index++) {
    if (bytes[at + index] !== expected.charCodeAt(index)) return false;
  }
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
