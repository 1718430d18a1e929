import { compareNumbers } from "../../datatypes/values/order";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { NONE } from "../../syntax/tree/node";
import type { Comparator, Syntax } from "../grammar/ast";
import { prefixResolver } from "../grammar/token-stream";
import {
  type Atomic,
  familyOf,
  isAtomic,
  isNumeric,
  isNumericFamily,
  isUntyped,
  toDouble,
  type Typed,
} from "../model/atomic";
import { cast, textToDouble } from "../model/cast";
import { compare, HOLDS } from "../model/compare";
import type { Run } from "../model/context";
import { effectiveBoolean, type Sequence } from "../model/items";
import type { NodeItem } from "../model/node";
import { plainEquals, plainNumber } from "../model/plain-value";
import { unparenthesized } from "./analysis";
import { atomicOperand, type Code, condition, type Reader, single } from "./code";
import type { Scope } from "./scope";
import { compileBounds } from "./sequences";
import { compileSoleNode } from "./sole-node";
import { intersects } from "./value-set";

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
  const test = pairTest(operator, isVersion1);
  const range = unparenthesized(expression.right);
  if (range.kind === "range" && !isVersion1) return compileAgainstRange(expression, range, scope, test);
  const left = scope.compile(expression.left).all;
  const right = scope.compile(expression.right).all;
  const inPlace = compileInPlace(expression);
  return condition(expression, (context) => {
    const verdict = inPlace?.(context);
    if (verdict !== undefined) return verdict;
    const { run } = context;
    const first = left(context);
    if (first.length === 0 && !isVersion1) return false;
    const second = right(context);
    if (isVersion1 && (isOneBoolean(first) || isOneBoolean(second))) {
      // XPath 1.0 orders a boolean and another value as numbers, and turns only nodes into a boolean first.
      const keepsValues = run.isExactlyVersion1 && isOrdering(operator);
      const [one, other] = [first, second].map((items) =>
        keepsValues && items.length === 1 && isAtomic(items[0]) ? items[0] : effectiveBoolean(items),
      );
      return test(one, other, run);
    }
    if (first.length === 1 && second.length === 1) {
      const one = run.atomizeItem(first[0]);
      const other = run.atomizeItem(second[0]);
      if (isAtomic(one) && isAtomic(other)) return test(one, other, run);
    }
    if (first.length === 0 || second.length === 0) return false;
    const hashed = operator === "eq" ? intersects(first, second, run) : undefined;
    return hashed ?? anyPair(first, run.atomize(second), test, run);
  });
}

/** A node against a literal, as in `@id = 'a'` or `price > 400`. The reader gives undefined where it cannot tell. */
function compileInPlace({
  left,
  operator,
  right,
}: Syntax<"generalComparison">): Reader<boolean | undefined> | undefined {
  const sole = compileSoleNode(left);
  const isText = right.kind === "string" && !isOrdering(operator);
  if (!sole || (right.kind !== "number" && !isText)) return undefined;
  const holds = HOLDS[operator];
  const wanted = right.kind === "number" ? Number(right.text) : encodeUtf8(right.value);
  return (context) => {
    const node = sole(context);
    if (node < 0) return node === NONE ? false : undefined;
    const { tree } = context.item as NodeItem;
    if (typeof wanted !== "number") {
      const isEqual = plainEquals(tree, node, wanted);
      return isEqual === undefined ? undefined : isEqual === (operator === "eq");
    }
    const number = plainNumber(tree, node);
    return Number.isNaN(number) ? undefined : holds(number - wanted);
  };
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
        return holds(compareNumbers(run.number(left), run.number(right)));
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
