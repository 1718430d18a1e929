/** Lets siblings change places. What stands between them stays. */
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nodeAt, nodeSpan } from "../../syntax/tree/spans";
import type { EditContext } from "../context";
import { endWithRemark } from "../insert";
import { checkWhole } from "../targets";

interface Slot extends Span {
  /** The node whose text moves here. */
  readonly source: NodeId;
  /** Its own index among the slots in the order of the text, and that of the first slot after its end. */
  index: number;
  after: number;
}

/**
 * `moves` maps each node to the sibling that takes its place, and must be a permutation. Moves inside moved nodes
 * are carried along. An element's comments go with it, unless they move on their own.
 */
export function reorder(context: EditContext, moves: ReadonlyMap<NodeId, NodeId>): TextEdit[] {
  const slots = new Map<NodeId, Slot>();
  for (const [node, source] of moves) {
    if (node === source) continue;
    checkWhole(context.tree, node, "moved");
    const { start, end } = spanWithComments(context, node, (comment) => !moves.has(comment));
    slots.set(node, { start, end, source, index: 0, after: 0 });
  }
  const ordered = [...slots.values()].sort((a, b) => a.start - b.start);
  for (let index = ordered.length - 1; index >= 0; index--) {
    let after = index + 1;
    while (after < ordered.length && ordered[after].start < ordered[index].end) after = ordered[after].after;
    Object.assign(ordered[index], { index, after });
  }
  const edits: TextEdit[] = [];
  for (let index = 0; index < ordered.length; index = ordered[index].after) {
    const { start, end, source } = ordered[index];
    edits.push({ start, end, text: textOf(context, source, slots, ordered) });
  }
  return edits;
}

/** With the comments on the lines right above an element, and the one that ends its line. */
export function spanWithComments(context: EditContext, node: NodeId, isFree: (comment: NodeId) => boolean): Span {
  const { tree, indentation } = context;
  const span = nodeSpan(tree, node);
  if (tree.kind(node) !== Kind.Element || indentation.of(node) === undefined) return span;
  let first = node;
  for (;;) {
    const gap = tree.previousSibling(first);
    const above = gap !== NONE && tree.has(gap, Flag.Blank) ? tree.previousSibling(gap) : NONE;
    if (above === NONE || tree.kind(above) !== Kind.Comment || tree.has(above, Flag.Derived)) break;
    if (!isFree(above) || indentation.of(above) === undefined || /\n.*\n/s.test(tree.value(gap))) break;
    first = above;
  }
  const end = endWithRemark(tree, node);
  return { start: tree.starts[first], end: end > span.end && isFree(nodeAt(tree, end - 1)) ? end : span.end };
}

/** A node's text, with the slots inside it filled. */
function textOf(
  { tree }: EditContext,
  node: NodeId,
  slots: ReadonlyMap<NodeId, Slot>,
  ordered: readonly Slot[],
): string {
  const enter = (source: NodeId): { slot: Slot; at: number; next: number } => {
    const slot = slots.get(source)!;
    return { slot, at: slot.start, next: slot.index + 1 };
  };
  const open = [enter(node)];
  let text = "";
  while (open.length > 0) {
    const top = open.at(-1)!;
    if (top.next < top.slot.after) {
      const { start, end, after, source } = ordered[top.next];
      text += tree.text.slice(top.at, start);
      Object.assign(top, { at: end, next: after });
      open.push(enter(source));
    } else {
      text += tree.text.slice(top.at, top.slot.end);
      open.pop();
    }
  }
  return text;
}
