import { nearMiss } from "../../datatypes/nearest";
import { fail, type Range } from "../errors";
import type { Expression } from "../grammar/ast";
import type { StaticContext } from "../model/context";
import type { Sequence } from "../model/items";
import { Analysis } from "./analysis";
import type { Code, Reader } from "./code";
import { Uses } from "./uses";

interface Local {
  readonly slot: number;
  readonly depth: number;
}

interface Unit {
  readonly statics: StaticContext;
  readonly analysis: Analysis;
  readonly externals: ReadonlySet<string>;
  readonly compile: (expression: Expression, scope: Scope) => Code;
  slotCount: number;
}

const TRIVIAL: ReadonlySet<Expression["kind"]> = new Set(["string", "number", "variable", "context", "root"]);

/** The place of an expression: the variables that it sees, and how many loops are around it. */
export class Scope {
  private constructor(
    private readonly unit: Unit,
    private readonly locals: ReadonlyMap<string, Local>,
    readonly depth: number,
    /** The depth of the loop that set the focus. */
    private readonly focusDepth: number,
  ) {}

  static outermost(statics: StaticContext, compile: Unit["compile"]): Scope {
    const unit = {
      statics,
      analysis: new Analysis(statics),
      externals: new Set(statics.variables),
      compile,
      slotCount: 0,
    };
    // Repeated evaluations are like two loops: an outer one that binds the variables, an inner one that moves the focus.
    const depth = statics.isRepeated ? 2 : 0;
    return new Scope(unit, new Map(), depth, depth);
  }

  get statics(): StaticContext {
    return this.unit.statics;
  }

  get analysis(): Analysis {
    return this.unit.analysis;
  }

  get isVersion1(): boolean {
    return Boolean(this.statics.xpath1Compatibility);
  }

  compile(expression: Expression): Code {
    return this.unit.compile(expression, this);
  }

  atDepth(depth: number): Scope {
    return new Scope(this.unit, this.locals, depth, this.focusDepth);
  }

  inLoop(): Scope {
    return this.atDepth(this.depth + 1);
  }

  /** Inside a loop that moves the focus. */
  inFocus(): Scope {
    return new Scope(this.unit, this.locals, this.depth + 1, this.depth + 1);
  }

  /** The scope in which a new variable is seen, and the variable's slot. */
  bind(name: string): [Scope, number] {
    const slot = this.unit.slotCount++;
    const locals = new Map(this.locals).set(name, { slot, depth: this.depth });
    return [new Scope(this.unit, locals, this.depth, this.focusDepth), slot];
  }

  variable(name: string, range: Range): Reader<Sequence> {
    const slot = this.locals.get(name)?.slot;
    if (slot !== undefined) return (context) => context.slots[slot];
    if (!this.unit.externals.has(name)) {
      const near = nearMiss(name, [...this.locals.keys(), ...this.unit.externals]);
      fail("XPST0008", `The variable $${name} is not defined.${near ? ` Did you mean $${near}?` : ""}`, range);
    }
    return ({ run }) => run.dynamics.variables?.get(name) ?? fail("XPDY0002", `$${name} has no value.`, range);
  }

  /** The depth of the innermost loop that can change the expression's value. */
  levelOf(expression: Expression): number {
    const { uses, variables } = this.analysis.dependencies(expression);
    if (uses & Uses.Effects) return this.depth;
    let level = uses & (Uses.Focus ^ Uses.Root) ? this.focusDepth : 0;
    const externalDepth = this.statics.isRepeated ? 1 : 0;
    for (const name of variables) level = Math.max(level, this.locals.get(name)?.depth ?? externalDepth);
    return level;
  }

  isInvariant(expression: Expression): boolean {
    return this.depth > 0 && this.levelOf(expression) < this.depth;
  }

  isWorthHoisting(expression: Expression): boolean {
    return !TRIVIAL.has(expression.kind) && this.isInvariant(expression);
  }
}
