import type { Name } from "../../syntax/names";
import { CompiledExpression } from "../compiled";
import { XPathError } from "../errors";
import { type Axis, type Expression, path, step, type Syntax } from "../grammar/ast";
import type { DynamicContext, StaticContext } from "../model/context";
import type { Sequence } from "../model/items";
import type { NodeItem } from "../model/node";

export type NamedKind = "element" | "attribute";

export interface NameCount {
  readonly name: Name;
  count: number;
}

/** A place inside an expression, at which other expressions can be tried against the document. */
export class Probe {
  constructor(
    readonly statics: StaticContext,
    private readonly dynamics: DynamicContext,
    /** What gives the context items here, if they are not the outermost one. */
    private readonly origin?: Expression,
    /** Puts the bindings of the variables around an expression. */
    private readonly wrap: (inner: Expression) => Expression = (inner) => inner,
  ) {}

  /** The place whose context items are those of `expression`. */
  after(expression: Expression): Probe {
    return new Probe(this.statics, this.dynamics, this.placed(expression), this.wrap);
  }

  /** The place in the body of a binding. */
  inside(binding: Syntax<"for" | "let" | "some" | "every">): Probe {
    const kind = binding.kind === "let" ? "let" : "for";
    return new Probe(this.statics, this.dynamics, undefined, (body) =>
      this.wrap(this.placed({ ...binding, kind, body })),
    );
  }

  /** A part of an expression can fail where the whole does not; it then counts as finding nothing. */
  items(expression: Expression): Sequence {
    return this.attempt(expression, (compiled, dynamics) => compiled.evaluate(dynamics)) ?? [];
  }

  /** Undefined if it fails. */
  count(expression: Expression): number | undefined {
    return this.attempt(expression, (compiled, dynamics) => compiled.count(dynamics));
  }

  /** The names on an axis, in the order of their first use. */
  names(axis: Axis, nodeKind: NamedKind): NameCount[] {
    const counts = new Map<Name, NameCount>();
    for (const { tree, id } of this.items(step({ start: 0, end: 0 }, axis, { kind: "node", nodeKind })) as NodeItem[]) {
      const name = tree.name(id);
      const known = counts.get(name);
      if (known) known.count++;
      else counts.set(name, { name, count: 1 });
    }
    return [...counts.values()];
  }

  private placed(expression: Expression): Expression {
    const { origin } = this;
    if (!origin) return expression;
    if (expression.kind === "path") return path(this.placed(expression.left), expression.right);
    return { ...path(origin, expression), kind: expression.kind === "step" ? "path" : "simpleMap" };
  }

  private attempt<Result>(
    expression: Expression,
    run: (compiled: CompiledExpression, dynamics: DynamicContext) => Result,
  ): Result | undefined {
    try {
      const compiled = new CompiledExpression("", "xpath", this.wrap(this.placed(expression)), this.statics);
      return run(compiled, { ...this.dynamics, trace: undefined });
    } catch (error) {
      if (error instanceof XPathError) return undefined;
      throw error;
    }
  }
}

/** The step with only its first `count` predicates. */
export function withPredicates(original: Syntax<"step">, count: number): Syntax<"step"> {
  return { ...original, predicates: original.predicates.slice(0, count) };
}
