import type { Declaration } from "../syntax/dtd/dtd";
import type { Span } from "../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import { nameSpan, nodeSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { oneLine } from "./preview";

export interface OutlineItem {
  readonly kind: "element" | "doctype" | "declaration" | "note";
  readonly name: string;
  readonly detail?: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: OutlineItem[];
}

/** Editors walk an outline by recursion. */
const DEEPEST_LEVEL = 100;

/** The attributes that tell an element from its siblings, best first. Case and prefix do not count: `android:id`. */
const LABELS = ["id", "name", "key", "ref", "match"];

/** The elements, level by level until `limit` is reached, so the cost does not grow with the document. */
export function outline(tree: Tree, limit: number): OutlineItem[] {
  const top: OutlineItem[] = [];
  const queue = [{ parent: DOCUMENT, items: top, level: 1 }];
  for (const { parent, items, level } of queue) {
    for (let node = parent + 1, end = tree.after(parent); node < end; node = tree.after(node)) {
      if (tree.kind(node) === Kind.Doctype) items.push(...doctypeItems(tree, node, limit));
      if (tree.kind(node) !== Kind.Element || tree.has(node, Flag.Derived) || tree.name(node).qualified === "")
        continue;
      if (level > DEEPEST_LEVEL) return [...top, note(`Only ${DEEPEST_LEVEL} levels are listed`, tree.text.length)];
      if (queue.length > limit) return [...top, limitNote(limit, tree.text.length)];
      const item = elementItem(tree, node);
      items.push(item);
      queue.push({ parent: node, items: item.children, level: level + 1 });
    }
  }
  return top;
}

export function declarationOutline(declarations: readonly Declaration[], limit: number): OutlineItem[] {
  const items = declarations
    .slice(0, limit)
    .filter(({ name }) => name !== "")
    .map(({ kind, name, span, nameSpan }): OutlineItem => {
      return { kind: "declaration", name, detail: kind, span, nameSpan, children: [] };
    });
  return declarations.length > limit ? [...items, limitNote(limit, declarations[limit].span.start)] : items;
}

function doctypeItems(tree: Tree, node: NodeId, limit: number): OutlineItem[] {
  const span = nodeSpan(tree, node);
  const children = declarationOutline(tree.dialect.dtd?.declarations ?? [], limit);
  if (children.length === 0) return [];
  return [{ kind: "doctype", name: "DOCTYPE", span, nameSpan: { start: span.start, end: span.start }, children }];
}

function elementItem(tree: Tree, node: NodeId): OutlineItem {
  return {
    kind: "element",
    name: tree.name(node).qualified,
    detail: labelOf(tree, node),
    span: nodeSpan(tree, node),
    nameSpan: nameSpan(tree, node),
    children: [],
  };
}

function labelOf(tree: Tree, element: NodeId): string | undefined {
  const attributes = tree.attributes(element);
  for (const label of LABELS) {
    for (const attribute of attributes) {
      const text = tree.name(attribute).local.toLowerCase() === label && oneLine(tree.value(attribute));
      if (text) return text;
    }
  }
  return undefined;
}

function limitNote(limit: number, at: number): OutlineItem {
  return { ...note(`Only ${limit.toLocaleString("en")} items are listed`, at), detail: "see xylem.outline.limit" };
}

function note(name: string, at: number): OutlineItem {
  const span = { start: at, end: at };
  return { kind: "note", name, span, nameSpan: span, children: [] };
}
