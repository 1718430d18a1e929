import type { Resource } from "../loader";
import { type Problem, syntaxError } from "../problem";
import { decodeUtf8, encodeUtf8, firstInvalidUtf8, sameBytes } from "../text/utf8";
import { codecFor } from "./codecs";
import {
  BYTE_ORDER_MARKS,
  type DeclaredEncoding,
  declaredEncoding,
  evidentEncoding,
  type FileEncoding,
  UTF8,
  unicodeWidth,
} from "./detect";

export { type FileEncoding, UTF8 };

export interface Decoded {
  /** Valid UTF-8, without a byte-order mark. It may be a view of the input. */
  readonly utf8: Uint8Array;
  readonly encoding: FileEncoding;
  /** Any replacement character in `utf8` comes with an error here. */
  readonly problems: readonly Problem[];
  /** Decodes a later piece of the same file. */
  decodeMore(bytes: Uint8Array): Decoded;
}

const REPLACEMENT = "\ufffd";
const START = { start: 0, end: 0 };

export function decodeResource({ content }: Resource, forcedName?: string): Decoded {
  if (typeof content !== "string") return decode(content, forcedName);
  return { utf8: encodeUtf8(content), encoding: UTF8, problems: [], decodeMore: decode };
}

/** Decodes by the byte-order mark, else as `forcedName`, else by the declaration, else as UTF-8. */
export function decode(bytes: Uint8Array, forcedName?: string): Decoded {
  const evident = evidentEncoding(bytes);
  if (evident) {
    const body = bytes.subarray(evident.bom ? BYTE_ORDER_MARKS.get(evident.name)!.length : 0);
    const decoded = decodeAs(body, evident, "the encoding that the file starts in");
    const declared = forcedName === undefined ? declaredEncoding(decoded.utf8) : undefined;
    if (!declared || unicodeWidth(declared.name) === unicodeWidth(evident.name)) return decoded;
    return { ...decoded, problems: [mismatch(declared, evident.name)] };
  }
  if (forcedName !== undefined) {
    const width = unicodeWidth(forcedName);
    const name = width > 8 && !/[lb]e$/i.test(forcedName) ? `UTF-${width}LE` : forcedName;
    return decodeAs(bytes, { name, bom: false }, "the encoding that was asked for");
  }
  const declared = declaredEncoding(bytes);
  if (!declared) return decodeAs(bytes, UTF8, "which a file is when it declares no encoding");
  if (unicodeWidth(declared.name) > 8) {
    return { ...decodeAs(bytes, UTF8, ""), problems: [mismatch(declared, "UTF-8 or another 8-bit encoding")] };
  }
  return decodeAs(bytes, { name: declared.name, bom: false }, "the encoding that the file declares", declared);
}

function mismatch(declared: DeclaredEncoding, actual: string): Problem {
  const message = `The declaration says ${declared.name}, but the file is saved as ${actual}. Change one of the two.`;
  return syntaxError("encoding-mismatch", message, declared);
}

function decodeAs(bytes: Uint8Array, encoding: FileEncoding, reason: string, declared?: DeclaredEncoding): Decoded {
  const decodeMore = (more: Uint8Array): Decoded => decodeAs(more, encoding, reason, declared);
  return { ...toUtf8(bytes, encoding, reason, declared), decodeMore };
}

function toUtf8(
  bytes: Uint8Array,
  encoding: FileEncoding,
  reason: string,
  declared?: DeclaredEncoding,
): Omit<Decoded, "decodeMore"> {
  const { name } = encoding;
  const misfit = (what: string, start: number): Problem => {
    const message = `${what} not valid ${name}, ${reason}. Save the file as ${name}, or declare the encoding that it has.`;
    return syntaxError("undecodable-bytes", message, { start, end: start + 3 });
  };
  if (unicodeWidth(name) === 8) {
    const at = firstInvalidUtf8(bytes);
    if (at < 0) return { utf8: bytes, encoding, problems: [] };
    const problem = misfit(`The byte 0x${bytes[at].toString(16).toUpperCase()} is`, at);
    return { utf8: encodeUtf8(decodeUtf8(bytes)), encoding, problems: [problem] };
  }
  const codec = codecFor(name);
  if (!codec) {
    const problem = syntaxError("unknown-encoding", `The encoding "${name}" is not known.`, declared ?? START);
    return { utf8: encodeUtf8(decodeUtf8(bytes)), encoding: UTF8, problems: [problem] };
  }
  const width = unicodeWidth(name) / 8;
  const isCut = width > 0 && bytes.length % width !== 0;
  const text = codec.decode(bytes) + (isCut ? REPLACEMENT : "");
  const utf8 = encodeUtf8(text);
  // Where U+FFFD can be encoded it may be meant. The scanner reports lone surrogates.
  const mayBeMeant = (): boolean => (width > 0 || /^gb-?18030$/i.test(name)) && sameBytes(codec.encode!(text), bytes);
  const at = text.includes(REPLACEMENT) && !mayBeMeant() ? text.indexOf(REPLACEMENT) : -1;
  if (at >= 0)
    return { utf8, encoding, problems: [misfit("The bytes here are", encodeUtf8(text.slice(0, at)).length)] };
  if (!declared || utf8.length === bytes.length || firstInvalidUtf8(bytes) >= 0 || bytes.every((byte) => byte < 0x80)) {
    return { utf8, encoding, problems: [] };
  }
  const message = `The declaration says ${name}, but the bytes look like UTF-8. If they are, its text is being misread.`;
  return {
    utf8,
    encoding,
    problems: [{ ...syntaxError("encoding-mismatch", message, declared), severity: "warning" }],
  };
}
