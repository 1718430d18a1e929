import { isInTag } from "../syntax/tree/node";
import { InvalidOperation } from "./errors";
import { INSPECT } from "./handles";
import type { Cell } from "./model/cell";
import { Key, rank } from "./model/sibling-index";

/** What a query found at the time that it ran. Later changes to the tree do not change the list. */
export class QueryResults<Item> implements Iterable<Item> {
  readonly size: number;
  /** @internal */
  private readonly read: (index: number) => Item;

  /** @internal */
  constructor(size: number, read: (index: number) => Item) {
    this.size = size;
    this.read = read;
  }

  get length(): number {
    return this.size;
  }

  get first(): Item | undefined {
    return this.at(0);
  }

  get last(): Item | undefined {
    return this.at(-1);
  }

  /** A negative index counts from the end. */
  at(index: number): Item | undefined {
    const place = Math.trunc(index < 0 ? index + this.size : index);
    return place >= 0 && place < this.size ? this.read(place) : undefined;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.size; index++) yield this.read(index);
  }

  asList(): Item[] {
    return [...this];
  }

  get asTuple(): readonly Item[] {
    return Object.freeze([...this]);
  }

  map<Result>(each: (item: Item, index: number) => Result): Result[] {
    return Array.from(this, each);
  }

  includes(item: Item): boolean {
    return this.index(item) >= 0;
  }

  count(item: Item): number {
    return this.filteredBy((each) => each === item).size;
  }

  /** Where the item first is within `[start, stop)`, or -1. */
  index(item: Item, start: number = 0, stop: number = this.size): number {
    const [from, to] = [start, stop].map((bound) =>
      bound < 0 ? Math.max(bound + this.size, 0) : Math.min(bound, this.size),
    );
    for (let index = from; index < to; index++) if (this.read(index) === item) return index;
    return -1;
  }

  filteredBy(...filters: ((item: Item) => unknown)[]): QueryResults<Item> {
    return listed(this.asList().filter((item) => filters.every((filter) => filter(item))));
  }

  /** By the places that the nodes have now. */
  inDocumentOrder(): QueryResults<Item> {
    const tops = new Map<Cell, number>();
    const placed = this.map((item) => ({ item, places: placesOf(item, tops) }));
    return listed(placed.sort((left, right) => comparePlaces(left.places, right.places)).map(({ item }) => item));
  }

  /** @internal */
  [INSPECT](): Item[] {
    return this.asList();
  }
}

function listed<Item>(items: readonly Item[]): QueryResults<Item> {
  return new QueryResults(items.length, (index) => items[index]);
}

/** The number of the node's tree, and then its ancestors' and its own place among their siblings. */
function placesOf(item: unknown, tops: Map<Cell, number>): number[] {
  let { cell } = item as { cell?: Cell };
  if (!cell) throw new InvalidOperation("Only nodes have a document order, and this result holds other values.");
  const places: number[] = [];
  for (; cell.parent; cell = cell.parent) {
    const { attributes } = cell.parent;
    places.push(isInTag(cell.kind) ? attributes.indexOf(cell) - attributes.length : rank(cell, Key.Node));
  }
  if (!tops.has(cell)) tops.set(cell, tops.size);
  return [tops.get(cell)!, ...places.reverse()];
}

function comparePlaces(left: readonly number[], right: readonly number[]): number {
  const shared = Math.min(left.length, right.length);
  for (let at = 0; at < shared; at++) if (left[at] !== right[at]) return left[at] - right[at];
  return left.length - right.length;
}
