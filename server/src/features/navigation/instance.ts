/** The names and values of a document, which lead into its grammar. */
import { parseQName, splitQName } from "../../datatypes/values/qname";
import type { Documented } from "../../schema/description";
import { prefixesAt } from "../../schema/xsd/instance/values";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import type { Place } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";
import { isInTag, type NodeId, NONE } from "../../syntax/tree/node";
import { nameSpan, trimmed, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { elementNamedAt, tagNames, touches } from "../typing/tag-pair";
import { describeAttribute, describeElement, describeValue, type Guides, valueNodeAt } from "./described";
import { Passage } from "./passage";
import { RenameRefusal, requireNCName, type Subject } from "./subject";

export function instanceSubject(tree: Tree, offset: number, guides: Guides): Subject | undefined {
  const element = elementNamedAt(tree, offset);
  if (element !== NONE) return elementSubject(tree, element, offset, guides);
  const node = valueNodeAt(tree, offset);
  if (node === NONE) return undefined;
  if (isInTag(tree.kind(node)) && touches(nameSpan(tree, node), offset)) {
    return leadingTo(nameSpan(tree, node), () => describeAttribute(tree, guides, node));
  }
  const whole = trimmed(tree, valueSpan(tree, node));
  if (!touches(whole, offset)) return undefined;
  const { uri, local } = tree.name(node);
  if (uri === XSI_NAMESPACE && local === "type") return leadingTo(whole, () => namedTypes(tree, node, guides));
  return choiceSubject(tree, node, offset, guides);
}

function elementSubject(tree: Tree, element: NodeId, offset: number, guides: Guides): Subject {
  const names = tagNames(tree, element);
  return {
    span: names.find((name) => touches(name, offset))!,
    definitions: () => declarations(describeElement(guides, element)),
    occurrences: () => names,
    spell(newName) {
      const name = splitQName(newName);
      if (!name) requireNCName(newName, "the name of an element");
      else if (name.prefix !== "" && !tree.namespacesInScope(element).has(name.prefix)) {
        throw new RenameRefusal(`The prefix "${name.prefix}" is not declared at this element.`);
      }
      return newName;
    },
  };
}

function namedTypes(tree: Tree, attribute: NodeId, guides: Guides): Documented[] {
  const name = parseQName(tree.value(attribute).trim(), prefixesAt(tree, attribute));
  return describeElement(guides, tree.parent(attribute))
    .flatMap(({ subtypes = [] }) => subtypes)
    .filter(({ uri = "", local }) => uri === name?.namespace && local === name.local);
}

/** An enumerated value: the whole text, or else the item of a list. */
function choiceSubject(tree: Tree, node: NodeId, offset: number, guides: Guides): Subject | undefined {
  const choices = describeValue(tree, guides, node).flatMap((value) => value.choices);
  if (choices.length === 0) return undefined;
  const whole = { ...trimmed(tree, valueSpan(tree, node)), text: tree.value(node).trim() };
  const items = Passage.ofValue(tree, node).words();
  for (const word of [whole, ...items.filter((item) => touches(item, offset))]) {
    const matching = choices.filter(({ text }) => text.trim() === word.text);
    if (matching.length > 0) return leadingTo(word, () => matching);
  }
  return undefined;
}

function leadingTo(span: Span, find: () => readonly Documented[]): Subject {
  return { span, definitions: () => declarations(find()), occurrences: () => [] };
}

function declarations(described: readonly Documented[]): Place[] {
  return described.flatMap(({ declaration }) => declaration ?? []);
}
