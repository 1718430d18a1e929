import { Byte } from "../syntax/text/characters";
import { DOCUMENT, Flag, isChildKind, Kind, type NodeId } from "../syntax/tree/node";
import { nodeAt } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

/**
 * The node that a person means by a cursor. Indentation is nobody's aim: beside a tag it means that tag's node,
 * and on an empty line the element around it. `DOCUMENT` if there is none.
 */
export function nodeAtCursor(tree: Tree, offset: number): NodeId {
  const node = nodeAt(tree, offset);
  if (isAim(tree, node)) return node;
  const { bytes } = tree.text;
  const isBlank = (at: number): boolean => bytes[at] === Byte.Space || bytes[at] === Byte.Tab;
  let after = offset;
  while (isBlank(after)) after++;
  let before = offset - 1;
  while (isBlank(before)) before--;
  const beside = [bytes[after] === Byte.Less ? after : -1, bytes[before] === Byte.Greater ? before : -1];
  const neighbour = beside.filter((at) => at >= 0).map((at) => nodeAt(tree, at));
  return neighbour.find((near) => isAim(tree, near)) ?? (node > DOCUMENT ? tree.parent(node) : DOCUMENT);
}

/** The element at a cursor, or the one that holds what is there. `DOCUMENT` if there is none. */
export function elementAtCursor(tree: Tree, offset: number): NodeId {
  let node = nodeAtCursor(tree, offset);
  while (node > DOCUMENT && tree.kind(node) !== Kind.Element) node = tree.parent(node);
  return node;
}

function isAim(tree: Tree, node: NodeId): boolean {
  const kind = tree.kind(node);
  if (kind === Kind.Text) return !tree.has(node, Flag.Blank);
  return isChildKind(kind) || kind === Kind.Attribute || kind === Kind.NamespaceDeclaration;
}
