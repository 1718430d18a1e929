import { compareNumbers } from "../../datatypes/values/order";
import type { Comparator, Syntax } from "../grammar/ast";
import { prefixResolver } from "../grammar/token-stream";
import {
  type Atomic,
  familyOf,
  isAtomic,
  isNumeric,
  isNumericFamily,
  isTextFamily,
  isUntyped,
  toDouble,
  type Typed,
  valueOf,
} from "../model/atomic";
import { cast, numberValue, textToDouble } from "../model/cast";
import { compare, HOLDS } from "../model/compare";
import type { Context, Run } from "../model/context";
import { effectiveBoolean, type Sequence } from "../model/items";
import { unparenthesized } from "./analysis";
import { atomicOperand, type Code, condition, single } from "./code";
import type { Scope } from "./scope";
import { compileBounds } from "./sequences";

/** Below this many items a scan is as quick as a hash table. */
const MIN_HASHED = 8;

type PairTest = (left: Atomic, right: Atomic, run: Run) => boolean;

export function compileValueComparison(expression: Syntax<"valueComparison">, scope: Scope): Code {
  const left = atomicOperand(scope.compile(expression.left), expression.left);
  const right = atomicOperand(scope.compile(expression.right), expression.right);
  const holds = HOLDS[expression.operator];
  const wantsOrder = isOrdering(expression.operator);
  return single(expression, (context) => {
    const first = left(context);
    const second = first === undefined ? undefined : right(context);
    return second === undefined ? undefined : holds(compare(first!, second, wantsOrder, context.run));
  });
}

/** XPath 3.1 §3.7.2. */
export function compileGeneralComparison(expression: Syntax<"generalComparison">, scope: Scope): Code {
  const { operator } = expression;
  const { isVersion1 } = scope;
  const left = scope.compile(expression.left).all;
  const test = pairTest(operator, isVersion1);
  const range = unparenthesized(expression.right);
  if (range.kind === "range" && !isVersion1) return compileAgainstRange(expression, range, scope, test);
  const right = scope.compile(expression.right).all;
  return condition(expression, (context) => {
    const { run } = context;
    const first = left(context);
    const second = right(context);
    if (isVersion1 && (isOneBoolean(first) || isOneBoolean(second))) {
      return test(effectiveBoolean(first), effectiveBoolean(second), run);
    }
    if (first.length === 1 && second.length === 1) {
      const one = run.atomizeItem(first[0]);
      const other = run.atomizeItem(second[0]);
      if (isAtomic(one) && isAtomic(other)) return test(one, other, run);
    }
    if (first.length === 0 || second.length === 0) return false;
    const hashed = operator === "eq" ? intersects(context, first, second) : undefined;
    return hashed ?? anyPair(first, run.atomize(second), test, run);
  });
}

/** Only the integers at the ends of a range and next to a value can decide, so the range is never built. */
function compileAgainstRange(
  expression: Syntax<"generalComparison">,
  range: Syntax<"range">,
  scope: Scope,
  test: PairTest,
): Code {
  const left = scope.compile(expression.left).all;
  const bounds = compileBounds(range, scope);
  return condition(expression, (context) => {
    const { run } = context;
    const [first, size] = bounds(context);
    const last = first + size - 1n;
    return (
      size > 0n &&
      run.atomize(left(context)).some((atom) => {
        if (test(atom, first, run) || test(atom, last, run)) return true;
        const number = isUntyped(atom) ? cast(atom, "double") : atom;
        if (!Number.isFinite(toDouble(number))) return false;
        const whole = cast(number, "integer") as bigint;
        return whole > first && whole < last && test(atom, whole, run);
      })
    );
  });
}

function isOrdering(operator: Comparator): boolean {
  return operator !== "eq" && operator !== "ne";
}

function isOneBoolean(items: Sequence): boolean {
  return items.length === 1 && typeof items[0] === "boolean";
}

function anyPair(items: Sequence, others: readonly Atomic[], test: PairTest, run: Run): boolean {
  for (const item of items) {
    run.tick(others.length);
    const value = run.atomizeItem(item);
    for (const atom of isAtomic(value) ? [value] : value) {
      for (const other of others) if (test(atom, other, run)) return true;
    }
  }
  return false;
}

function pairTest(operator: Comparator, isVersion1: boolean): PairTest {
  const holds = HOLDS[operator];
  const wantsOrder = isOrdering(operator);
  return (left, right, run) => {
    if (isVersion1) {
      if (wantsOrder || isNumeric(left) || isNumeric(right))
        return holds(compareNumbers(numberValue(left), numberValue(right)));
      if (typeof left === "string" || typeof right === "string")
        return holds(compare(cast(left, "string"), cast(right, "string"), false, run));
    }
    const first = isUntyped(left) ? castLike(left, right, run) : left;
    return holds(compare(first, isUntyped(right) ? castLike(right, left, run) : right, wantsOrder, run));
  };
}

function castLike(item: Typed<string>, other: Atomic, run: Run): Atomic {
  const family = familyOf(other);
  if (family === "string" || family === "untypedAtomic") return item.value;
  return isNumericFamily(family) ? textToDouble(item.value) : cast(item, family, prefixResolver(run.statics));
}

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
    this.numbers ??= new Set(this.atoms.map(numberValue));
    const number = numberValue(probe);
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
function intersects({ run }: Context, first: Sequence, second: Sequence): boolean | undefined {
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
