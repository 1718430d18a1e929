/** Moving nodes past their neighbours, and doubling them. */
import { Insertion } from "../../edit/content";
import type { EditContext } from "../../edit/context";
import { insertionEdit } from "../../edit/insert";
import { reorder } from "../../edit/operations/reorder";
import { checkWhole } from "../../edit/targets";
import type { TextEdit } from "../../syntax/text/edits";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Run } from "./selection";

export type Direction = "up" | "down";

/** An element passes elements, as comments go with those; an attribute attributes; a comment any markup. */
export function neighbour(tree: Tree, node: NodeId, direction: Direction): NodeId {
  if (node === DOCUMENT || tree.parent(node) === DOCUMENT) return NONE;
  if (isInTag(tree.kind(node))) {
    const other = node + (direction === "up" ? -1 : 1);
    return other < tree.count && isInTag(tree.kind(other)) && !tree.has(other, Flag.Derived) ? other : NONE;
  }
  const isPassed = (kind: Kind): boolean =>
    tree.kind(node) === Kind.Element ? kind === Kind.Element : kind !== Kind.Text;
  let other = node;
  do other = direction === "up" ? tree.previousSibling(other) : tree.nextSibling(other);
  while (other !== NONE && !isPassed(tree.kind(other)));
  return other;
}

/** Nodes in a row move together. Those that have nowhere to go stay. */
export function shift(context: EditContext, nodes: readonly NodeId[], direction: Direction): TextEdit[] {
  const moves = new Map<NodeId, NodeId>();
  const stuck = new Set<NodeId>([NONE]);
  for (const node of [...new Set(nodes)].sort((a, b) => (direction === "up" ? a - b : b - a))) {
    const other = neighbour(context.tree, node, direction);
    if (stuck.has(other)) stuck.add(node);
    else moves.set(node, moves.get(other) ?? other).set(other, node);
  }
  return reorder(context, moves);
}

/** The copy is the source as it stands: it is in the same place, so it means the same. */
export function duplicate(context: EditContext, { nodes, span }: Run): TextEdit {
  const { tree, indentation, writer } = context;
  const last = nodes.at(-1)!;
  for (const node of nodes) checkWhole(tree, node, "duplicated");
  const source = tree.text.slice(span.start, span.end);
  if (nodes.length === 1 && tree.kind(last) !== Kind.Text) {
    return insertionEdit(context, "after", last, new Insertion(context, [{ tree, node: last }]));
  }
  // This refuses what would be a second root.
  if (tree.parent(last) === DOCUMENT)
    insertionEdit(
      context,
      "after",
      last,
      new Insertion(
        context,
        nodes.map((node) => ({ tree, node })),
      ),
    );
  const indent = indentation.of(nodes[0]);
  const gap = indent === undefined ? "" : writer.newline + indent;
  return { start: span.end, end: span.end, text: gap + source.replace(/^(\]?)>/, "$1&gt;") };
}
