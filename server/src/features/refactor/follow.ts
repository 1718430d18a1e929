/** Keeps a selection on the nodes that Move Up or Move Down has moved, so that they can be moved again. */
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { type NodeId, NONE } from "../../syntax/tree/node";
import { nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { type Direction, neighbour } from "./arrange";
import { targetsOf } from "./targets";

/** In the offsets of the text after `edits`. */
export function selectionAfterMove(
  tree: Tree,
  selection: Span,
  direction: Direction,
  edits: readonly TextEdit[],
): Span {
  const nodes = targetsOf(tree, selection, `move-${direction}`);
  const follow = (offset: number, node: NodeId | undefined): number => {
    const moved = node === undefined ? undefined : startAfterMove(tree, node, direction, edits);
    if (moved === undefined) return offset + growthBefore(offset, edits);
    const { start, end } = nodeSpan(tree, node!);
    return moved + Math.min(Math.max(offset, start), end) - start;
  };
  return { start: follow(selection.start, nodes.at(0)), end: follow(selection.end, nodes.at(-1)) };
}

/** A node takes its neighbour's place, so its source is in the edit that covers that. */
function startAfterMove(
  tree: Tree,
  node: NodeId,
  direction: Direction,
  edits: readonly TextEdit[],
): number | undefined {
  const other = neighbour(tree, node, direction);
  if (other === NONE) return undefined;
  const place = tree.starts[other];
  const edit = edits.find(({ start, end }) => start <= place && place < end);
  const { start, end } = nodeSpan(tree, node);
  const source = tree.text.slice(start, end);
  const index = (direction === "up" ? edit?.text.indexOf(source) : edit?.text.lastIndexOf(source)) ?? -1;
  if (!edit || index < 0) return undefined;
  return edit.start + growthBefore(edit.start, edits) + encodeUtf8(edit.text.slice(0, index)).length;
}

function growthBefore(offset: number, edits: readonly TextEdit[]): number {
  const earlier = edits.filter(({ end }) => end <= offset);
  return earlier.reduce((sum, { start, end, text }) => sum + encodeUtf8(text).length - (end - start), 0);
}
