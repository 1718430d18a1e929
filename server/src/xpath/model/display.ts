import { formatQName, type QName } from "../../datatypes/values/qname";
import { escapeAttribute, serializeNode } from "../../syntax/serialize";
import { type Atomic, atomicString, familyOf, isAtomic, isTextFamily, valueOf } from "./atomic";
import { ArrayItem, type Item, type Sequence } from "./items";
import { MapItem } from "./map";
import { NamespaceItem, NodeItem } from "./node";

/** Any item on one line of its own: a node's or an atomic's string value, or else the adaptive form. */
export function display(item: Item): string {
  return item instanceof NodeItem ? item.value : isAtomic(item) ? atomicString(item) : adaptive(item);
}

/** Serialization 3.1 §10, the adaptive output method: much as the item would be written in an expression. */
export function adaptive(item: Item, writeNode: (node: NodeItem) => string = nodeMarkup): string {
  const group = (items: Sequence): string =>
    items.length === 1
      ? adaptive(items[0], writeNode)
      : `(${items.map((each) => adaptive(each, writeNode)).join(",")})`;
  if (isAtomic(item)) return literal(item);
  if (item instanceof NodeItem) return writeNode(item);
  if (item instanceof ArrayItem) return `[${item.members.map(group).join(",")}]`;
  if (item instanceof MapItem) {
    const entries = item.entries().map(({ key, value }) => `${literal(key)}:${group(value)}`);
    return `map{${entries.join(",")}}`;
  }
  return `${item.name ? formatQName(item.name) : "(anonymous-function)"}#${item.arity}`;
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
