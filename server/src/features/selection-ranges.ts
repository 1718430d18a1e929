import type { Span } from "../syntax/text/text-buffer";
import { DOCUMENT, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import {
  contentSpan,
  endTagNameSpan,
  endTagSpan,
  nameSpan,
  nodeAt,
  nodeSpan,
  startTagSpan,
  valueSpan,
} from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

/** The protocol nests each range in the next, and nobody expands a selection more often than this. */
const MOST_STEPS = 200;

/** What Expand Selection steps through: each span holds the one before it, and the last is the whole text. */
export function selectionRanges(tree: Tree, offset: number): Span[] {
  const steps: Span[] = [];
  const add = (span: Span | undefined): void => {
    const inner = steps.at(-1);
    if (!span || span.start > (inner?.start ?? offset) || span.end < (inner?.end ?? offset)) return;
    if (span.end - span.start > (inner ? inner.end - inner.start : 0)) steps.push(span);
  };
  for (let node = nodeAt(tree, offset); node > DOCUMENT && steps.length < MOST_STEPS; node = tree.parent(node)) {
    partsOf(tree, node).forEach(add);
    add(nodeSpan(tree, node));
  }
  add({ start: 0, end: tree.text.length });
  return steps;
}

function partsOf(tree: Tree, node: NodeId): (Span | undefined)[] {
  const kind = tree.kind(node);
  if (isInTag(kind) || kind === Kind.Instruction) return [nameSpan(tree, node), valueSpan(tree, node)];
  if (kind === Kind.Comment) return [valueSpan(tree, node)];
  if (kind !== Kind.Element) return [];
  const names = [nameSpan(tree, node), endTagNameSpan(tree, node)];
  return [...names, contentSpan(tree, node), startTagSpan(tree, node), endTagSpan(tree, node)];
}
