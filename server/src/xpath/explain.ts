import { missingName, nearValue } from "./assist/near-miss";
import { Probe, withPredicates } from "./assist/probe";
import { unparenthesized } from "./compile/analysis";
import type { CompiledExpression } from "./compiled";
import { quoted, type Range, withinLimits } from "./errors";
import type { Expression, Syntax } from "./grammar/ast";
import type { DynamicContext } from "./model/context";

/** The range is that of the step or predicate that lost the last nodes. The message is whole sentences. */
export interface Explanation extends Range {
  readonly message: string;
}

/** Why an XPath or a selector finds nothing. Undefined if it finds something, or if no step is to blame. */
export function explainEmpty(expression: CompiledExpression, dynamics: DynamicContext): Explanation | undefined {
  const { syntax, statics } = expression;
  return withinLimits(syntax, () => new Explainer(expression).explain(syntax, new Probe(statics, dynamics)));
}

/** The functions that look for their second argument in their first. */
const SEARCHES = ["contains", "starts-with", "ends-with", "contains-token"];

class Explainer {
  constructor(private readonly source: CompiledExpression) {}

  explain(expression: Expression, probe: Probe): Explanation | undefined {
    if (probe.count(expression) !== 0) return undefined;
    switch (expression.kind) {
      case "path":
      case "simpleMap":
        if (probe.count(expression.left) === 0) return this.explain(expression.left, probe);
        return this.explain(expression.right, probe.after(expression.left));
      case "step":
        return this.step(expression, probe);
      case "filter":
        return this.explain(expression.base, probe) ?? this.predicate(expression.predicate, expression.base, probe);
      case "for":
      case "let":
        return this.explain(expression.source, probe) ?? this.explain(expression.body, probe.inside(expression));
      case "set":
        return (
          this.first([expression.left, expression.right], probe) ??
          at(expression, `"${expression.operator}" leaves none of the nodes.`)
        );
      case "sequence":
        return this.first(expression.items, probe);
      case "arithmetic":
      case "valueComparison":
        return this.first([expression.left, expression.right], probe);
      case "call":
        return expression.args[0] && this.explain(expression.args[0], probe);
      default:
        return undefined;
    }
  }

  private first(expressions: readonly Expression[], probe: Probe): Explanation | undefined {
    return expressions.reduce<Explanation | undefined>((found, each) => found ?? this.explain(each, probe), undefined);
  }

  private textOf({ start, end }: Range): string {
    return quoted(this.source.text.slice(start, end));
  }

  private step(step: Syntax<"step">, probe: Probe): Explanation {
    let kept = step.predicates.length - 1;
    while (kept >= 0 && probe.count(withPredicates(step, kept)) === 0) kept--;
    if (kept >= 0) return this.predicate(step.predicates[kept], withPredicates(step, kept), probe);
    const { nodeKind, local } = step.test;
    const isNamed = local !== undefined && (nodeKind === "element" || nodeKind === "attribute");
    if (isNamed) return at(step, missingName(probe, step, nodeKind, local, this.source.language));
    return at(step, `${this.textOf(step)} finds nothing here.`);
  }

  /** `candidates` finds something, and `predicate` lets none of it through. */
  private predicate(predicate: Expression, candidates: Expression, outer: Probe): Explanation {
    const test = unparenthesized(predicate);
    if (test.kind === "number" && Number(test.text) === 0)
      return at(predicate, "Positions count from 1, so [0] is never there.");
    if (test.kind === "logical" && test.operator === "and") {
      const culprit = test.operands.find(
        (operand) => outer.count({ ...predicate, kind: "filter", base: candidates, predicate: operand }) === 0,
      );
      if (culprit) return this.predicate(culprit, candidates, outer);
    }
    const probe = outer.after(candidates);
    const [subject, wanted] = comparedIn(test);
    const inner = subject ? (this.explain(subject, probe) ?? this.unquoted(wanted, probe)) : this.explain(test, probe);
    if (inner) return inner;
    const count = outer.count(candidates) ?? 0;
    const none =
      count === 1 ? "The one match so far is not" : `None of the ${count.toLocaleString("en")} matches so far is`;
    if (test.kind === "number") return at(predicate, `${none} at position ${test.text}.`);
    const hint = subject && wanted?.kind === "string" ? nearValue(probe, subject, wanted.value) : "";
    return at(predicate, `${none} kept by ${this.textOf(predicate)}.${hint}`);
  }

  /** In `[@status = open]`, the word was probably meant as text. */
  private unquoted(side: Expression | undefined, probe: Probe): Explanation | undefined {
    const found = side && this.explain(side, probe);
    const word = found && side.kind === "step" && side.axis === "child" ? side.test.local : undefined;
    return word === undefined
      ? found
      : at(side!, `No ${quoted(word)} here. To compare with text, put it in quotes: '${word}'.`);
  }
}

function at({ start, end }: Range, message: string): Explanation {
  return { message, start, end };
}

/** What a condition looks at, and what it looks for. */
function comparedIn(test: Expression): [Expression?, Expression?] {
  if (test.kind === "call" && SEARCHES.includes(test.name.local)) return [test.args[0], test.args[1]];
  if (test.kind !== "generalComparison" && test.kind !== "valueComparison") return [];
  return test.left.kind === "string" ? [test.right, test.left] : [test.left, test.right];
}
