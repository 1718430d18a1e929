/** Between XPath's items and JavaScript's values. */
import { Decimal } from "../../datatypes/values/decimal";
import type { Tree } from "../../syntax/tree/tree";
import { ArrayItem, display, isAtomic, type Item, MapItem, NamespaceItem, NodeItem } from "../../xpath/engine";
import { type Sequence, untyped, valueOf } from "../../xpath/engine";
import { InvalidOperation } from "../errors";
import { handleOf } from "../handles";
import { type Cell, Source } from "../model/cell";
import type { FlatView } from "../model/flat-view";

/** For the trees of `doc()` and `parse-xml()`. */
const otherSources = new WeakMap<Tree, Source>();

export function cellOfItem({ tree, id }: NodeItem, view: FlatView): Cell | undefined {
  if (tree === view.tree) return view.cellOf(id);
  if (!otherSources.has(tree)) otherSources.set(tree, new Source(tree));
  return otherSources.get(tree)!.cell(id);
}

/** Dates, durations and the like become their text. An integer that a number cannot hold stays a bigint. */
export function toValue(item: Item, view: FlatView): unknown {
  if (item instanceof NamespaceItem) return item.uri;
  if (item instanceof NodeItem) return handleOf(cellOfItem(item, view));
  const member = (items: Sequence): unknown =>
    items.length === 1 ? toValue(items[0], view) : items.map((each) => toValue(each, view));
  if (item instanceof ArrayItem) return item.members.map(member);
  if (item instanceof MapItem)
    return new Map(item.entries().map(({ key, value }) => [toValue(key, view), member(value)]));
  const value = isAtomic(item) ? valueOf(item) : item;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Decimal) return Number(value.toString());
  return typeof value === "object" ? display(item) : value;
}

/** Text is untyped, like the text of a document, so that `$n + 1` and `@id = $n` both work. */
export function toItems(value: unknown, what: string): Sequence {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((each) => toItems(each, what));
  if (typeof value === "string") return [untyped(value)];
  if (typeof value === "number") return [Number.isSafeInteger(value) ? BigInt(value) : value];
  if (typeof value === "boolean" || typeof value === "bigint") return [value];
  throw new InvalidOperation(`${what} must be a string, a number, a boolean, or an array of those.`);
}
