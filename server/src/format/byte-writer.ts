import { encodeUtf8 } from "../syntax/text/utf8";
import type { EditSink } from "./rewriter";

/** Up to this length a loop over words beats making a view to copy from. */
const SHORT_RUN = 256;
const WORD = 4;

/** Applies edits as they come. */
export class ByteWriter implements EditSink {
  changed = false;
  private output = new Uint8Array(0);
  private outputWords = wordsOf(this.output);
  private readonly sourceWords: DataView;
  private read = 0;
  private written = 0;

  constructor(private readonly source: Uint8Array) {
    this.sourceWords = wordsOf(source);
  }

  replace(start: number, end: number, text: string): void {
    this.changed = true;
    this.reserve(start - this.read + 3 * text.length);
    this.copyUpTo(start);
    this.write(text);
    this.read = end;
  }

  finish(): Uint8Array {
    if (!this.changed) return this.source;
    this.reserve(this.source.length - this.read);
    this.copyUpTo(this.source.length);
    return this.output.subarray(0, this.written);
  }

  private copyUpTo(end: number): void {
    const { source, sourceWords, outputWords, read } = this;
    if (end - read > SHORT_RUN || end + WORD > source.length) {
      this.output.set(source.subarray(read, end), this.written);
    } else {
      // The last word may overshoot, into room that the next write takes.
      for (let from = read, to = this.written; from < end; from += WORD, to += WORD) {
        outputWords.setInt32(to, sourceWords.getInt32(from, true), true);
      }
    }
    this.written += end - read;
  }

  private write(text: string): void {
    const { output, written } = this;
    let allBits = 0;
    for (let index = 0; index < text.length; index++) allBits |= output[written + index] = text.charCodeAt(index);
    if (allBits < 0x80) {
      this.written += text.length;
    } else {
      const bytes = encodeUtf8(text);
      output.set(bytes, written);
      this.written += bytes.length;
    }
  }

  private reserve(room: number): void {
    if (this.written + room + WORD <= this.output.length) return;
    // Pages that are never written take no memory, so a generous guess is cheaper than a copy.
    const grown = new Uint8Array(2 * Math.max(this.source.length, this.written) + room + WORD);
    grown.set(this.output.subarray(0, this.written));
    this.output = grown;
    this.outputWords = wordsOf(grown);
  }
}

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
