/** Changes to the shape of a tree. */
import { parse } from "../../syntax/document";
import { Kind, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { refuse } from "../refusals";
import { Cell, isWithin, Source } from "./cell";
import { internName, rename, setValue } from "./naming";
import { announce } from "./scope";
import { Key, seek } from "./sibling-index";
import { descendants, visit } from "./walk";

let emptyTree: Tree | undefined;

/** For nodes that are made outside any document. */
export function blankSource(): Source {
  return new Source((emptyTree ??= parse("").tree));
}

export function newLeaf(kind: Kind, value: string, target = "", source = blankSource()): Cell {
  const cell = new Cell(kind, source, NONE);
  if (kind === Kind.Instruction) cell.name = internName(cell, target);
  setValue(cell, value);
  return cell;
}

/** An element with no name yet, which means by its prefixes what `place` does. */
export function newElement(place: Cell | undefined): Cell {
  const cell = new Cell(Kind.Element, place?.source ?? blankSource(), NONE);
  if (place) cell.context = cell.scope = place.scope;
  return cell;
}

/** Elements that were made outside any context, and so have no prefix of their own choice. */
export const unsettled = new WeakSet<Cell>();

export function checkFree(cell: Cell, parent: Cell): void {
  if (cell.parent) refuse("The node is part of a tree. Detach it first, or add a clone.");
  if (cell === parent || (cell.first && isWithin(parent, cell))) refuse("A node cannot be put inside itself.");
}

export function insert(parent: Cell, cell: Cell, before: Cell | undefined): void {
  parent.link(cell, before);
  if (unsettled.delete(cell)) settle(cell);
  if (cell.source === parent.source && !parent.source.isScattered) return;
  cell.source.isScattered = true;
  if (cell.kind === Kind.Element) announce(parent, cell.source.declared);
}

/** Swaps the default namespace for a prefix that the new place has for it, so that nothing needs declaring. */
function settle(root: Cell): void {
  const { context, name } = root;
  const outer = root.parent!.scope;
  const prefix = [...outer].find(([, uri]) => uri === name.uri)?.[0];
  if (!prefix || name.prefix !== "" || outer.get("") === name.uri || context.has(prefix)) return;
  const elements = [root, ...descendants(root)].filter(({ kind }) => kind === Kind.Element);
  if (elements.some((cell) => cell.scope !== context || cell.name.uri !== name.uri)) return;
  const scope = new Map([...context, [prefix, name.uri], ["", outer.get("")!]]);
  for (const cell of elements) {
    cell.context = cell.scope = scope;
    rename(cell, { ...cell.name, prefix });
  }
}

export function rootOf(document: Cell): Cell {
  return seek(document.first, Key.Tag, "next")!;
}

export function checkNotRoot(cell: Cell): void {
  if (cell.kind === Kind.Element && cell.parent?.kind === Kind.Document) {
    refuse("The root of a document cannot be detached. Replace it instead.");
  }
}

export function unwrap(cell: Cell): void {
  const parent = cell.parentElement ?? refuse("The node has no parent that could retain its children.");
  parent.open();
  for (let child = cell.first; child; child = cell.first) {
    child.unlink();
    insert(parent, child, cell);
  }
  cell.unlink();
}

/** Leaves text as parsing would: no two nodes in a row, and none empty. Each keeps the first node of its run. */
export function mergeTextNodes(root: Cell): void {
  visit(root, (cell) => {
    if (!cell.canHoldChildren || cell.isClean) return false;
    for (let text = seek(cell.first, Key.Text, "next"); text;) text = seek(mergeRun(text), Key.Text, "next");
    return true;
  });
}

/** Returns the node after the run. */
function mergeRun(head: Cell): Cell | undefined {
  let next = seek(head.next, Key.Node, "next");
  for (; next?.kind === Kind.Text; next = seek(head.next, Key.Node, "next")) {
    head.append(next);
    next.unlink();
  }
  if (head.value === "") head.unlink();
  return next;
}
