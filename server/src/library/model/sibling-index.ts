/**
 * Finds and counts siblings by kind or name. Among a few it looks at each; a long row gets a counted B-tree, so that
 * `item[1]`, `../title` and a node's index cost a logarithm however many other siblings stand in between.
 */
import type { Name } from "../../syntax/names";
import { Kind } from "../../syntax/tree/node";
import type { Cell } from "./cell";

/** Besides these, an element has its local name and its Clark name as keys, and an instruction `?target`. */
export const Key = {
  Node: "node()",
  TagOrText: "*|text()",
  Tag: "*",
  Text: "text()",
  Comment: "comment()",
  Instruction: "processing-instruction()",
} as const;

const FEW = 32;
const NO_KEYS: readonly string[] = [];
const TEXT_KEYS = [Key.Node, Key.TagOrText, Key.Text];
const COMMENT_KEYS = [Key.Node, Key.Comment];
const elementKeys = new WeakMap<Name, readonly string[]>();

/** The key that only nodes of this one's kind and name have. */
export function ownKey(cell: Cell): string {
  return keysOf(cell).at(-1)!;
}

function keysOf({ kind, name }: Cell): readonly string[] {
  if (kind === Kind.Text) return TEXT_KEYS;
  if (kind === Kind.Comment) return COMMENT_KEYS;
  if (kind === Kind.Instruction) return [Key.Node, Key.Instruction, `?${name.qualified}`];
  if (kind !== Kind.Element) return NO_KEYS;
  let keys = elementKeys.get(name);
  if (!keys)
    elementKeys.set(name, (keys = [Key.Node, Key.TagOrText, Key.Tag, name.local, `{${name.uri}}${name.local}`]));
  return keys;
}

export function hasKey(cell: Cell, key: string): boolean {
  return keysOf(cell).includes(key);
}

/** How many siblings with the key precede the cell. */
export function rank(cell: Cell, key: string): number {
  const { parent } = cell;
  if (!parent) return 0;
  const index = indexOf(parent);
  if (index) return index.rank(cell, key);
  let count = 0;
  for (let other = cell.previous; other; other = other.previous) if (hasKey(other, key)) count++;
  return count;
}

export function countChildren(parent: Cell, key: string): number {
  const { last } = parent;
  return last ? rank(last, key) + Number(hasKey(last, key)) : 0;
}

/** Counts from 0. */
export function nthChild(parent: Cell, key: string, position: number): Cell | undefined {
  const index = indexOf(parent);
  if (index) return index.nth(key, position);
  let cell = parent.first;
  while (cell && !(hasKey(cell, key) && position-- === 0)) cell = cell.next;
  return cell;
}

/** The nearest cell with the key, from `start` on in one direction. */
export function seek(start: Cell | undefined, key: string, direction: "next" | "previous"): Cell | undefined {
  let cell = start;
  for (let steps = 0; cell && !hasKey(cell, key); cell = cell[direction]) {
    if (++steps > FEW) return nthChild(cell.parent!, key, rank(cell, key) - (direction === "next" ? 0 : 1));
  }
  return cell;
}

function indexOf(parent: Cell): SiblingIndex | undefined {
  if (parent.index) return parent.index;
  let count = 0;
  for (let cell = parent.first; cell && count <= FEW; cell = cell.next) count++;
  return count > FEW ? (parent.index = new SiblingIndex(parent.first!)) : undefined;
}

type Entry = Cell | Block;

export class Block {
  block: Block | undefined = undefined;
  readonly counts = new Map<string, number>();

  constructor(readonly entries: Entry[]) {
    for (const entry of entries) {
      entry.block = this;
      if ("counts" in entry) for (const [key, count] of entry.counts) this.adjust(key, count);
      else for (const key of keysOf(entry)) this.adjust(key, 1);
    }
  }

  adjust(key: string, change: number): void {
    this.counts.set(key, (this.counts.get(key) ?? 0) + change);
  }
}

function weight(entry: Entry, key: string): number {
  return "counts" in entry ? (entry.counts.get(key) ?? 0) : Number(hasKey(entry, key));
}

export class SiblingIndex {
  private root: Block;

  constructor(first: Cell) {
    let level: Entry[] = [];
    for (let cell: Cell | undefined = first; cell; cell = cell.next) level.push(cell);
    while (level.length > FEW) {
      const entries = level;
      const length = Math.ceil(entries.length / FEW);
      level = Array.from({ length }, (_, at) => new Block(entries.slice(at * FEW, (at + 1) * FEW)));
    }
    this.root = new Block(level);
  }

  rank(cell: Cell, key: string): number {
    let count = 0;
    for (let entry: Entry = cell; entry.block; entry = entry.block) {
      const entries: Entry[] = entry.block.entries;
      for (let at = 0; entries[at] !== entry; at++) count += weight(entries[at], key);
    }
    return count;
  }

  nth(key: string, position: number): Cell | undefined {
    let entry: Entry = this.root;
    if (position < 0 || position >= weight(entry, key)) return undefined;
    while ("counts" in entry) {
      let at = 0;
      for (let count; position >= (count = weight(entry.entries[at], key)); at++) position -= count;
      entry = entry.entries[at];
    }
    return entry;
  }

  /** The cell is linked already, and has a sibling. */
  add(cell: Cell): void {
    const neighbour = (cell.previous ?? cell.next)!;
    let block: Block | undefined = (cell.block = neighbour.block!);
    block.entries.splice(block.entries.indexOf(neighbour) + (cell.previous ? 1 : 0), 0, cell);
    this.count(cell, 1);
    while (block && block.entries.length > 2 * FEW) block = this.split(block);
  }

  remove(cell: Cell): void {
    this.count(cell, -1);
    for (let entry: Entry = cell; entry.block; entry = entry.block) {
      const { entries } = entry.block;
      entries.splice(entries.indexOf(entry), 1);
      if (entries.length > 0) break;
    }
  }

  /** Around a change of name: -1 before it, and 1 after. */
  count(cell: Cell, change: 1 | -1): void {
    const keys = keysOf(cell);
    for (let block = cell.block; block; block = block.block) for (const key of keys) block.adjust(key, change);
  }

  /** Returns the block that has one more entry for it. */
  private split(full: Block): Block | undefined {
    const halves = [new Block(full.entries.slice(0, FEW)), new Block(full.entries.slice(FEW))];
    const { block } = full;
    if (!block) this.root = new Block(halves);
    else for (const half of halves) half.block = block;
    block?.entries.splice(block.entries.indexOf(full), 1, ...halves);
    return block;
  }
}
