import { type Atomic, familyOf, isTextFamily, isUntyped, valueOf } from "../model/atomic";
import type { Run } from "../model/context";
import type { Sequence } from "../model/items";

/** Below this many items a scan is as quick as a hash table. */
const MIN_HASHED = 8;

/** The values of a sequence, if they are all text or all numbers that a double holds exactly. */
class ValueSet {
  private texts: Set<unknown> | undefined;
  private numbers: Set<number> | undefined;
  private readonly atoms: readonly Atomic[];
  private readonly isText: boolean;
  private readonly isUntyped: boolean;
  private readonly isNumbers: boolean;

  constructor(
    items: Sequence,
    private readonly run: Run,
  ) {
    const atoms = (this.atoms = run.atomize(items));
    this.isUntyped = atoms.every(isUntyped);
    this.isText = atoms.every(isPlainText);
    this.isNumbers = atoms.every(isExactDouble);
  }

  /** Undefined if the types are such that only comparing each pair can tell. */
  has(probe: Atomic): boolean | undefined {
    if (this.isText && isPlainText(probe)) return (this.texts ??= new Set(this.atoms.map(valueOf))).has(valueOf(probe));
    const isNumeric = isExactDouble(probe) ? this.isNumbers || this.isUntyped : this.isNumbers && isUntyped(probe);
    if (!isNumeric) return undefined;
    this.numbers ??= new Set(this.atoms.map((atom) => this.run.number(atom)));
    const number = this.run.number(probe);
    if (!Number.isNaN(number) && this.numbers.has(number)) return true;
    // Text that is not a number is an error, which the scan raises.
    const hasNaN = Number.isNaN(number) || this.numbers.has(NaN);
    return hasNaN && !this.run.statics.xpath1Compatibility ? undefined : false;
  }
}

function isPlainText(atom: Atomic): boolean {
  const family = familyOf(atom);
  return isTextFamily(family) && family !== "anyURI";
}

function isExactDouble(atom: Atomic): boolean {
  return typeof atom === "number" || (typeof atom === "bigint" && Number.isSafeInteger(Number(atom)));
}

const newSets = (): WeakMap<Sequence, ValueSet | "seen"> => new WeakMap();

/** `=` by hashing the longer side, once it is worth it: when both are long, or the same sequence comes again. */
export function intersects(first: Sequence, second: Sequence, run: Run): boolean | undefined {
  const [short, long] = first.length < second.length ? [first, second] : [second, first];
  if (long.length < MIN_HASHED) return undefined;
  const sets = run.session.keep(newSets, newSets);
  let set = sets.get(long);
  if (set === undefined && short.length < MIN_HASHED) {
    sets.set(long, "seen");
    return undefined;
  }
  if (!(set instanceof ValueSet)) sets.set(long, (set = new ValueSet(long, run)));
  for (const probe of run.atomize(short)) {
    const found = set.has(probe);
    if (found !== false) return found;
  }
  return false;
}
