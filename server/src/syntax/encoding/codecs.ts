import type Iconv from "iconv-lite";

export interface Codec {
  /** What does not fit the encoding becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
  /** What the encoding cannot hold becomes some other character, so check the result. */
  encode?(text: string): Uint8Array;
}

/** A name without case and punctuation: `utf16le`. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** iconv-lite also knows these, which are no character encodings, or none that is safe to guess at. */
const NOT_ENCODINGS = /^(base64|hex|binary|utf7|utf7imap|unicode11utf7)$/;

/** For any encoding but UTF-8, which the engine reads as it is. */
export function codecFor(name: string): Codec | undefined {
  if (NOT_ENCODINGS.test(plainName(name))) return undefined;
  // Loaded on demand: its tables would double the command's start-up time.
  const iconv = require("iconv-lite") as typeof Iconv;
  if (iconv.encodingExists(name)) {
    return {
      decode: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
      encode: (text) => iconv.encode(text, name, { addBOM: false }),
    };
  }
  try {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    return { decode: (bytes) => decoder.decode(bytes) };
  } catch {
    return undefined;
  }
}
