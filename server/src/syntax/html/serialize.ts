import { escapeAttribute, escapeText } from "../serialize";
import { DOCUMENT, Flag, Kind, type NodeId } from "../tree/node";
import { nodeSpan } from "../tree/spans";
import type { Tree } from "../tree/tree";
import { RAW_TEXT_ELEMENTS, VOID_ELEMENTS } from "./elements";

/** A node of an HTML tree as it is written. Tags that are implied, left out or misnested are put right. */
export function serializeHtml(tree: Tree, root: NodeId): string {
  if (root === DOCUMENT) return tree.text.toString();
  const open: NodeId[] = [];
  let html = "";
  for (let node = root; node < tree.after(root);) {
    const { start, end } = nodeSpan(tree, node);
    if (tree.kind(node) === Kind.Text) {
      const isRaw = RAW_TEXT_ELEMENTS.has(tree.name(tree.parent(node)).qualified);
      html += isRaw ? tree.value(node++) : escapeText(tree.value(node++));
    } else if (!tree.has(node, Flag.Derived | Flag.Unclosed | Flag.Unbalanced)) {
      html += tree.text.slice(start, end);
      node = tree.after(node);
    } else {
      html += startTag(tree, node);
      if (!VOID_ELEMENTS.has(tree.name(node).qualified)) open.push(node);
      node = tree.afterAttributes(node);
    }
    while (open.length > 0 && tree.after(open.at(-1)!) <= node) html += `</${tree.name(open.pop()!).qualified}>`;
  }
  return html;
}

function startTag(tree: Tree, element: NodeId): string {
  const attribute = (node: NodeId): string => ` ${tree.name(node).qualified}="${escapeAttribute(tree.value(node))}"`;
  return `<${tree.name(element).qualified}${tree.attributes(element).map(attribute).join("")}>`;
}
