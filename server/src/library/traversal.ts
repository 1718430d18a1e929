import { type Filter, filtered } from "./filters";
import type { Cell } from "./model/cell";
import { type Direction, edgeChild, row, subtrees } from "./model/walk";
import type { NodeBase } from "./node-base";

/** Each is true by default, which together is document order. */
export interface TraversalOrder {
  readonly fromLeft?: boolean;
  /** False finishes each level before the next. */
  readonly depthFirst?: boolean;
  /** False gives children before their parent. */
  readonly fromTop?: boolean;
}

export type Traverser = (root: NodeBase, ...filters: Filter[]) => IterableIterator<NodeBase>;

/** A function that yields a node and its descendants in the given order. */
export function getTraverser(order: TraversalOrder = {}): Traverser {
  const { fromLeft = true, depthFirst = true, fromTop = true } = order;
  const walk = depthFirst ? byDepth : byLevel;
  return (root, ...filters) => filtered(walk(root.cell, fromLeft ? "next" : "previous", fromTop), filters);
}

function* byDepth(root: Cell, direction: Direction, fromTop: boolean): Generator<Cell> {
  if (fromTop) yield root;
  yield* subtrees(edgeChild(root, direction), direction, !fromTop);
  if (!fromTop) yield root;
}

function* byLevel(root: Cell, direction: Direction, fromTop: boolean): Generator<Cell> {
  const levels: Cell[][] = [];
  for (
    let level = [root];
    level.length > 0;
    level = level.flatMap((cell) => [...row(edgeChild(cell, direction), direction)])
  ) {
    if (fromTop) yield* level;
    else levels.push(level);
  }
  for (const level of levels.reverse()) yield* level;
}

/** An iterator is left open, with its first item consumed. */
export function first<Item>(items: Iterable<Item>): Item | undefined {
  const step = items[Symbol.iterator]().next();
  return step.done ? undefined : step.value;
}

export function last<Item>(items: Iterable<Item>): Item | undefined {
  let latest: Item | undefined;
  for (const item of items) latest = item;
  return latest;
}
