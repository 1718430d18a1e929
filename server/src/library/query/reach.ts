/**
 * Finds the part of a changed tree that an expression can look at, so that the engine runs on a flat copy of that part
 * alone (document projection, after Marian and Siméon). It computes no result, and where in doubt it takes more.
 *
 * More nodes never change an answer: a step takes all its candidates, or else all up to the last position that counts.
 */
import { isInTag, Kind } from "../../syntax/tree/node";
import { type Analysis, unparenthesized } from "../../xpath/compile/analysis";
import { reachOf } from "../../xpath/compile/predicate";
import { Uses } from "../../xpath/compile/uses";
import { findFunction } from "../../xpath/functions/registry";
import {
  type Axis,
  type Expression,
  isDoubleSlash,
  isReverseAxis,
  type NodeTest,
  operandsOf,
  type Syntax,
} from "../../xpath/grammar/ast";
import type { StaticContext } from "../../xpath/model/context";
import type { Cell } from "../model/cell";
import { candidates, children, passes } from "./axes";
import type { Part } from "../model/flat-view";

/** The expression may look at so much that a view of the whole tree serves better. */
export const TOO_FAR = new Error("The expression is not local.");

export interface Setting {
  readonly statics: StaticContext;
  readonly analysis: Analysis;
  readonly top: Cell;
  /** How many more cells may be looked at. */
  budget: number;
  /** Asks the engine whether a predicate is true of a cell. */
  holds(predicate: Expression, cell: Cell): boolean;
}

/** What an expression may select: some of `cells`, and anything inside one of `below`. All are in the part. */
interface Nodes {
  readonly cells: readonly Cell[];
  readonly below: readonly Cell[];
}

/** How many of an expression's nodes matter: the first ones in document order, or with `ANY_ONE` whichever. */
interface Need {
  readonly count: number;
}

type Variables = ReadonlyMap<string, Nodes>;

const NOTHING: Nodes = { cells: [], below: [] };
const ALL: Need = { count: Infinity };
const ANY_ONE: Need = { count: 1 };
const NO_VARIABLES: Variables = new Map();

/** Asking the engine about one cell takes as long as looking at this many. */
const CELLS_PER_CONDITION = 8;

const ASKS_EXISTENCE = new Set(["boolean", "not", "exists", "empty"]);
/** These look at names and ancestors, never at content. */
const READS_TAGS = new Set(["count", "name", "local-name", "namespace-uri", "node-name", "base-uri", "root"]);
const READS_DOCUMENT = new Set(["id", "idref", "element-with-id", "path", "generate-id", "function-lookup"]);

/** @throws TOO_FAR */
export function reachable(expression: Expression, context: Cell, setting: Setting, isTest = false): Part {
  const reach = new Reach(setting);
  reach.include(context);
  reach.follow(expression, { cells: [context], below: [] }, NO_VARIABLES, isTest ? ANY_ONE : ALL);
  return reach;
}

function union(all: readonly Nodes[]): Nodes {
  if (all.length === 1) return all[0];
  return { cells: distinct(all.flatMap(({ cells }) => cells)), below: distinct(all.flatMap(({ below }) => below)) };
}

function distinct(cells: Cell[]): Cell[] {
  return cells.length < 2 ? cells : [...new Set(cells)];
}

class Reach implements Part {
  readonly children = new Map<Cell, Cell[]>();
  readonly whole = new Set<Cell>();

  constructor(private readonly setting: Setting) {}

  include(cell: Cell): void {
    let child: Cell | undefined;
    for (let at = isInTag(cell.kind) ? cell.parent : cell; at; child = at, at = at.parent) {
      const known = this.children.get(at);
      if (known) return void (child && known.push(child));
      this.children.set(at, child ? [child] : []);
    }
  }

  follow(expression: Expression, focus: Nodes, variables: Variables, need: Need): Nodes {
    const operand = (each: Expression, its = ALL): Nodes => this.follow(each, focus, variables, its);
    switch (expression.kind) {
      case "string":
      case "number":
        return NOTHING;
      case "context":
        return focus;
      case "variable":
        return variables.get(expression.name) ?? NOTHING;
      case "root":
        return this.root();
      case "step":
        return this.step(expression, focus, variables, need);
      case "path":
        return this.path(expression, focus, variables, need);
      case "simpleMap":
        return this.follow(expression.right, operand(expression.left), variables, ALL);
      case "filter": {
        const base = operand(expression.base, { count: this.lastPosition(expression.predicate) });
        this.follow(expression.predicate, base, variables, ANY_ONE);
        return base;
      }
      case "sequence":
        return union(expression.items.map((item) => operand(item, need)));
      case "set":
        return union(operandsOf(expression).map((each) => operand(each, expression.operator === "union" ? need : ALL)));
      case "logical":
      case "nodeComparison":
        for (const each of operandsOf(expression)) operand(each, expression.kind === "logical" ? ANY_ONE : ALL);
        return NOTHING;
      case "if":
        operand(expression.condition, ANY_ONE);
        return union([operand(expression.whenTrue, need), operand(expression.whenFalse, need)]);
      case "for":
      case "let":
      case "some":
      case "every": {
        const bound = new Map(variables).set(expression.variable, operand(expression.source));
        return this.follow(expression.body, focus, bound, ALL);
      }
      case "call":
        return this.call(expression, focus, variables);
      case "nth":
        return this.nth(expression, focus);
      case "dynamicCall":
      case "functionReference":
      case "inlineFunction":
        throw TOO_FAR;
      default:
        return this.read(union(operandsOf(expression).map((each) => operand(each))));
    }
  }

