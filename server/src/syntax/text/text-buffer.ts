import { Byte, isLineBreak, isSpace } from "./characters";
import { LineIndex, type Position } from "./line-index";
import { decodeUtf8, encodeUtf8, encodeUtf8Into } from "./utf8";

/** A range of bytes in a {@link TextBuffer}. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Zero bytes that follow the text, so that the scanner's loops need no test for its end. */
const PADDING = 16;

const LONG_TEXT = 1e6;

const padded = new WeakSet<ArrayBufferLike>();

/** Room for the bytes of a file, which a {@link TextBuffer} then need not copy. Fill it once, and leave it alone. */
export function roomForText(length: number): Uint8Array {
  const buffer = new ArrayBuffer(length + PADDING);
  padded.add(buffer);
  return new Uint8Array(buffer, 0, length);
}

/** A document's text as UTF-8, edited in place. Every offset in the engine counts these bytes. */
export class TextBuffer {
  /** The text, followed by zeros. Replaced when an edit outgrows it. */
  bytes: Uint8Array;
  length: number;
  private index: LineIndex | undefined;

  /** The bytes are also someone else's, and are copied before an edit. */
  private isShared = false;

  /** `content` must be valid UTF-8, and is never changed. An excerpt of a longer text has its `origin` there. */
  constructor(
    content: string | Uint8Array,
    private readonly origin?: Position,
  ) {
    if (typeof content === "string" && content.length > LONG_TEXT) {
      // Markup is mostly ASCII, so a guess at the size usually saves a copy, and leaves room for typing.
      this.bytes = new Uint8Array(content.length + (content.length >> 2));
      this.length = encodeUtf8Into(content, this.bytes.subarray(0, -PADDING)) ?? -1;
      if (this.length >= 0) return;
    }
    const utf8 = typeof content === "string" ? encodeUtf8(content) : content;
    const { buffer, byteOffset, length } = utf8;
    this.length = length;
    this.isShared = padded.has(buffer) && byteOffset + length + PADDING === buffer.byteLength;
    this.bytes = this.isShared ? new Uint8Array(buffer, byteOffset) : new Uint8Array(length + PADDING);
    if (!this.isShared) this.bytes.set(utf8);
  }

  /** Converts between offsets and lines and columns. Built on first use. */
  get lines(): LineIndex {
    return (this.index ??= new LineIndex(this, this.origin));
  }

  /** The text's bytes without the padding; not a copy. */
  get content(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  slice(start: number, end: number): string {
    return decodeUtf8(this.bytes, start, end);
  }

  toString(): string {
    return this.slice(0, this.length);
  }

  /** For a text that keeps growing. */
  append(more: Uint8Array): void {
    const length = this.length + more.length;
    if (length + PADDING > this.bytes.length) this.grow(length * 2);
    this.replace(this.length, this.length, more);
  }

  replace(start: number, end: number, inserted: Uint8Array): void {
    const oldLength = this.length;
    const length = oldLength - (end - start) + inserted.length;
    if (this.isShared || length + PADDING > this.bytes.length) this.grow(Math.max(length + (length >> 4), oldLength));
    if (length !== oldLength) this.bytes.copyWithin(start + inserted.length, end, oldLength);
    this.bytes.set(inserted, start);
    this.bytes.fill(0, length, oldLength);
    this.length = length;
    this.index?.update(start, end, inserted.length);
  }

  /** The end of the white space at `offset`. In XML 1.1 two more characters end a line, and so are white space. */
  afterSpace(offset: number, xml11 = false): number {
    const { bytes } = this;
    for (let at = offset; ;) {
      if (isSpace(bytes[at])) at++;
      else if (xml11 && bytes[at] === 0xc2 && bytes[at + 1] === 0x85) at += 2;
      else if (xml11 && bytes[at] === 0xe2 && bytes[at + 1] === 0x80 && bytes[at + 2] === 0xa8) at += 3;
      else return at;
    }
  }

  /** Where the line starts, if only spaces and tabs stand between there and `offset`; else -1. */
  blankLineStart(offset: number): number {
    let at = offset;
    while (at > 0 && (this.bytes[at - 1] === Byte.Space || this.bytes[at - 1] === Byte.Tab)) at--;
    return at === 0 || isLineBreak(this.bytes[at - 1]) ? at : -1;
  }

  /** How many spaces and tabs precede `offset`, if it is the first thing on its line; else -1. */
  indentationAt(offset: number): number {
    const start = this.blankLineStart(offset);
    return start < 0 ? -1 : offset - start;
  }

  private grow(capacity: number): void {
    const grown = new Uint8Array(capacity + 1024);
    grown.set(this.content);
    this.bytes = grown;
    this.isShared = false;
  }
}
