import { isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Axis } from "../grammar/ast";
import type { Context } from "../model/context";
import { NodeItem } from "../model/node";
import type { Reader } from "./code";
import { isWorthIndexing, nextNamed, nodesNamed } from "./name-index";

/** Sets of kinds, one bit for each. */
export const ATTRIBUTES = 1 << Kind.Attribute;
export const CHILDREN = (1 << Kind.Element) | (1 << Kind.Text) | (1 << Kind.Comment) | (1 << Kind.Instruction);
export const ANY_KIND = (1 << Kind.Document) | CHILDREN | ATTRIBUTES;

/** Collects the nodes of an axis that pass a test, as plain integers and in the axis's own order. */
export class Walk {
  found: NodeId[] = [];
  /** The walk stops once `found` is this long. */
  limit = Infinity;
  /** After a walk that was stopped: every node up to this one has been found. */
  horizon = Infinity;
  private readonly focus: Context | undefined;

  constructor(
    readonly context: Context,
    readonly tree: Tree,
    private readonly kindSet: number,
    /** Not zero at the id of each name that passes. */
    private readonly names: Uint8Array,
    private readonly condition: Reader<boolean> | undefined,
  ) {
    this.focus = condition && context.fork(0);
  }

  /** Returns whether to stop. */
  visit(node: NodeId, kindSet: number): boolean {
    const { tree } = this;
    if (this.names[tree.nameIds[node]] === 0 || (kindSet & this.kindSet & (1 << tree.kinds[node])) === 0) return false;
    return this.take(node);
  }

  /** Every node in `[from, to)`. */
  scan(from: NodeId, to: NodeId, kindSet: number): void {
    const { names } = this;
    const { nameIds, kinds } = this.tree;
    const wanted = kindSet & this.kindSet;
    if (this.limit === Infinity && isWorthIndexing(this.tree, from, to)) return this.lookUp(from, to, wanted);
    let node = nextNamed(nameIds, names, from, to);
    while (node < to && !((wanted & (1 << kinds[node])) !== 0 && this.take(node))) {
      node = nextNamed(nameIds, names, node + 1, to);
    }
    this.context.run.tick((node - from) >> 2);
  }

  /** The siblings in `[from, to)`. */
  hop(from: NodeId, to: NodeId): void {
    const { sizes } = this.tree;
    let hops = 0;
    for (let node = from; node < to && !this.visit(node, CHILDREN); node += sizes[node]) hops++;
    this.context.run.tick(hops);
  }

  top(node: NodeId): NodeId {
    return this.context.run.top(this.tree, node);
  }

  private lookUp(from: NodeId, to: NodeId, wanted: number): void {
    const { kinds } = this.tree;
    const nodes = nodesNamed(this.tree, this.names);
    for (let index = 0; index < nodes.length && nodes[index] < to; index++) {
      if (nodes[index] >= from && (wanted & (1 << kinds[nodes[index]])) !== 0) this.take(nodes[index]);
    }
    this.context.run.tick((to - from) >> 2);
  }

  private take(node: NodeId): boolean {
    const { focus } = this;
    if (focus) {
      focus.run.tick();
      focus.item = new NodeItem(this.tree, node);
      if (!this.condition!(focus)) return false;
    }
    return this.found.push(node) >= this.limit;
  }
}

/** `floor` is for reverse axes: what lies before it is known already. */
export type AxisWalk = (walk: Walk, node: NodeId, floor: NodeId) => void;

export type TreeAxis = Exclude<Axis, "namespace">;

function ancestors(walk: Walk, node: NodeId, floor: NodeId): void {
  const { tree } = walk;
  const last = Math.max(floor, walk.top(node));
  let steps = 0;
  for (let at = node; at > last && (at = tree.parent(at)) >= last && !walk.visit(at, ANY_KIND);) steps++;
  walk.context.run.tick(steps);
}

function hasSiblings(walk: Walk, node: NodeId): boolean {
  return !isInTag(walk.tree.kinds[node]) && node !== walk.top(node);
}

