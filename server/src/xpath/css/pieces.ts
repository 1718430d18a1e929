import type { Range } from "../errors";

const COMBINATOR = /\s*[>+~<,]\s*|\s+/y;
const COMMENT = /\/\*.*?(?:\*\/|$)/sy;
/** An escape, a string, or any one character. */
const UNIT = /\\[\da-f]{1,6}\s?|\\.|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|::|./isy;

export interface Piece extends Range {
  /** A combinator or a comma. */
  readonly isSeparator: boolean;
}

/** css-what gives no positions. This finds those of the simple selectors and separators that are not nested. */
export function piecesOf(text: string): Piece[] {
  const pieces: { start: number; end: number; isSeparator: boolean }[] = [];
  let depth = 0;
  for (let at = text.length - text.trimStart().length; at < text.length;) {
    const read = (pattern: RegExp): string | undefined => Object.assign(pattern, { lastIndex: at }).exec(text)?.[0];
    const comment = read(COMMENT);
    const separator = depth === 0 ? read(COMBINATOR) : undefined;
    const unit = comment ?? separator ?? read(UNIT)!;
    const last = pieces.at(-1);
    const continues = last?.isSeparator === Boolean(separator) && (depth > 0 || !/^[.#[:]/.test(unit));
    if (continues) last.end = at + unit.length;
    else if (!comment) pieces.push({ start: at, end: at + unit.length, isSeparator: Boolean(separator) });
    if (unit === "(" || unit === "[") depth++;
    if (unit === ")" || unit === "]") depth--;
    at += unit.length;
  }
  return pieces;
}
