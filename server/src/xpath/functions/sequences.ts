import { fail } from "../errors";
import type { Atomic } from "../model/atomic";
import { tryCompare } from "../model/compare";
import { deepEqual } from "../model/deep-equal";
import { checkLength, describeSequence, effectiveBoolean, type Sequence } from "../model/items";
import { collationOf, type Library } from "./library";

/** The indexes, as `slice` takes them, that fn:subsequence and fn:substring select. */
export function windowOf(start: number, length?: number): [number, number] {
  const first = Math.round(start) - 1;
  const end = length === undefined ? Infinity : first + Math.round(length);
  return end > 0 && end > first ? [Math.max(0, first), end] : [0, 0];
}

function wrongCount(code: string, wanted: string, items: Sequence): never {
  return fail(code, `Expected ${wanted}, but found ${describeSequence(items)}.`);
}

/** F&O 3.1 §7 and §14. */
export const SEQUENCES: Library = {
  "true() as boolean": () => true,
  "false() as boolean": () => false,
  "boolean(item()*) as boolean": effectiveBoolean,
  "not(item()*) as boolean": (items: Sequence) => !effectiveBoolean(items),
  "empty(item()*) as boolean": (items: Sequence) => items.length === 0,
  "exists(item()*) as boolean": (items: Sequence) => items.length > 0,
  "head(item()*) as item()?": (items: Sequence) => items[0],
  "tail(item()*) as item()*": (items: Sequence) => items.slice(1),
  "reverse(item()*) as item()*": (items: Sequence) => items.toReversed(),
  "unordered(item()*) as item()*": (items: Sequence) => items,
  "insert-before(item()*, integer, item()*) as item()*"(items: Sequence, position: bigint, inserted: Sequence) {
    checkLength(items.length + inserted.length);
    const index = Math.max(0, Number(position) - 1);
    return items.slice(0, index).concat(inserted, items.slice(index));
  },
  "remove(item()*, integer) as item()*": (items: Sequence, position: bigint) =>
    position < 1n ? items : items.toSpliced(Number(position) - 1, 1),
  "subsequence(item()*, double [, double]) as item()*": (items: Sequence, start: number, length?: number) =>
    items.slice(...windowOf(start, length)),
  "index-of(anyAtomicType*, anyAtomicType [, string]) as integer*"(atoms: Atomic[], wanted: Atomic, uri?: string) {
    const collation = collationOf(this, uri);
    const positions: bigint[] = [];
    atoms.forEach((atom, index) => {
      if (tryCompare(atom, wanted, false, this.run, collation) === 0) positions.push(BigInt(index + 1));
    });
    return positions;
  },
  "deep-equal(item()*, item()* [, string]) as boolean"(left: Sequence, right: Sequence, uri?: string) {
    return deepEqual(left, right, this.run, collationOf(this, uri));
  },
  "zero-or-one(item()*) as item()?": (items: Sequence) =>
    items.length < 2 ? items[0] : wrongCount("FORG0003", "at most one item", items),
  "one-or-more(item()*) as item()+": (items: Sequence) =>
    items.length > 0 ? items : wrongCount("FORG0004", "at least one item", items),
  "exactly-one(item()*) as item()": (items: Sequence) =>
    items.length === 1 ? items[0] : wrongCount("FORG0005", "one item", items),
};
