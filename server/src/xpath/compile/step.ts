import { DOCUMENT, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { succeeds } from "../errors";
import { type Axis, isReverseAxis, type NodeTest, type Syntax } from "../grammar/ast";
import type { Context } from "../model/context";
import { append } from "../model/items";
import { NamespaceItem, namespaceNodes, NodeItem } from "../model/node";
import { matchesNode } from "../model/sequence-type";
import { ANY_KIND, AXIS_WALKS, type AxisWalk, prunerFor, type TreeAxis, Walk } from "./axes";
import { indexedWalk, isLongAxis } from "./axis-index";
import type { Reader } from "./code";
import { NameTest } from "./name-test";
import { Predicate } from "./predicate";
import type { Scope } from "./scope";
import { Uses } from "./uses";

/** Positional steps from many nodes may find the same nodes over and over: this many are held before they are merged. */
const MERGE_AT = 1 << 22;

/** A step gets an index once its walks have cost as much as this many passes over the tree. */
const PASSES_BEFORE_INDEX = 2;

interface Cost {
  work: number;
  indexed: AxisWalk | undefined;
}

const newCosts = (): Map<Tree, Cost> => new Map();

/** An axis of a namespace node, as axes of its element. */
const FROM_NAMESPACE: Partial<Record<Axis, readonly TreeAxis[]>> = {
  parent: ["self"],
  ancestor: ["ancestor-or-self"],
  "ancestor-or-self": ["ancestor-or-self"],
  following: ["descendant", "following"],
  preceding: ["preceding"],
};

/** An axis step, applied to a whole set of nodes at once. */
export class Step {
  readonly axis: Axis;
  readonly isReverse: boolean;
  private readonly test: NodeTest;
  readonly nameTest: NameTest;
  private readonly walkAxis: AxisWalk | undefined;
  private readonly predicates: readonly Predicate[];
  /** The predicates before the first positional one, which are tried during the walk. */
  private readonly condition: Reader<boolean> | undefined;
  private readonly positional: readonly Predicate[];
  private readonly isLong: boolean;
  /** The condition holds for the same nodes wherever the walk starts, so an index can leave out the others. */
  private readonly isConditionFixed: boolean;

  constructor({ axis, test, predicates }: Syntax<"step">, scope: Scope) {
    this.axis = axis;
    this.isReverse = isReverseAxis(axis);
    this.test = test;
    this.nameTest = new NameTest(test);
    this.walkAxis = axis === "namespace" ? undefined : AXIS_WALKS[axis];
    this.predicates = predicates.map((predicate) => new Predicate(predicate, scope));
    const first = this.predicates.findIndex((predicate) => predicate.isPositional);
    this.positional = first < 0 ? [] : this.predicates.slice(first);
    const tests = this.predicates.slice(0, first < 0 ? undefined : first).map(({ code }) => code.test);
    if (test.annotation ?? test.rootElement) tests.unshift(({ item }) => matchesNode(item as NodeItem, test));
    this.condition = tests.length < 2 ? tests[0] : (focus) => tests.every((each) => each(focus));
    this.isLong = isLongAxis(axis) && (scope.depth > 0 || this.positional.length > 0);
    this.isConditionFixed = predicates.every((predicate) => {
      const { uses, variables } = scope.analysis.dependencies(predicate);
      return variables.size === 0 && !(uses & Uses.Effects);
    });
  }

  /** Leaves the nodes in `found`, in document order. It may stop once there are `limit`, and then sets `horizon`. */
  apply(context: Context, tree: Tree, nodes: readonly NodeId[], limit: number): Walk {
    const { nameTest, positional } = this;
    const walk = new Walk(context, tree, nameTest.kindSet, nameTest.namesIn(tree.names), this.condition);
    const prune = nodes.length > 1 && positional.length === 0 && prunerFor(this.axis as TreeAxis, tree, nodes);
    const cost = this.isLong ? this.costIn(context, tree) : undefined;
    walk.limit = limit;
    for (let index = 0; index < nodes.length; index++) {
      context.run.tick();
      const floor = prune ? prune(nodes[index], index) : NONE;
      if (floor === undefined) continue;
      const walkAxis = cost ? this.cheapestWalk(context, tree, cost) : this.walkAxis!;
      const workBefore = context.run.work;
      if (positional.length === 0) walkAxis(walk, nodes[index], floor);
      else this.walkByPosition(walkAxis, walk, nodes[index]);
      if (cost) cost.work += context.run.work - workBefore;
      const { found } = walk;
      if (found.length < limit) continue;
      const next = index + 1 < nodes.length ? nodes[index + 1] : Infinity;
      walk.horizon = this.isReverse ? NONE : Math.min(found[found.length - 1], next - 1);
      break;
    }
    walk.found = ascending(walk.found);
    return walk;
  }

  /** The slow way, which also leads to and from namespace nodes. The nodes come in the axis's order. */
  applyToItem(context: Context, node: NodeItem): readonly NodeItem[] {
    const { axis } = this;
    const { tree, id } = node;
    if (axis !== "namespace" && !(node instanceof NamespaceItem)) {
      return this.apply(context, tree, [id], Infinity).found.map((found) => new NodeItem(tree, found));
    }
    const walk = new Walk(context, tree, ANY_KIND, this.nameTest.namesIn(tree.names), undefined);
    for (const part of FROM_NAMESPACE[axis] ?? []) AXIS_WALKS[part](walk, id, NONE);
    const own = axis === "namespace" ? namespaceNodes(node) : axis.endsWith("self") ? [node] : [];
    const candidates = [...own, ...walk.found.map((found) => new NodeItem(tree, found))];
    return this.predicates.reduce<readonly NodeItem[]>(
      (nodes, predicate) => predicate.filter(context, nodes, (item) => item),
      candidates.filter((candidate) => matchesNode(candidate, this.test)),
    );
  }

  private costIn({ run }: Context, tree: Tree): Cost | undefined {
    // What lies outside a subtree that stands alone must not be looked at, nor paid for.
    if (run.dynamics.root) return undefined;
    const costs = run.session.keep(this, newCosts);
    let cost = costs.get(tree);
    if (!cost) costs.set(tree, (cost = { work: 0, indexed: undefined }));
    return cost;
  }

  private cheapestWalk(context: Context, tree: Tree, cost: Cost): AxisWalk {
    if (cost.indexed || cost.work < PASSES_BEFORE_INDEX * tree.count) return cost.indexed ?? this.walkAxis!;
    const { nameTest } = this;
    const build = (condition?: Reader<boolean>): void => {
      const walk = new Walk(context, tree, nameTest.kindSet, nameTest.namesIn(tree.names), condition);
      walk.scan(DOCUMENT, tree.count, ANY_KIND);
      cost.indexed = indexedWalk(this.axis, tree, walk.found);
    };
    // The condition may fail for a node that no walk would have reached.
    if (!this.isConditionFixed || !succeeds(() => build(this.condition))) build();
    return cost.indexed!;
  }

  private walkByPosition(walkAxis: AxisWalk, walk: Walk, node: NodeId): void {
    const { found, tree, context } = walk;
    const before = found.length;
    walk.limit = before + this.positional[0].reach;
    walkAxis(walk, node, NONE);
    if (found.length === before) return;
    const { index } = this.positional[0];
    if (index !== undefined && this.positional.length === 1) {
      const chosen = found.at(index < 0 ? index : before + index);
      while (found.length > before) found.pop();
      if (chosen !== undefined) found.push(chosen);
      return;
    }
    let kept: readonly NodeId[] = found.splice(before);
    for (const predicate of this.positional) kept = predicate.filter(context, kept, (id) => new NodeItem(tree, id));
    append(found, kept);
    if (Math.floor(found.length / MERGE_AT) > Math.floor(before / MERGE_AT)) walk.found = ascending(found);
  }
}

/** Sorted and without duplicates. Most steps give that already. */
function ascending(nodes: NodeId[]): NodeId[] {
  let rising = 1;
  while (rising < nodes.length && nodes[rising - 1] < nodes[rising]) rising++;
  if (rising >= nodes.length) return nodes;
  if (nodes.every((node, index) => index === 0 || node < nodes[index - 1])) return nodes.reverse();
  const distinct: NodeId[] = [];
  for (const node of Int32Array.from(nodes).sort()) {
    if (distinct.length === 0 || node !== distinct[distinct.length - 1]) distinct.push(node);
  }
  return distinct;
}
