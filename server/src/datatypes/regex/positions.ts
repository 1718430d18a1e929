/**
 * A pattern as a position automaton with counters. A repeat is never unrolled: a thread carries how many more rounds
 * each counted repeat around it needs and allows, so `.{0,4000}` is one position.
 */
import type { CharacterClass, RegexNode } from "./ast";
import { classSource } from "./classes";

/** A node of the pattern that knows its way up. */
export class Part {
  items: readonly Part[] = [];
  matchesEmpty = false;
  /** Of a class: which of the pattern's distinct classes it is. */
  classIndex = 0;
  /** Of a repeat. Empty rounds are never made, so a body that can be empty needs none. */
  min = 0;
  max = 0;

  constructor(
    readonly kind: "class" | "sequence" | "choice" | "repeat",
    readonly id: number,
    readonly parent: Part | undefined,
    readonly indexInParent: number,
  ) {}

  /** `?`, `*` and `+` need no counter. */
  get isCounted(): boolean {
    return this.min > 1 || (this.max > 1 && this.max < Infinity);
  }
}

/** The least and the most further rounds of each counted repeat, outermost first. */
type Counters = readonly number[];

/** One way in which the match could go on: a class that waits for the next character. */
export interface Thread {
  readonly position: Part;
  readonly counters: Counters;
}

export function buildParts(root: RegexNode): { root: Part; classes: CharacterClass[] } {
  const classes: CharacterClass[] = [];
  const classIndexes = new Map<string, number>();
  let count = 0;

  function build(node: RegexNode, parent: Part | undefined, index: number): Part {
    if (node.kind !== "class" && node.kind !== "repeat" && node.kind !== "sequence" && node.kind !== "choice") {
      throw new TypeError(`An XSD pattern has no ${node.kind}.`);
    }
    const part = new Part(node.kind, count++, parent, index);
    if (node.kind === "class") {
      const source = classSource(node);
      part.classIndex = classIndexes.get(source) ?? classes.push(node) - 1;
      classIndexes.set(source, part.classIndex);
    } else if (node.kind === "repeat") {
      part.items = [build(node.body, part, 0)];
      part.min = part.items[0].matchesEmpty ? 0 : node.min;
      part.max = node.max;
      part.matchesEmpty = part.min === 0;
    } else {
      part.items = node.items.map((item, at) => build(item, part, at));
      const canBeEmpty = (item: Part): boolean => item.matchesEmpty;
      part.matchesEmpty = node.kind === "choice" ? part.items.some(canBeEmpty) : part.items.every(canBeEmpty);
    }
    return part;
  }

  return { root: build(root, undefined, 0), classes };
}

/** How many of a position's latest threads a new one is compared with. Threads that could merge arrive close together. */
const MERGE_WINDOW = 8;

/** Gathers the threads that are alive after a character. */
export class Frontier {
  /** Whether the text may end here. */
  accepts = false;
  private readonly byPosition = new Map<Part, Counters[]>();

  /** Each under a key that tells it from all others. */
  threads(): Map<string, Thread> {
    const byKey = new Map<string, Thread>();
    for (const [position, all] of this.byPosition) {
      for (const counters of all) byKey.set(`${position.id}:${counters.join()}`, { position, counters });
    }
    return byKey;
  }

  /** Adds the positions that can match the first character of the part. */
  enter(part: Part, counters: Counters): void {
    if (part.kind === "class") this.add(part, counters);
    else if (part.kind === "sequence") this.enterFrom(part, 0, counters);
    else if (part.kind === "repeat") this.beginRound(part, counters, part.min, part.max);
    else for (const item of part.items) this.enter(item, counters);
  }

  /** Adds the positions that can follow once the thread has matched its character. */
  advance({ position, counters }: Thread): void {
    for (let part = position; part.parent; part = part.parent) {
      const { parent } = part;
      if (parent.kind === "sequence" && !this.enterFrom(parent, part.indexInParent + 1, counters)) return;
      if (parent.kind !== "repeat") continue;
      if (parent.isCounted) {
        const [min, max] = counters.slice(-2);
        counters = counters.slice(0, -2);
        this.beginRound(parent, counters, min, max);
        if (min > 0) return;
      } else if (parent.max > 1) {
        this.enter(part, counters);
      }
    }
    this.accepts = true;
  }

  /** True if the rest of the sequence can be empty. */
  private enterFrom({ items }: Part, first: number, counters: Counters): boolean {
    for (let index = first; index < items.length; index++) {
      this.enter(items[index], counters);
      if (!items[index].matchesEmpty) return false;
    }
    return true;
  }

  private beginRound(repeat: Part, outer: Counters, min: number, max: number): void {
    if (max > 0) this.enter(repeat.items[0], repeat.isCounted ? [...outer, Math.max(0, min - 1), max - 1] : outer);
  }

  /** Merging is what keeps `(a{1,100}){1,100}` at a few threads rather than ten thousand. */
  private add(position: Part, counters: Counters): void {
    const all = this.byPosition.get(position) ?? [];
    const oldest = Math.max(0, all.length - MERGE_WINDOW);
    for (let index = all.length - 1; index >= oldest; index--) {
      const merged = merge(all[index], counters);
      if (!merged) continue;
      counters = merged;
      all.splice(index, 1);
    }
    all.push(counters);
    this.byPosition.set(position, all);
  }
}

/** Counters that allow exactly what the two do between them, if there are any. */
function merge(left: Counters, right: Counters): Counters | undefined {
  if (covers(left, right)) return left;
  if (covers(right, left)) return right;
  let differing = -1;
  for (let at = 0; at < left.length; at += 2) {
    if (left[at] === right[at] && left[at + 1] === right[at + 1]) continue;
    if (differing >= 0 || left[at] > right[at + 1] + 1 || right[at] > left[at + 1] + 1) return undefined;
    differing = at;
  }
  const min = Math.min(left[differing], right[differing]);
  return left.toSpliced(differing, 2, min, Math.max(left[differing + 1], right[differing + 1]));
}

function covers(wide: Counters, narrow: Counters): boolean {
  for (let at = 0; at < wide.length; at += 2) if (wide[at] > narrow[at] || wide[at + 1] < narrow[at + 1]) return false;
  return true;
}
