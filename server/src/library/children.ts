/** Children by their index, which counts only those that pass the default filters. */
import { defaultKey, filtered } from "./filters";
import { handleOf } from "./handles";
import type { Cell } from "./model/cell";
import { countChildren, hasKey, nthChild, rank } from "./model/sibling-index";
import { row } from "./model/walk";
import type { NodeBase } from "./node-base";

export function shownChildren(parent: Cell): NodeBase[] {
  return [...filtered<NodeBase>(row(parent.first, "next"), [])];
}

export function childCount(parent: Cell): number {
  const key = defaultKey();
  return key === undefined ? shownChildren(parent).length : countChildren(parent, key);
}

export function childAt(parent: Cell, index: number): NodeBase | undefined {
  const key = defaultKey();
  if (key === undefined) return shownChildren(parent).at(index);
  return handleOf(nthChild(parent, key, index < 0 ? index + countChildren(parent, key) : index));
}

export function childIndex(cell: Cell): number | undefined {
  const parent = cell.parentElement;
  const key = defaultKey();
  if (!parent) return undefined;
  if (key !== undefined) return hasKey(cell, key) ? rank(cell, key) : undefined;
  const index = shownChildren(parent).indexOf(handleOf(cell));
  return index < 0 ? undefined : index;
}
