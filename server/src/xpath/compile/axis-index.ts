/**
 * A predicate such as `[following-sibling::b]` or `[ancestor::b]` walks a long way from each of many nodes. Once a step
 * has cost more than a pass over the whole tree, it lists the nodes that pass its test, and then visits only those.
 */
import { DOCUMENT, isInTag, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Axis } from "../grammar/ast";
import { ANY_KIND, ATTRIBUTES, type AxisWalk, CHILDREN, type Walk } from "./axes";

export function isLongAxis(axis: Axis): boolean {
  return /^(descendant|ancestor|following|preceding)/.test(axis);
}

/** A walk along a long axis in one tree. `matches` are the nodes that can pass, in document order. */
export function indexedWalk(axis: Axis, tree: Tree, matches: readonly NodeId[]): AxisWalk {
  const kindSet = axis === "descendant-attribute" ? ATTRIBUTES : CHILDREN;
  if (axis.endsWith("-or-self")) {
    const rest = indexedWalk(axis === "ancestor-or-self" ? "ancestor" : "descendant", tree, matches);
    return (walk, node, floor) => {
      if (!walk.visit(node, ANY_KIND)) rest(walk, node, floor);
    };
  }
  if (axis === "ancestor") return ancestorWalk(tree, matches);
  if (axis.endsWith("-sibling")) return siblingWalk(tree, matches, axis === "following-sibling");
  if (axis === "preceding") return (walk, node) => backwards(walk, matches, node, walk.top(node));
  if (axis === "following")
    return (walk, node) => forwards(walk, matches, tree.after(node), tree.after(walk.top(node)), kindSet);
  return (walk, node) => forwards(walk, matches, node + 1, tree.after(node), kindSet);
}

/** The index of the first match that is not before `node`. */
function seek(matches: readonly NodeId[], node: NodeId): number {
  let low = 0;
  for (let high = matches.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (matches[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}

function forwards(walk: Walk, matches: readonly NodeId[], from: NodeId, to: NodeId, kindSet: number): void {
  for (let index = seek(matches, from); index < matches.length && matches[index] < to; index++) {
    walk.context.run.tick();
    if (walk.visit(matches[index], kindSet)) return;
  }
}

/** The matches from `floor` on that end before `node`, the nearest first. */
function backwards(walk: Walk, matches: readonly NodeId[], node: NodeId, floor: NodeId): void {
  for (let index = seek(matches, node) - 1; index >= 0 && matches[index] >= floor; index--) {
    walk.context.run.tick();
    if (walk.tree.after(matches[index]) <= node && walk.visit(matches[index], CHILDREN)) return;
  }
}

function siblingWalk(tree: Tree, matches: readonly NodeId[], isForward: boolean): AxisWalk {
  const byParent = new Map<NodeId, NodeId[]>();
  for (const node of matches) if (!byParent.get(tree.parent(node))?.push(node)) byParent.set(tree.parent(node), [node]);
  return (walk, node, floor) => {
    if (isInTag(tree.kind(node)) || node === walk.top(node)) return;
    const siblings = byParent.get(tree.parent(node)) ?? [];
    if (isForward) forwards(walk, siblings, node + 1, tree.count, CHILDREN);
    else backwards(walk, siblings, node, floor);
  };
}

function ancestorWalk(tree: Tree, matches: readonly NodeId[]): AxisWalk {
  const isMatch = new Uint8Array(tree.count);
  for (const node of matches) isMatch[node] = 1;
  const nearest = new Int32Array(tree.count).fill(NONE);
  for (let node = DOCUMENT + 1; node < tree.count; node++) {
    const parent = tree.parent(node);
    nearest[node] = isMatch[parent] ? parent : nearest[parent];
  }
  return (walk, node, floor) => {
    const last = Math.max(floor, walk.top(node));
    for (let at = nearest[node]; at >= last && !walk.visit(at, ANY_KIND); at = nearest[at]) walk.context.run.tick();
  };
}
