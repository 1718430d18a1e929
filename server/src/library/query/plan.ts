/** Runs the XPath engine on cells: on the parsed tree while that is current, else on a flat copy of what is needed. */
import { DOCUMENT } from "../../syntax/tree/node";
import { Analysis } from "../../xpath/compile/analysis";
import { CompiledExpression } from "../../xpath/compiled";
import { type DynamicContext, NodeItem, type Sequence, XPathError } from "../../xpath/engine";
import type { Expression } from "../../xpath/grammar/ast";
import type { Cell } from "../model/cell";
import { currentView, type FlatView, partialView, wholeView } from "../model/flat-view";
import { reachable, type Setting, TOO_FAR } from "./reach";

/** A query that has looked at thousands of nodes this often is tried on a part, even while a whole view is there. */
const COSTLY_RUNS = 4;
/** The cells that the search for a part may look at, besides a share of the tree if that would have to be flattened. */
const LEAST_BUDGET = 256;
const ROWS_PER_CELL = 16;

/** What an evaluation is given. It depends on the view, as nodes are values too. */
export type Surroundings = (view: FlatView) => DynamicContext;

export interface Outcome {
  readonly view: FlatView;
  readonly items: Sequence;
}

export class Plan {
  private readonly analysis: Analysis;
  private readonly predicates = new Map<Expression, CompiledExpression>();
  private costlyRuns = 0;

  constructor(readonly compiled: CompiledExpression) {
    this.analysis = new Analysis(compiled.statics);
  }

  run(context: Cell, surroundings: Surroundings): Outcome {
    const { top } = context;
    const isFlat = currentView(top) !== undefined;
    if (!isFlat || this.costlyRuns >= COSTLY_RUNS) {
      const budget = LEAST_BUDGET + (isFlat ? 0 : top.source.tree.count / ROWS_PER_CELL);
      const outcome = this.runOnPart(context, top, budget, surroundings);
      if (outcome) return outcome;
      this.costlyRuns = 0;
    }
    return this.runOnWhole(top, context, surroundings);
  }

  /** With no context, from the document node, which a tree that has none is lent. */
  runOnWhole(top: Cell, context: Cell | undefined, surroundings: Surroundings): Outcome {
    const view = wholeView(top);
    let isCostly = false;
    const item = new NodeItem(view.tree, context ? view.idOf(context) : DOCUMENT);
    const items = this.compiled.evaluate({ ...surroundings(view), item, checkpoint: () => (isCostly = true) });
    if (isCostly) this.costlyRuns++;
    return { view, items };
  }

  private runOnPart(context: Cell, top: Cell, budget: number, surroundings: Surroundings): Outcome | undefined {
    const { compiled, analysis } = this;
    const at = (view: FlatView, cell: Cell): DynamicContext => ({
      ...surroundings(view),
      item: new NodeItem(view.tree, view.idOf(cell)),
    });
    const holds = (predicate: Expression, cell: Cell): boolean =>
      this.compiledPredicate(predicate).test(at(partialView(top, reachable(predicate, cell, setting, true)), cell));
    const setting: Setting = { statics: compiled.statics, analysis, top, budget, holds };
    try {
      const view = partialView(top, reachable(compiled.syntax, context, setting));
      return { view, items: compiled.evaluate(at(view, context)) };
    } catch (error) {
      // The fault may come from a node that is only partly there. If it is real, it comes again on the whole tree.
      if (error === TOO_FAR || error instanceof XPathError) return undefined;
      throw error;
    }
  }

  private compiledPredicate(predicate: Expression): CompiledExpression {
    const { text, language, statics } = this.compiled;
    let compiled = this.predicates.get(predicate);
    if (!compiled)
      this.predicates.set(predicate, (compiled = new CompiledExpression(text, language, predicate, statics)));
    return compiled;
  }
}
