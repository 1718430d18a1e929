import { Byte, isLineBreak } from "./characters";
import { sequenceLength } from "./utf8";

/** Counted from 0; the column is in UTF-16 code units, as editors count it. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

interface Text {
  readonly bytes: Uint8Array;
  readonly length: number;
}

interface Mark {
  offset: number;
  line: number;
  character: number;
}

/** Bytes between two marks, which is the most that a look-up reads. */
const STRIDE = 2048;

/**
 * Offsets to positions and back. It marks a position every few kilobytes rather than every line, so
 * a look-up is as cheap in a file that is one long line. Marks are laid only as far as they are needed.
 */
export class LineIndex {
  private readonly marks: Mark[];
  /** The last answer: look-ups tend to come in order. */
  private recent: Mark;

  constructor(
    private readonly text: Text,
    { line, character }: Position = { line: 0, character: 0 },
  ) {
    this.recent = { offset: 0, line, character };
    this.marks = [this.recent];
  }

  positionAt(offset: number): Position {
    const target = Math.min(offset, this.text.length);
    const mark = this.markBefore((candidate) => candidate.offset <= target);
    this.advance(mark, target);
    this.recent = mark;
    return { line: mark.line, character: mark.character };
  }

  /** A column past the end of its line means the end of that line. */
  offsetAt({ line, character }: Position): number {
    const mark = this.markBefore((at) => at.line < line || (at.line === line && at.character <= character));
    const { bytes, length } = this.text;
    let at = mark.offset;
    let column = mark.line === line ? mark.character : 0;
    for (let current = mark.line; current < line && at < length; at++) if (endsLine(bytes, at)) current++;
    while (at < length && !isLineBreak(bytes[at])) {
      column += bytes[at] >= 0xf0 ? 2 : 1;
      if (column > character) break;
      at += sequenceLength(bytes[at]);
    }
    return at;
  }

  /** Follows an edit that the text has already taken. */
  update(start: number, oldEnd: number, insertedLength: number): void {
    // A mark that touches the edit goes too: a CR before it may have gained or lost its LF.
    const kept = this.countMarks((mark) => mark.offset < start || mark.offset === 0);
    const later = this.marks.slice(this.countMarks((mark) => mark.offset <= oldEnd + 1));
    this.marks.length = kept;
    this.recent = this.marks[0];
    if (later.length === 0) return;

    const old = { ...later[0] };
    const shift = insertedLength - (oldEnd - start);
    this.layMarks((mark) => mark.offset + 2 * STRIDE < old.offset + shift);
    const moved = { ...this.marks[this.marks.length - 1] };
    this.advance(moved, old.offset + shift);
    for (const mark of later) {
      if (mark.line === old.line) mark.character += moved.character - old.character;
      mark.line += moved.line - old.line;
      mark.offset += shift;
      this.marks.push(mark);
    }
  }

  /** A copy of the last known position that `fits`. */
  private markBefore(fits: (mark: Mark) => boolean): Mark {
    this.layMarks(fits);
    const { recent } = this;
    const mark = this.marks[Math.max(this.countMarks(fits) - 1, 0)];
    const nearer = recent.offset > mark.offset && fits(recent) && !insideLineEnd(this.text.bytes, recent.offset);
    return { ...(nearer ? recent : mark) };
  }

  /** Adds marks until one does not fit, or the text ends. */
  private layMarks(fits: (mark: Mark) => boolean): void {
    const { bytes, length } = this.text;
    for (let last = this.marks[this.marks.length - 1]; fits(last) && last.offset + STRIDE < length;) {
      let offset = last.offset + STRIDE;
      while ((bytes[offset] & 0xc0) === 0x80 || insideLineEnd(bytes, offset)) offset++;
      last = { ...last };
      this.advance(last, offset);
      this.marks.push(last);
    }
  }

  private countMarks(fits: (mark: Mark) => boolean): number {
    let low = 0;
    for (let high = this.marks.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (fits(this.marks[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private advance(mark: Mark, target: number): void {
    const { bytes } = this.text;
    let { line, character } = mark;
    for (let at = mark.offset; at < target; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) character += byte >= 0xf0 ? 2 : byte >= 0xc0 ? 1 : 0;
      else if (byte > Byte.Return || !endsLine(bytes, at)) character++;
      else {
        line++;
        character = 0;
      }
    }
    mark.offset = target;
    mark.line = line;
    mark.character = character;
  }
}

function endsLine(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === Byte.LineFeed || (bytes[at] === Byte.Return && bytes[at + 1] !== Byte.LineFeed);
}

function insideLineEnd(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === Byte.LineFeed && bytes[at - 1] === Byte.Return;
}
