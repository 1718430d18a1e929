/** Decodes a file that comes in pieces. */
import { isSyntaxError, moved, type Problem } from "../problem";
import { Byte } from "../text/characters";
import { decode, type Decoded } from "./decode";
import { declaredEncoding, evidentEncoding, UTF8, unicodeWidth } from "./detect";

/** The declaration is in this much of the start, in any encoding. */
const HEAD_BYTES = 4096;

/**
 * The text as pieces of valid UTF-8, each to be used before the next is asked for. It ends after the first piece that
 * does not decode. `problems` takes what is wrong, once for each kind.
 */
export function* decodeChunks(
  chunks: Iterator<Uint8Array>,
  forcedName: string | undefined,
  problems: Problem[],
): Generator<Uint8Array> {
  let offset = 0;
  let last: Decoded | undefined;
  for (const piece of wholeCharacters(chunks, forcedName)) {
    last = last ? last.decodeMore(piece) : decode(piece, forcedName);
    for (const problem of last.problems) {
      if (problem.code === "undecodable-bytes") problems.push(moved(problem, offset));
      else if (problems.length === 0) problems.push(problem);
    }
    offset += last.utf8.length;
    yield last.utf8;
    if (problems.some(isSyntaxError)) return;
  }
}

function* wholeCharacters(chunks: Iterator<Uint8Array>, forcedName: string | undefined): Generator<Uint8Array> {
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  let encoding: string | undefined;
  for (let next = chunks.next(); !next.done; next = chunks.next()) {
    const chunk = next.value;
    if (encoding === undefined && waitingBytes + chunk.length >= HEAD_BYTES) {
      const head = joined([...waiting, chunk.subarray(0, HEAD_BYTES)]);
      encoding = evidentEncoding(head)?.name ?? forcedName ?? (declaredEncoding(head) ?? UTF8).name;
    }
    const cut = encoding === undefined ? 0 : lastBoundary(chunk, waitingBytes, encoding);
    if (cut > 0) {
      yield joined([...waiting, chunk.subarray(0, cut)]);
      [waiting, waitingBytes] = [[], 0];
    }
    if (cut < chunk.length) waiting.push(Uint8Array.from(chunk.subarray(cut)));
    waitingBytes += chunk.length - cut;
  }
  yield joined(waiting);
}

/** The last place in a chunk that is surely between two characters, or 0. `before` bytes precede it since the last. */
function lastBoundary(chunk: Uint8Array, before: number, encoding: string): number {
  const width = unicodeWidth(encoding) / 8;
  if (width > 1) {
    const end = chunk.length - ((before + chunk.length) % width);
    if (end < width) return 0;
    const isHighSurrogate = width === 2 && (chunk[/be$/i.test(encoding) ? end - 2 : end - 1] & 0xfc) === 0xd8;
    return isHighSurrogate ? end - 2 : end;
  }
  if (width === 1 && chunk[chunk.length - 1] >= 0x80)
    return Math.max(
      chunk.findLastIndex((byte) => (byte & 0xc0) !== 0x80),
      0,
    );
  // In the legacy encodings, only white space is never a part of a longer character.
  return width === 1 ? chunk.length : chunk.findLastIndex((byte) => byte <= Byte.Space) + 1;
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}
