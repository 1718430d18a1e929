/** Ways to pair the items of two lists without crossing. A pair is two indexes. */
import { diffArrays } from "diff";

export type Pair = readonly [left: number, right: number];

/** Myers' search takes time in the square of the differences. */
const MOST_EDITS = 500;

/** As many equal keys as can be paired; `undefined` if the lists differ in too many places. */
export function pairEqual(left: number[], right: number[]): Pair[] | undefined {
  const changes = diffArrays(left, right, { maxEditLength: MOST_EDITS });
  if (!changes) return undefined;
  const pairs: Pair[] = [];
  let inLeft = 0;
  let inRight = 0;
  for (const { added, removed, count } of changes) {
    if (added) inRight += count;
    else if (removed) inLeft += count;
    else for (let done = 0; done < count; done++) pairs.push([inLeft++, inRight++]);
  }
  return pairs;
}

/** Pairs items by the first of their keys that occurs just once in each list. */
export function pairUnique(left: readonly (readonly number[])[], right: readonly (readonly number[])[]): Pair[] {
  const [inLeft, inRight] = [left, right].map((items) => {
    const owners = new Map<number, number | undefined>();
    items.forEach((keys, index) => keys.forEach((key) => owners.set(key, owners.has(key) ? undefined : index)));
    return owners;
  });
  return longestRising(
    left.flatMap((keys, index): Pair[] => {
      const key = keys.find((each) => inLeft.get(each) !== undefined && inRight.get(each) !== undefined);
      return key === undefined ? [] : [[index, inRight.get(key)!]];
    }),
  );
}

/** The pairs with the highest sum of scores. A score of 0 is no pair. */
export function pairBest(lefts: number, rights: number, score: (left: number, right: number) => number): Pair[] {
  const width = rights + 1;
  const best = new Float64Array((lefts + 1) * width);
  for (let left = lefts - 1; left >= 0; left--) {
    for (let right = rights - 1; right >= 0; right--) {
      const at = left * width + right;
      best[at] = Math.max(best[at + 1], best[at + width], best[at + width + 1] + score(left, right));
    }
  }
  const pairs: Pair[] = [];
  for (let left = 0, right = 0; left < lefts && right < rights;) {
    const at = left * width + right;
    const own = score(left, right);
    if (own > 0 && best[at] === best[at + width + 1] + own) pairs.push([left++, right++]);
    else if (best[at] === best[at + width]) left++;
    else right++;
  }
  return pairs;
}

/** Pairs the first item with a key on one side with the first on the other, and so on, as far as no pairs cross. */
export function pairInTurn(left: readonly number[], right: readonly number[]): Pair[] {
  return longestRising(pairCrossing(left, right));
}

/** The same, but pairs may cross. */
export function pairCrossing(left: readonly number[], right: readonly number[]): Pair[] {
  const waiting = new Map<number, number[]>();
  for (let index = right.length - 1; index >= 0; index--) {
    (waiting.get(right[index]) ?? waiting.set(right[index], []).get(right[index])!).push(index);
  }
  return left.flatMap((key, index): Pair[] => {
    const partner = waiting.get(key)?.pop();
    return partner === undefined ? [] : [[index, partner]];
  });
}

/** Of pairs in the order of their left index, the most whose right index rises too. */
function longestRising(pairs: readonly Pair[]): Pair[] {
  const tails: number[] = [];
  const previous = pairs.map(([, right], index) => {
    let low = 0;
    for (let high = tails.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (pairs[tails[middle]][1] < right) low = middle + 1;
      else high = middle;
    }
    tails[low] = index;
    return low > 0 ? tails[low - 1] : -1;
  });
  const chain: Pair[] = [];
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index]) chain.push(pairs[index]);
  return chain.reverse();
}
