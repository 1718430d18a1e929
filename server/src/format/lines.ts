import { Byte } from "../syntax/text/characters";
import type { TextBuffer } from "../syntax/text/text-buffer";
import { findLineBreak } from "./markup";
import type { FormatOptions, Newline } from "./options";

/** Deeper levels are not indented further, as the output would grow with the square of the depth. */
export const DEEPEST_INDENT = 256;

/** Makes the white space that starts a new line. A gap keeps its own kind of line end; a new one gets the document's. */
export class Lines {
  private readonly bytes: Uint8Array;
  private readonly unit: string;
  private readonly unitWidth: number;
  private readonly usual: Newline;
  /** By level, the usual line end with its indentation. */
  private readonly usualStarts: string[];

  constructor(text: TextBuffer, { indent, tabWidth, newline }: FormatOptions) {
    this.bytes = text.bytes;
    this.unit = indent === "tab" ? "\t" : " ".repeat(indent);
    this.unitWidth = indent === "tab" ? tabWidth : indent;
    this.usual = this.firstNewline(0, text.length) ?? newline;
    this.usualStarts = new Array<string>(DEEPEST_INDENT + 1).fill("");
  }

  /** What replaces the gap `[start, end)` so that a line starts at `level`, keeping up to `blankLines` before it. */
  start(start: number, end: number, level: number, blankLines = 0): string {
    const depth = Math.min(level, DEEPEST_INDENT);
    const breaks = this.countBreaks(start, end);
    const newline = breaks === 0 ? this.usual : this.firstNewline(start, end)!;
    const blank = Math.min(breaks - 1, blankLines);
    if (blank > 0 || newline !== this.usual) return newline.repeat(Math.max(blank, 0) + 1) + this.unit.repeat(depth);
    return (this.usualStarts[depth] ||= newline + this.unit.repeat(depth));
  }

  /** The columns that the indentation of a level takes. */
  width(level: number): number {
    return Math.min(level, DEEPEST_INDENT) * this.unitWidth;
  }

  private firstNewline(start: number, end: number): Newline | undefined {
    const at = findLineBreak(this.bytes, start, end);
    if (at === end) return undefined;
    return this.bytes[at] === Byte.LineFeed ? "\n" : this.bytes[at + 1] === Byte.LineFeed ? "\r\n" : "\r";
  }

  private countBreaks(start: number, end: number): number {
    const { bytes } = this;
    let count = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === Byte.LineFeed || (byte === Byte.Return && bytes[at + 1] !== Byte.LineFeed)) count++;
    }
    return count;
  }
}
