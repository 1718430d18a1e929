import { formatQName, type QName } from "../../datatypes/values/qname";
import { escapeAttribute, serializeNode } from "../../syntax/serialize";
import { withinLimits } from "../errors";
import { type Atomic, atomicString, familyOf, isAtomic, isTextFamily, valueOf } from "./atomic";
import type { Run } from "./context";
import { ArrayItem, checkLength, type Item, type Sequence } from "./items";
import { MapItem } from "./map";
import { NamespaceItem, NodeItem } from "./node";

/** Any item on one line of its own: a node's or an atomic's string value, or else the adaptive form. */
export function display(item: Item): string {
  return item instanceof NodeItem ? item.value : isAtomic(item) ? atomicString(item) : adaptive(item);
}

/** Serialization 3.1 §10, the adaptive output method: much as the item would be written in an expression. */
export function adaptive(top: Item, run?: Run, writeNode: (node: NodeItem) => string = nodeMarkup): string {
  let written = 0;
  const group = (items: Sequence): string => (items.length === 1 ? write(items[0]) : `(${items.map(write).join(",")})`);
  const write = (item: Item): string => {
    // Arrays that share their members can be small to hold and endless to write.
    checkLength(++written);
    run?.tick();
    if (isAtomic(item)) return literal(item);
    if (item instanceof NodeItem) return writeNode(item);
    if (item instanceof ArrayItem) return `[${item.members.map(group).join(",")}]`;
    if (!(item instanceof MapItem))
      return `${item.name ? formatQName(item.name) : "(anonymous-function)"}#${item.arity}`;
    const entries = item.entries().map(({ key, value }) => `${literal(key)}:${group(value)}`);
    return `map{${entries.join(",")}}`;
  };
  return withinLimits({ start: 0, end: 0 }, () => write(top));
}

export function nodeMarkup(node: NodeItem): string {
  if (node instanceof NamespaceItem) return `xmlns${node.prefix && ":"}${node.prefix}="${escapeAttribute(node.uri)}"`;
  if (node.kind === "attribute") return `${formatQName(node.name!)}="${escapeAttribute(node.value)}"`;
  return serializeNode(node.tree, node.id);
}

function literal(item: Atomic): string {
  const family = familyOf(item);
  const text = atomicString(item);
  if (isTextFamily(family)) return `"${text.replaceAll('"', '""')}"`;
  if (family === "boolean") return `${text}()`;
  if (family === "integer" || family === "decimal") return text;
  if (typeof item === "number") {
    return Number.isFinite(item)
      ? item
          .toExponential()
          .replace(/^(-?\d)e/, "$1.0e")
          .replace("+", "")
      : text;
  }
  if (family !== "QName") return `xs:${family.endsWith("Duration") ? "duration" : family}("${text}")`;
  const { namespace, local } = valueOf(item) as QName;
  return `Q{${namespace}}${local}`;
}
