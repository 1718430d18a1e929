/** What a document's grammars say about its attributes and values. */
import type { AttributeDescription, ElementDescription, ValueDescription } from "../../schema/description";
import type { Guide } from "../../schema/guide";
import { DOCUMENT, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";

/** Getting them validates the document, which many requests can do without. */
export type Guides = () => readonly Guide[];

/** The attribute, namespace declaration or text that a cursor touches, or `NONE`. */
export function valueNodeAt(tree: Tree, offset: number): NodeId {
  const holdsValue = (node: NodeId): boolean => isInTag(tree.kind(node)) || tree.kind(node) === Kind.Text;
  return [nodeAt(tree, offset), nodeAt(tree, Math.max(offset - 1, 0))].find(holdsValue) ?? NONE;
}

export function describeElement(guides: Guides, element: NodeId): ElementDescription[] {
  return element === DOCUMENT ? [] : guides().flatMap((guide) => guide.describe(element) ?? []);
}

export function describeAttribute(tree: Tree, guides: Guides, attribute: NodeId): AttributeDescription[] {
  const { uri, local, qualified } = tree.name(attribute);
  return describeElement(guides, tree.parent(attribute))
    .flatMap(({ attributes }) => attributes)
    .filter(({ name }) =>
      name.uri === undefined ? name.local === qualified : name.uri === uri && name.local === local,
    );
}

/** For an attribute or a text node. */
export function describeValue(tree: Tree, guides: Guides, node: NodeId): ValueDescription[] {
  const holders = isInTag(tree.kind(node))
    ? describeAttribute(tree, guides, node)
    : describeElement(guides, tree.parent(node));
  return holders.flatMap(({ value }) => value ?? []);
}
