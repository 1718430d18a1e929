import { fail } from "../errors";
import { calculate } from "../model/arithmetic";
import {
  type Atomic,
  familyOf,
  isNaNItem,
  isNumeric,
  isNumericFamily,
  isTextFamily,
  isUntyped,
  toDouble,
  valueOf,
} from "../model/atomic";
import { cast, textToDouble, version1Number } from "../model/cast";
import { CODEPOINT, type Collation } from "../model/collation";
import { collationKey } from "../model/collation-keys";
import { commonFamily, isSameValue, tryCompare } from "../model/compare";
import type { Context, Run } from "../model/context";
import { describeItem, type Sequence } from "../model/items";
import { type Key, keyOf } from "../model/map";
import { collationOf, type Library } from "./library";

function typed(atom: Atomic): Atomic {
  return isUntyped(atom) ? textToDouble(atom.value) : atom;
}

function total(atoms: readonly Atomic[], run: Run): Atomic {
  const first = typed(atoms[0]);
  const family = familyOf(first);
  const isSpan = family === "yearMonthDuration" || family === "dayTimeDuration";
  if (atoms.every((atom) => typeof atom === "number")) return atoms.reduce((sum, atom) => sum + atom);
  let sum = first;
  atoms.forEach((each, index) => {
    const atom = typed(each);
    if (isSpan ? familyOf(atom) !== family : !isNumeric(atom)) {
      fail("FORG0006", `Only numbers, or durations of one kind, can be added up, but there is ${describeItem(atom)}.`);
    }
    if (index > 0) sum = calculate("+", sum, atom, run);
  });
  return sum;
}

/** `direction` is 1 for the greatest and -1 for the least. */
function extreme(
  context: Context,
  given: readonly Atomic[],
  uri: string | undefined,
  direction: number,
): Atomic | undefined {
  const collation = collationOf(context, uri);
  if (given.length === 0) return undefined;
  const atoms = given.map(typed);
  let best = atoms[0];
  let family = familyOf(best);
  for (const atom of atoms) {
    const order = tryCompare(atom, best, true, context.run, collation);
    if (order === undefined) fail("FORG0006", `Cannot order ${describeItem(best)} and ${describeItem(atom)}.`);
    if (order * direction > 0 || isNaNItem(atom)) best = atom;
    if (familyOf(atom) !== family) family = isNumericFamily(family) ? commonFamily(family, familyOf(atom)) : "string";
  }
  // An integer is a decimal already.
  return family === familyOf(best) || family === "decimal" ? best : cast(best, family);
}

/** Equal values share a key; unequal ones may, where equality is not transitive. */
function bucketOf(atom: Atomic, hasFloats: boolean, run: Run, collation: Collation): Key | Uint8Array {
  const family = familyOf(atom);
  if (isTextFamily(family)) return collationKey(valueOf(atom) as string, collation, run);
  if (isNumericFamily(family)) return hasFloats ? Math.fround(toDouble(atom)) : toDouble(atom);
  return keyOf(atom, run.session.timezone);
}

/** F&O 3.1 §14.2.1 and §14.4. */
export const AGGREGATES: Library = {
  "count(item()*) as integer": (items: Sequence) => BigInt(items.length),
  "sum(anyAtomicType*) as anyAtomicType"(atoms: Atomic[]) {
    if (atoms.length === 0) return 0n;
    return total(this.run.isExactlyVersion1 ? atoms.map(version1Number) : atoms, this.run);
  },
  "sum(anyAtomicType*, anyAtomicType?) as anyAtomicType?"(atoms: Atomic[], zero?: Atomic) {
    return atoms.length === 0 ? zero : total(atoms, this.run);
  },
  "avg(anyAtomicType*) as anyAtomicType?"(atoms: Atomic[]) {
    return atoms.length === 0 ? undefined : calculate("div", total(atoms, this.run), BigInt(atoms.length), this.run);
  },
  "max(anyAtomicType* [, string]) as anyAtomicType?"(atoms: Atomic[], uri?: string) {
    return extreme(this, atoms, uri, 1);
  },
  "min(anyAtomicType* [, string]) as anyAtomicType?"(atoms: Atomic[], uri?: string) {
    return extreme(this, atoms, uri, -1);
  },
  "distinct-values(anyAtomicType* [, string]) as anyAtomicType*"(atoms: Atomic[], uri?: string) {
    const { run } = this;
    const collation = collationOf(this, uri);
    if (collation === CODEPOINT && atoms.every((atom) => isTextFamily(familyOf(atom)))) {
      const seen = new Set<unknown>();
      return atoms.filter((atom) => seen.size < seen.add(valueOf(atom)).size);
    }
    const hasFloats = atoms.some((atom) => familyOf(atom) === "float");
    const buckets = new Map<Key | Uint8Array, Atomic[]>();
    return atoms.filter((atom) => {
      const key = bucketOf(atom, hasFloats, run, collation);
      const bucket = buckets.get(key);
      run.tick(bucket?.length);
      if (bucket?.some((seen) => isSameValue(seen, atom, run, collation))) return false;
      if (bucket) bucket.push(atom);
      else buckets.set(key, [atom]);
      return true;
    });
  },
};
