/** Sets attributes in the manner of the tag that they are in. */
import { Byte, isQuote } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import { Flag, type NodeId, NONE } from "../syntax/tree/node";
import { nameSpan, nodeSpan, valueSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import type { EditContext } from "./context";
import { indentBefore } from "./indentation";
import { type ExpandedName, spellName } from "./namespaces";
import { checkKind, checkTyped, isDefault, isElement } from "./targets";

/** Changes an element's attribute, or adds it with the declaration that it needs. @throws EditRefusal */
export function setAttribute(context: EditContext, element: NodeId, name: ExpandedName, value: string): TextEdit[] {
  const { tree, scopes, writer } = context;
  checkKind(tree, element, "given an attribute", isElement);
  checkTyped(tree, element, "given an attribute");
  const attribute = tree.attribute(element, name.local, name.uri);
  if (attribute !== NONE) return setAttributeValue(context, attribute, value);
  const { qualified, declaration } = spellName(name, scopes.inside(element), true);
  const added = addAttribute(context, element, qualified, value);
  return [declaration ? { ...added, text: writer.declaration(...declaration) + added.text } : added];
}

/** A default from the DTD is overridden in the tag. @throws EditRefusal */
export function setAttributeValue(context: EditContext, attribute: NodeId, value: string): TextEdit[] {
  const { tree, writer } = context;
  if (isDefault(tree, attribute)) {
    return [addAttribute(context, tree.parent(attribute), tree.name(attribute).qualified, value)];
  }
  checkTyped(tree, attribute, "changed");
  if (tree.value(attribute) === value) return [];
  const span = valueSpan(tree, attribute);
  if (isQuote(tree.text.bytes[span.start - 1])) {
    return [{ ...span, text: writer.attributeValue(value, quoteOf(tree, attribute)) }];
  }
  // HTML lets an attribute go without quotes, or without a value.
  return [{ start: nameSpan(tree, attribute).end, end: span.end, text: `="${writer.attributeValue(value)}"` }];
}

/** After the last attribute, with the same quotes; on a line of its own if that one has one. */
export function addAttribute({ tree, writer }: EditContext, element: NodeId, name: string, value: string): TextEdit {
  let last = tree.afterAttributes(element) - 1;
  while (last > element && tree.has(last, Flag.Derived)) last--;
  const { end } = last === element ? nameSpan(tree, element) : nodeSpan(tree, last);
  if (last === element) return { start: end, end, text: writer.attribute(name, value) };
  const text = writer.attribute(name, value, quoteOf(tree, last));
  const indent = indentBefore(tree.text, tree.starts[last]);
  return { start: end, end, text: indent === undefined ? text : writer.newline + indent + text.trimStart() };
}

function quoteOf(tree: Tree, attribute: NodeId): string {
  return tree.text.bytes[valueSpan(tree, attribute).start - 1] === Byte.Apostrophe ? "'" : '"';
}
