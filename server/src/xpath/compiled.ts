import { compileExpression } from "./compile/compiler";
import type { Code, Reader } from "./compile/code";
import { withinLimits } from "./errors";
import type { Expression } from "./grammar/ast";
import { Context, type DynamicContext, Run, type StaticContext } from "./model/context";
import { type Sequence, useLimits } from "./model/items";

export type Language = "xpath" | "css";

/** An XPath expression or a CSS selector, ready to run any number of times on any trees. Methods throw `XPathError`. */
export class CompiledExpression {
  private readonly code: Code;

  constructor(
    readonly text: string,
    readonly language: Language,
    readonly syntax: Expression,
    readonly statics: StaticContext,
  ) {
    this.code = withinLimits(syntax, () => compileExpression(syntax, statics));
  }

  evaluate(dynamics: DynamicContext = {}): Sequence {
    return this.run(this.code.all, dynamics);
  }

  /** The effective boolean value. A path stops at its first node. */
  test(dynamics: DynamicContext = {}): boolean {
    return this.run(this.code.test, dynamics);
  }

  /** The number of items. A path makes no object for them. */
  count(dynamics: DynamicContext = {}): number {
    return this.run(this.code.count, dynamics);
  }

  private run<Result>(read: Reader<Result>, dynamics: DynamicContext): Result {
    const { item, position = 1, size = 1 } = dynamics;
    const outer = useLimits(dynamics.loader?.limits);
    try {
      return withinLimits(this.syntax, () =>
        read(new Context(new Run(this.statics, dynamics), [], item, position, size)),
      );
    } finally {
      useLimits(outer);
    }
  }
}