  private root(): Nodes {
    const { top } = this.setting;
    if (top.kind !== Kind.Document) throw TOO_FAR;
    return { cells: [top], below: [] };
  }

  /** The value of a node is made of all that is in it. */
  private read(nodes: Nodes): Nodes {
    for (const cell of nodes.cells) {
      if (!cell.canHoldChildren) continue;
      if (!cell.parentElement) throw TOO_FAR;
      this.whole.add(cell);
    }
    return nodes;
  }

  private lastPosition(predicate: Expression): number {
    return reachOf(unparenthesized(predicate), this.setting.analysis);
  }

  private path({ left, right }: Syntax<"path">, focus: Nodes, variables: Variables, need: Need): Nodes {
    const isPlainChild =
      right.kind === "step" &&
      right.axis === "child" &&
      !right.predicates.some((predicate) => this.setting.analysis.isPositional(predicate));
    // `(//a)[1]` need not look past the first.
    if (isPlainChild && left.kind === "path" && isDoubleSlash(left.right)) {
      return this.step(
        { ...right, axis: "descendant" },
        this.follow(left.left, focus, variables, ALL),
        variables,
        need,
      );
    }
    return this.follow(right, this.follow(left, focus, variables, ALL), variables, need);
  }

  private step(step: Syntax<"step">, focus: Nodes, variables: Variables, need: Need): Nodes {
    const { axis, predicates } = step;
    if (axis === "namespace" || step.test.annotation !== undefined || step.test.rootElement) throw TOO_FAR;
    const found = union([
      ...focus.cells.map((cell) => this.stepFrom(cell, step, variables, need)),
      ...focus.below.map((cell) => this.stepFromInside(cell, axis)),
    ]);
    for (const predicate of predicates) this.follow(predicate, found, variables, ANY_ONE);
    return found;
  }

  private stepFrom(cell: Cell, { axis, test, predicates }: Syntax<"step">, variables: Variables, need: Need): Nodes {
    const { analysis } = this.setting;
    const at = predicates.findIndex((predicate) => analysis.isPositional(predicate));
    const conditions = at < 0 ? predicates : predicates.slice(0, at);
    if (conditions.every((condition) => this.standsAlone(condition, variables))) {
      if (at >= 0 && axis === "child" && analysis.builtInCalled(predicates[at]) === "last") {
        return this.take(children(cell, test, "previous"), test, 1, conditions);
      }
      const needed = isReverseAxis(axis) && need !== ANY_ONE ? Infinity : need.count;
      const count = at < 0 ? needed : this.lastPosition(predicates[at]);
      if (count < Infinity) return this.take(candidates(cell, axis, test), test, count, conditions);
    }
    if (axis === "following" || axis === "preceding") throw TOO_FAR;
    if (!axis.startsWith("descendant")) return this.take(candidates(cell, axis, test), test, Infinity, []);
    this.read({ cells: [cell], below: [] });
    return { cells: axis === "descendant" ? [] : [cell], below: [cell] };
  }

  /** From some node inside a subtree that is in the part as a whole. */
  private stepFromInside(cell: Cell, axis: Axis): Nodes {
    if (axis === "following" || axis === "preceding") throw TOO_FAR;
    const cells = axis.startsWith("ancestor") ? [...candidates(cell, "ancestor-or-self", { kind: "node" })] : [];
    return { cells: axis === "parent" ? [cell] : cells, below: [cell] };
  }

  private standsAlone(condition: Expression, variables: Variables): boolean {
    const { uses, variables: names } = this.setting.analysis.dependencies(condition);
    return !(uses & Uses.Effects) && ![...names].some((name) => variables.has(name));
  }

  /** The cells that pass the test, until `count` of them have also met the conditions. */
  private take(from: Iterable<Cell>, test: NodeTest, count: number, conditions: readonly Expression[]): Nodes {
    const cells: Cell[] = [];
    let met = 0;
    for (const cell of from) {
      this.setting.budget -= 1 + conditions.length * CELLS_PER_CONDITION;
      if (this.setting.budget < 0) throw TOO_FAR;
      if (!passes(cell, test)) continue;
      this.include(cell);
      cells.push(cell);
      if (conditions.every((condition) => this.setting.holds(condition, cell)) && ++met >= count) break;
    }
    return { cells, below: [] };
  }

  private call(call: Syntax<"call">, focus: Nodes, variables: Variables): Nodes {
    const { statics, analysis } = this.setting;
    const name = analysis.builtInCalled(call) ?? "";
    if (READS_DOCUMENT.has(name) || call.args.includes(undefined)) throw TOO_FAR;
    const need = ASKS_EXISTENCE.has(name) ? ANY_ONE : ALL;
    const args = union(operandsOf(call).map((each) => this.follow(each, focus, variables, need)));
    const definition = findFunction(statics, call.name.uri, call.name.local, call.args.length);
    if (name === "root") return this.root();
    // A user's function reads the cells themselves.
    if (!definition?.isBuiltIn || need === ANY_ONE || READS_TAGS.has(name)) return NOTHING;
    if (definition.uses & Uses.Item && name !== "lang") this.read(focus);
    return this.read(args);
  }

  private nth({ period, offset, fromEnd, ofType }: Syntax<"nth">, focus: Nodes): Nodes {
    for (const cell of focus.cells) {
      const { local, uri } = cell.name;
      const test: NodeTest = { kind: "node", nodeKind: "element", ...(ofType && { local, uris: [uri] }) };
      const siblings = candidates(cell, fromEnd ? "following-sibling" : "preceding-sibling", test);
      this.take(siblings, test, period === 0 ? offset : Infinity, []);
    }
    return NOTHING;
  }
}
