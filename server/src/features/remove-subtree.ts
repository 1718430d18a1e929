import { removeNodes, type RemoveOptions } from "../edit/remove";
import type { TextEdit } from "../syntax/text/edits";
import { DOCUMENT } from "../syntax/tree/node";
import { nodeAt } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { elementAtCursor, nodeAtCursor } from "./cursor";

/**
 * Removes the node at each cursor. To keep the children is a thing done to elements, so a cursor in text or on an
 * attribute then means the element.
 * @throws EditRefusal
 */
export function removeAtCursors(tree: Tree, offsets: readonly number[], options: RemoveOptions = {}): TextEdit[] {
  const nodes = offsets.map((offset) => {
    const node = options.keepChildren ? elementAtCursor(tree, offset) : nodeAtCursor(tree, offset);
    // The DOCTYPE and its like are passed on, so that the refusal is about them.
    return node === DOCUMENT ? nodeAt(tree, offset) : node;
  });
  return removeNodes(tree, nodes, options);
}
