/** Reads a file that the user chose, so it may be anywhere, and may be a pipe. Errors are Node's own. */
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { roomForText } from "../../syntax/text/text-buffer";

const CHUNK_BYTES = 1 << 20;

/** The size of a file that is worth reading in pieces. A pipe has none, and cannot be read twice. */
export function largeSize(file: string): number | undefined {
  const { size } = statSync(file);
  return size > 4 * CHUNK_BYTES ? size : undefined;
}

/** Offsets are 32-bit integers. */
const LARGEST_FILE = 2 ** 31 - 64;

export function readWhole(file: string): Uint8Array {
  const size = largeSize(file);
  if (size === undefined) return readFileSync(file);
  if (size > LARGEST_FILE) throw new RangeError("it is over 2 GB, which only validation can stream");
  const bytes = roomForText(size);
  const descriptor = openSync(file, "r");
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count)
      count = readSync(descriptor, bytes.subarray(length));
    // It may have changed its size meanwhile.
    return length === size && readSync(descriptor, new Uint8Array(1)) === 0 ? bytes : readFileSync(file);
  } finally {
    closeSync(descriptor);
  }
}

/** Each piece is overwritten by the next. */
export function* readChunks(file: string): Generator<Uint8Array> {
  const descriptor = openSync(file, "r");
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let count; (count = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}