export const AXIS_WALKS: Readonly<Record<TreeAxis, AxisWalk>> = {
  self: (walk, node) => void walk.visit(node, ANY_KIND),
  child: (walk, node) => walk.hop(node + 1, walk.tree.after(node)),
  attribute(walk, node) {
    const { kinds, sizes } = walk.tree;
    const end = node + sizes[node];
    for (let at = node + 1; at < end && isInTag(kinds[at]); at++) if (walk.visit(at, ATTRIBUTES)) break;
  },
  descendant: (walk, node) => walk.scan(node + 1, walk.tree.after(node), CHILDREN),
  "descendant-attribute": (walk, node) => walk.scan(node + 1, walk.tree.after(node), ATTRIBUTES),
  "descendant-or-self"(walk, node) {
    if (!walk.visit(node, ANY_KIND)) walk.scan(node + 1, walk.tree.after(node), CHILDREN);
  },
  following: (walk, node) => walk.scan(walk.tree.after(node), walk.tree.after(walk.top(node)), CHILDREN),
  "following-sibling"(walk, node) {
    const { tree } = walk;
    if (hasSiblings(walk, node)) walk.hop(tree.after(node), tree.after(tree.parent(node)));
  },
  parent(walk, node) {
    if (node !== walk.top(node)) walk.visit(walk.tree.parent(node), ANY_KIND);
  },
  ancestor: ancestors,
  "ancestor-or-self"(walk, node, floor) {
    if (!walk.visit(node, ANY_KIND)) ancestors(walk, node, floor);
  },
  preceding(walk, node) {
    const { tree } = walk;
    let at = node - 1;
    for (const top = walk.top(node); at > top; at--) {
      if (tree.after(at) <= node && walk.visit(at, CHILDREN)) break;
    }
    walk.context.run.tick(node - at);
  },
  "preceding-sibling"(walk, node, floor) {
    if (!hasSiblings(walk, node)) return;
    const { tree } = walk;
    let hops = 0;
    for (let at = tree.previousSibling(node); at !== NONE && at >= floor; at = tree.previousSibling(at), hops++) {
      if (walk.visit(at, CHILDREN)) break;
    }
    walk.context.run.tick(hops);
  },
};

/** For each node in turn, the floor of its walk, or `undefined` if earlier walks have covered all of it. */
export type Pruner = (node: NodeId, index: number) => NodeId | undefined;

/**
 * The axes of many nodes overlap, and walking each in full is quadratic in a deep or wide document. Where positions do
 * not matter, this leaves out what another walk covers. `nodes` are in document order.
 */
export function prunerFor(axis: TreeAxis, tree: Tree, nodes: readonly NodeId[]): Pruner | undefined {
  switch (axis) {
    case "descendant":
    case "descendant-or-self":
    case "descendant-attribute": {
      let covered = NONE;
      return (node) => {
        if (node < covered) return isInTag(tree.kinds[node]) ? NONE : undefined;
        covered = tree.after(node);
        return NONE;
      };
    }
    case "ancestor":
    case "ancestor-or-self":
      return (_, index) => (index === 0 ? NONE : nodes[index - 1]);
    case "following": {
      const first = nodes.reduce((best, node) => (tree.after(node) < tree.after(best) ? node : best));
      return (node) => (node === first ? NONE : undefined);
    }
    case "preceding":
      return (_, index) => (index === nodes.length - 1 ? NONE : undefined);
    case "following-sibling":
    case "preceding-sibling": {
      const lastChildren = new Map<NodeId, NodeId>();
      return (node) => {
        if (isInTag(tree.kinds[node])) return undefined;
        const sibling = lastChildren.get(tree.parent(node));
        lastChildren.set(tree.parent(node), node);
        return sibling === undefined ? NONE : axis === "preceding-sibling" ? sibling : undefined;
      };
    }
    default:
      return undefined;
  }
}
