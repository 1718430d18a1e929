import { unicodeName } from "../text/characters";
import { decodeUtf8, sameBytes } from "../text/utf8";
import { codecFor } from "./codecs";
import { BYTE_ORDER_MARKS, type FileEncoding, unicodeWidth } from "./detect";

/** Text cannot be written in an encoding without loss. */
export class EncodingError extends Error {
  override readonly name = "EncodingError";
}

/** The bytes of a file, with its byte-order mark. */
export function encode(utf8: Uint8Array, { name, bom }: FileEncoding): Uint8Array {
  const body = unicodeWidth(name) === 8 ? utf8 : encodeText(decodeUtf8(utf8), name);
  if (!bom) return body;
  const mark = BYTE_ORDER_MARKS.get(name)!;
  const bytes = new Uint8Array(mark.length + body.length);
  bytes.set(mark);
  bytes.set(body, mark.length);
  return bytes;
}

/** Some encodings have two spellings for one character, so that writing would change bytes that no edit touched. */
export function checkRoundTrip(original: Uint8Array, utf8: Uint8Array, encoding: FileEncoding): void {
  if (unicodeWidth(encoding.name) === 8 || sameBytes(encode(utf8, encoding), original)) return;
  throw new EncodingError(
    `Writing the file as ${encoding.name} would change some of its bytes. Convert it to UTF-8 first.`,
  );
}

function encodeText(text: string, name: string): Uint8Array {
  const codec = codecFor(name);
  if (!codec?.encode) throw new EncodingError(`${name} can be read but not written. Convert the file to UTF-8 first.`);
  const bytes = codec.encode(text);
  const back = codec.decode(bytes);
  if (back === text) return bytes;
  let at = 0;
  while (at < text.length - 1 && back[at] === text[at]) at++;
  throw new EncodingError(`${name} cannot hold the character ${unicodeName(text.codePointAt(at)!)}.`);
}
