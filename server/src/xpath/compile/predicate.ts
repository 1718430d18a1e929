import { placed } from "../errors";
import type { Expression } from "../grammar/ast";
import { isNumeric, toDouble } from "../model/atomic";
import type { Context } from "../model/context";
import { effectiveBoolean, EMPTY, type Item } from "../model/items";
import { type Analysis, unparenthesized } from "./analysis";
import type { Code } from "./code";
import type { Scope } from "./scope";
import { Uses } from "./uses";

/** XPath 3.1 §3.2.1. */
export class Predicate {
  readonly code: Code;
  readonly isPositional: boolean;
  /** No item beyond this position can pass. */
  readonly reach: number;
  /** The one position that passes, as `Array.prototype.at` counts: 0 for `[1]`, -1 for `[last()]`. */
  readonly index: number | undefined;
  /** It has one value for all items, as `[3]` and `[last()]` do. */
  private readonly isUniform: boolean;

  constructor(
    private readonly expression: Expression,
    scope: Scope,
  ) {
    const inner = scope.inFocus();
    this.isUniform = !scope.analysis.uses(expression, (Uses.Focus ^ Uses.Size) | Uses.Effects);
    this.code = inner.compile(expression);
    this.isPositional = scope.analysis.isPositional(expression);
    const bare = unparenthesized(expression);
    this.reach = reachOf(bare, scope.analysis);
    const isPosition = bare.kind === "number" && this.reach > 0 && Number(bare.text) === this.reach;
    this.index = isPosition ? this.reach - 1 : scope.analysis.builtInCalled(bare) === "last" ? -1 : undefined;
  }

  /** Those of `candidates` that pass, up to `limit`. */
  filter<Each>(
    context: Context,
    candidates: readonly Each[],
    itemOf: (each: Each) => Item,
    limit = Infinity,
  ): readonly Each[] {
    if (candidates.length === 0) return candidates;
    const focus = context.fork(candidates.length);
    if (this.isUniform) {
      focus.item = itemOf(candidates[0]);
      const verdict = this.verdict(focus);
      if (typeof verdict === "boolean") return verdict ? candidates : EMPTY;
      return verdict - 1 in candidates ? [candidates[verdict - 1]] : EMPTY;
    }
    const passed: Each[] = [];
    for (let index = 0; index < candidates.length && passed.length < limit; index++) {
      context.run.tick();
      focus.item = itemOf(candidates[index]);
      focus.position = index + 1;
      const verdict = this.isPositional ? this.verdict(focus) : this.code.test(focus);
      if (verdict === true || verdict === index + 1) passed.push(candidates[index]);
    }
    return passed;
  }

  /** A position, or a truth value. */
  private verdict(focus: Context): number | boolean {
    const value = this.code.all(focus);
    if (value.length === 1 && isNumeric(value[0])) return toDouble(value[0]);
    try {
      return effectiveBoolean(value);
    } catch (error) {
      throw placed(error, this.expression);
    }
  }
}

/** The last position at which a predicate can be true. */
export function reachOf(predicate: Expression, analysis: Analysis): number {
  if (predicate.kind === "number") return Math.ceil(Number(predicate.text));
  if (predicate.kind !== "generalComparison" && predicate.kind !== "valueComparison") return Infinity;
  const { left, operator, right } = predicate;
  const isBounded = analysis.builtInCalled(left) === "position" && ["eq", "lt", "le"].includes(operator);
  return isBounded && right.kind === "number" ? reachOf(right, analysis) : Infinity;
}
