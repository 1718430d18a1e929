import { editDistance, nearestFirst, nearMiss } from "../../datatypes/nearest";

export const MOST_SUGGESTIONS = 5;

/** Whether two words differ only in case and in what parts them: `firstName`, `First-Name`. */
export function isSameWord(left: string, right: string): boolean {
  // Between digits, or at the start, a mark has a meaning: 1-2 is not 12.
  const fold = (word: string): string => word.replace(/(?<=\p{L})[-_ ]|(?<=\d)[-_ ](?=\p{L})/gu, "").toLowerCase();
  return fold(left.trim()) === fold(right);
}

/** A digit tells words apart on purpose: `line1`, `line2`. */
export function hasSameDigits(left: string, right: string): boolean {
  return left.replace(/\D/g, "") === right.replace(/\D/g, "");
}

/** One letter of a long word is missing, extra, wrong or swapped. */
export function isSlip(written: string, meant: string): boolean {
  return meant.length >= 5 && hasSameDigits(written, meant) && editDistance(written, meant) === 1;
}

/** The candidates that `written` may be a misspelling of, the likeliest first. */
export function misspellingsOf(written: string, candidates: Iterable<string>): string[] {
  const others = [...new Set(candidates)].filter((candidate) => candidate !== written);
  const same = others.filter((candidate) => isSameWord(written, candidate));
  if (same.length > 0) return same;
  return nearestFirst(written, others)
    .slice(0, MOST_SUGGESTIONS)
    .filter((candidate) => nearMiss(written, [candidate]) !== undefined);
}
