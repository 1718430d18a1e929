/** The candidates of an XPath step among cells, one at a time, so that a step with a position can stop early. */
import { isInTag, Kind } from "../../syntax/tree/node";
import type { Axis, NodeTest } from "../../xpath/grammar/ast";
import { NODE_KINDS } from "../../xpath/model/node";
import { matchesName } from "../../xpath/model/sequence-type";
import type { Cell } from "../model/cell";
import { Key, seek } from "../model/sibling-index";
import { type Direction, edgeChild } from "../model/walk";

/** Leaves out the type in `element(a, type)` and what is inside `document-node(…)`. */
export function passes({ kind, name }: Cell, test: NodeTest): boolean {
  if (kind === Kind.NamespaceDeclaration) return false;
  return (test.nodeKind ?? NODE_KINDS[kind]) === NODE_KINDS[kind] && matchesName(test, name.uri, name.local);
}

/** In the axis's order. It may give cells that do not pass the test, but skips long runs of them among siblings. */
export function* candidates(cell: Cell, axis: Axis, test: NodeTest): Generator<Cell> {
  if (axis.endsWith("self")) yield cell;
  if (axis === "attribute") yield* cell.kind === Kind.Element ? cell.attributes : [];
  else if (axis === "child") yield* children(cell, test, "next");
  else if (axis === "parent") yield* cell.parent ? [cell.parent] : [];
  else if (axis.endsWith("sibling")) yield* along(beside(cell, directionOf(axis)), keyOf(test), directionOf(axis));
  else if (axis.startsWith("ancestor")) for (let above = cell.parent; above; above = above.parent) yield above;
  else if (axis.startsWith("descendant")) yield* through(cell.first, test, "next");
  else if (axis !== "self") {
    const direction = directionOf(axis);
    if (isInTag(cell.kind) && direction === "next") yield* through(cell.parent!.first, test, direction);
    for (let above = cell; above.parent; above = above.parent)
      yield* through(beside(above, direction), test, direction);
  }
}

export function children(parent: Cell, test: NodeTest, direction: Direction): Generator<Cell> {
  return along(edgeChild(parent, direction), keyOf(test), direction);
}

function directionOf(axis: Axis): Direction {
  return axis.startsWith("following") ? "next" : "previous";
}

function beside(cell: Cell, direction: Direction): Cell | undefined {
  if (!isInTag(cell.kind)) cell.parent?.open();
  return cell[direction];
}

function keyOf({ nodeKind, local }: NodeTest): string {
  if (nodeKind === "element") return local ?? Key.Tag;
  if (nodeKind === "text") return Key.Text;
  return nodeKind === "comment" ? Key.Comment : nodeKind === "processing-instruction" ? Key.Instruction : Key.Node;
}

function* along(start: Cell | undefined, key: string, direction: Direction): Generator<Cell> {
  for (let cell = seek(start, key, direction); cell; cell = seek(cell[direction], key, direction)) yield cell;
}

/** A row of siblings with their descendants, in document order or against it. */
function* through(start: Cell | undefined, test: NodeTest, direction: Direction): Generator<Cell> {
  const key = test.nodeKind === "element" ? Key.Tag : Key.Node;
  const open: Cell[] = [];
  for (let cell = seek(start, key, direction); cell || open.length > 0;) {
    if (cell) {
      if (direction === "next") yield cell;
      open.push(cell);
      cell = seek(edgeChild(cell, direction), key, direction);
    } else {
      const done = open.pop()!;
      if (direction === "previous") yield done;
      cell = seek(done[direction], key, direction);
    }
  }
}
