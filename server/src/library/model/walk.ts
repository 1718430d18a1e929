/** Walks over cells. None recurses, and those that users drive go on when the current node is moved or removed. */
import { Kind } from "../../syntax/tree/node";
import { type Cell, sibling } from "./cell";
import { Key, seek } from "./sibling-index";

export type Direction = "next" | "previous";

export function opposite(direction: Direction): Direction {
  return direction === "next" ? "previous" : "next";
}

/** The child at which a walk in this direction starts. */
export function edgeChild(parent: Cell, direction: Direction): Cell | undefined {
  return direction === "next" ? parent.first : parent.last;
}

/** A place in a row of siblings, with enough of its surroundings to go on from if the cell there leaves. */
class Cursor {
  cell: Cell | undefined;
  ahead: Cell | undefined;
  private behind: Cell | undefined;
  private moves = 0;
  private readonly parent: Cell | undefined;

  constructor(
    start: Cell | undefined,
    private readonly direction: Direction,
    private readonly key: string = Key.Node,
  ) {
    this.parent = start?.parent;
    this.moveTo(start);
  }

  get isInPlace(): boolean {
    return this.cell?.moves === this.moves;
  }

  /** `heir` is a child of the current cell, at which to go on if it has taken its parent's place. */
  advance(heir?: Cell): void {
    const { cell, ahead, behind, parent, direction } = this;
    if (this.isInPlace) this.moveTo(cell![direction]);
    else if (heir && heir.parent === parent) this.moveTo(heir);
    else if (!ahead || ahead.parent === parent) this.moveTo(ahead);
    else this.moveTo(behind && behind.parent === parent ? behind[direction] : edgeChild(parent!, direction));
  }

  private moveTo(start: Cell | undefined): void {
    const cell = (this.cell = seek(start, this.key, this.direction));
    if (!cell) return;
    this.ahead = cell[this.direction];
    this.behind = cell[opposite(this.direction)];
    this.moves = cell.moves;
  }
}

/** `start` and its siblings in one direction, as far as they have the key. */
export function* row(start: Cell | undefined, direction: Direction, key?: string): Generator<Cell> {
  for (const cursor = new Cursor(start, direction, key); cursor.cell; cursor.advance()) yield cursor.cell;
}

/** The same, each with its descendants: after it, or with `childrenFirst` before it. */
export function* subtrees(start: Cell | undefined, direction: Direction, childrenFirst = false): Generator<Cell> {
  const open: Cursor[] = [];
  for (let cursor = new Cursor(start, direction); ;) {
    const { cell } = cursor;
    if (cell) {
      const heir = edgeChild(cell, direction);
      if (!childrenFirst) yield cell;
      if (cursor.isInPlace) {
        open.push(cursor);
        cursor = new Cursor(edgeChild(cell, direction), direction);
      } else cursor.advance(heir);
      continue;
    }
    const outer = open.pop();
    if (!outer) return;
    if (childrenFirst) yield outer.cell!;
    outer.advance(cursor.ahead);
    cursor = outer;
  }
}

export function descendants(cell: Cell): Generator<Cell> {
  return subtrees(cell.first, "next");
}

/** All that comes later in the document, starting with the cell's own descendants. */
export function* later(cell: Cell): Generator<Cell> {
  yield* descendants(cell);
  for (let above: Cell | undefined = cell; above; above = above.parent) yield* subtrees(sibling(above, "next"), "next");
}

/** All that starts earlier, nearest first, ancestors included. */
export function* earlier(cell: Cell): Generator<Cell> {
  for (let above: Cell | undefined = cell; above; above = above.parentElement) {
    if (above !== cell) yield above;
    yield* subtrees(sibling(above, "previous"), "previous", true);
  }
}

export function* ancestors(cell: Cell): Generator<Cell> {
  for (let above = cell.parentElement; above; above = above.parentElement) yield above;
}

/** Visits a subtree in document order, syntax included. `enter` says whether to go inside; only then is `leave` due. */
export function visit(root: Cell, enter: (cell: Cell) => boolean, leave?: (cell: Cell) => void): void {
  for (let cell = root; ;) {
    if (enter(cell)) {
      const { first } = cell;
      if (first) {
        cell = first;
        continue;
      }
      leave?.(cell);
    }
    while (cell !== root && !cell.next) {
      cell = cell.parent!;
      leave?.(cell);
    }
    if (cell === root) return;
    cell = cell.next!;
  }
}

/** XPath's string value. */
export function stringValue(root: Cell): string {
  if (!root.canHoldChildren) return root.value;
  let text = "";
  visit(root, (cell) => {
    if (cell.kind === Kind.Text || (cell.canHoldChildren && cell.isClean)) text += cell.value;
    return cell.canHoldChildren && !cell.isClean;
  });
  return text;
}
