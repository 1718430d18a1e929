import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { endTagNameSpan, endTagSpan, nameSpan, nodeAt, startTagSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";

/** Keeps the cost of a keystroke the same in a document of any size. */
const FARTHEST_SIBLING = 4000;

/** A cursor at either end of a range is on it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The element whose start tag or end tag holds the byte at `offset`, or `NONE`. */
export function elementOfTagAt(tree: Tree, offset: number): NodeId {
  const node = offset < 0 ? DOCUMENT : nodeAt(tree, offset);
  if (isInTag(tree.kind(node))) return tree.parent(node);
  if (tree.kind(node) !== Kind.Element) return NONE;
  const isInEndTag = offset >= (endTagSpan(tree, node)?.start ?? Infinity);
  return isInEndTag || offset < startTagSpan(tree, node).end ? node : NONE;
}

/** The name in the start tag, and the one in the end tag if the element has one of its own. */
export function tagNames(tree: Tree, element: NodeId): Span[] {
  const start = nameSpan(tree, element);
  return hasOwnEndTag(tree, element) ? [start, endTagNameSpan(tree, element)!] : [start];
}

/** The element with the cursor on the name in one of its tags, or `NONE`. */
export function elementNamedAt(tree: Tree, offset: number): NodeId {
  const element = elementOfTagAt(tree, offset - 1);
  return element !== NONE && tagNames(tree, element).some((name) => touches(name, offset)) ? element : NONE;
}

/** Not so when it has taken the end tag of an element of the same name around it, as a new `<a>` in `<a></a>` does. */
export function hasOwnEndTag(tree: Tree, element: NodeId): boolean {
  if (!endsWithItsName(tree, element)) return false;
  const rival = unclosedNamesake(tree, element);
  if (rival === NONE) return true;
  const { text, starts } = tree;
  const indentation = text.indentationAt(endTagSpan(tree, element)!.start);
  const isAligned = (node: NodeId): boolean => indentation >= 0 && indentation === text.indentationAt(starts[node]);
  return isAligned(element) && !isAligned(rival);
}

/** The element that would have this one's end tag, or that of a namesake around it, if this one had none. */
function unclosedNamesake(tree: Tree, element: NodeId): NodeId {
  const { spelling } = tree.name(element);
  const isNamesake = (node: NodeId): boolean => tree.name(node).spelling === spelling;
  let node = element;
  while (isNamesake(tree.parent(node))) {
    node = tree.parent(node);
    if (!endsWithItsName(tree, node)) return node;
  }
  if (!tree.has(tree.parent(node), Flag.Unbalanced)) return NONE;
  // The parser ends an unclosed element where its indentation does, so it may have become a sibling.
  for (let steps = 0; node !== NONE && steps < FARTHEST_SIBLING; steps++, node = tree.previousSibling(node)) {
    if (isNamesake(node) && tree.has(node, Flag.Unclosed) && !tree.has(node, Flag.Broken)) return node;
  }
  return NONE;
}

function endsWithItsName(tree: Tree, element: NodeId): boolean {
  const name = endTagNameSpan(tree, element);
  return name !== undefined && tree.text.slice(name.start, name.end) === tree.name(element).qualified;
}
