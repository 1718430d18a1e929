/** Longer texts are compared by their beginnings, so that a huge value costs no more than a short one. */
const COMPARED_LENGTH = 100;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into the other. */
export function editDistance(from: string, to: string): number {
  // Three rows take turns, as a code list of thousands is measured for each wrong value.
  let beforeLast: number[] = [];
  let last: number[] = [];
  let current: number[] = [];
  for (let column = 0; column <= to.length; column++) last[column] = column;
  for (let row = 1; row <= from.length; row++) {
    current[0] = row;
    for (let column = 1; column <= to.length; column++) {
      const replaced = last[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? beforeLast[column - 2] + 1 : replaced;
      current[column] = Math.min(replaced, swapped, last[column] + 1, current[column - 1] + 1);
    }
    [beforeLast, last, current] = [last, current, beforeLast];
  }
  return last[to.length];
}

function distanceIgnoringCase(from: string, to: string): number {
  return editDistance(from.slice(0, COMPARED_LENGTH).toLowerCase(), to.slice(0, COMPARED_LENGTH).toLowerCase());
}

/** The candidates, those most like the text first. Case is ignored, and ties keep their order. */
export function nearestFirst(text: string, candidates: Iterable<string>): string[] {
  return Array.from(candidates, (candidate) => ({ candidate, distance: distanceIgnoringCase(text, candidate) }))
    .sort((left, right) => left.distance - right.distance)
    .map(({ candidate }) => candidate);
}

/** The candidate that the text is probably a misspelling of: at most a third of its letters differ. */
export function nearMiss(text: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestFirst(text, candidates).find((candidate) => candidate !== text);
  if (nearest === undefined) return undefined;
  return distanceIgnoringCase(text, nearest) * 3 <= Math.min(nearest.length, COMPARED_LENGTH) ? nearest : undefined;
}

/** `a, b or c`; past the limit, `a, b or 40 more`. */
export function listAlternatives(items: readonly string[], limit = 8): string {
  const shown = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} or ${shown[shown.length - 1]}`;
}

/** Text as a message quotes it: on one line, and cut if it is long. */
export function quoted(text: string, limit = 60): string {
  const shown = text.length > limit ? `${text.slice(0, limit - 3).toWellFormed()}…` : text;
  return `"${shown.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}
