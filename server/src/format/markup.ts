/**
 * The markup of a well-formed document as it is typed: nothing from entities or DTD defaults. A gap is all
 * that stands between two pieces of markup. These run for every node, so they return offsets, not spans.
 */
import { Byte, isLineBreak, isSpace } from "../syntax/text/characters";
import { Flag, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";

const MARKUP_KINDS =
  (1 << Kind.Element) |
  (1 << Kind.Comment) |
  (1 << Kind.Instruction) |
  (1 << Kind.XmlDeclaration) |
  (1 << Kind.Doctype);

/** The first sibling from `node` on that is neither text nor an attribute; `limit` if there is none. */
export function markupFrom({ kinds, flags, sizes }: Tree, node: NodeId, limit: NodeId): NodeId {
  while (node < limit && (!((1 << kinds[node]) & MARKUP_KINDS) || flags[node] & Flag.Derived)) node += sizes[node];
  return node;
}

export function hasChildElement({ kinds, flags, sizes }: Tree, element: NodeId): boolean {
  for (let node = element + 1, limit = element + sizes[element]; node < limit; node += sizes[node]) {
    if (kinds[node] === Kind.Element && !(flags[node] & Flag.Derived)) return true;
  }
  return false;
}

export function endOf(tree: Tree, node: NodeId): number {
  return tree.starts[node] + tree.lengths[node];
}

export function nameLength(tree: Tree, node: NodeId): number {
  return tree.name(node).bytes.length;
}

/** The offset after the start tag's `>`. */
export function startTagEnd(tree: Tree, element: NodeId): number {
  const { bytes } = tree.text;
  let at = tree.starts[element] + 1 + nameLength(tree, element);
  for (let node = element + 1; node < tree.count && isInTag(tree.kinds[node]); node++) {
    if (!tree.has(node, Flag.Derived)) at = endOf(tree, node);
  }
  while (bytes[at] !== Byte.Greater) at++;
  return at + 1;
}

/** The offset of the end tag's `<`. */
export function endTagStart(tree: Tree, element: NodeId): number {
  const { bytes } = tree.text;
  let at = endOf(tree, element) - nameLength(tree, element) - "</>".length;
  while (bytes[at] !== Byte.Less) at--;
  return at;
}

export function isBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!isSpace(bytes[at])) return false;
  return true;
}

/** The offset of the first line break, or `end`. */
export function findLineBreak(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && !isLineBreak(bytes[at])) at++;
  return at;
}

export function hasLineBreak(bytes: Uint8Array, start: number, end: number): boolean {
  return findLineBreak(bytes, start, end) < end;
}

/** Whether a node is a comment that is the last thing on its line, where it remarks on what stands before it. */
export function isClosingRemark(tree: Tree, node: NodeId): boolean {
  if (tree.kinds[node] !== Kind.Comment) return false;
  const { bytes } = tree.text;
  let at = endOf(tree, node);
  while (bytes[at] === Byte.Space || bytes[at] === Byte.Tab) at++;
  return isLineBreak(bytes[at]);
}
