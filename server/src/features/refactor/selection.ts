/** What a selection stands for. */
import { EditRefusal } from "../../edit/refusal";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId } from "../../syntax/tree/node";
import { nodeAt, nodeSpan, trimmed } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { nodeAtCursor } from "../cursor";

/** Siblings in a row. The span covers them, but may leave out part of a text at either end. */
export interface Run {
  readonly nodes: readonly NodeId[];
  readonly span: Span;
}

/** The content that is selected, without white space at its ends; `undefined` if that cuts through markup. */
export function selectedRun(tree: Tree, selection: Span): Run | undefined {
  const span = trimmed(tree, selection);
  if (span.start === span.end) return undefined;
  const first = nodeAt(tree, span.start);
  const last = nodeAt(tree, span.end - 1);
  if (!isChildKind(tree.kind(first)) || !isChildKind(tree.kind(last))) return undefined;
  if (tree.parent(first) !== tree.parent(last)) return undefined;
  const startsWell = tree.starts[first] === span.start || canSplit(tree, first, span.start);
  const endsWell = nodeSpan(tree, last).end === span.end || canSplit(tree, last, span.end);
  if (!startsWell || !endsWell) return undefined;
  const nodes: NodeId[] = [];
  for (let node = first; node <= last; node = tree.after(node)) nodes.push(node);
  return { nodes, span };
}

/** The selected content, or the node at a cursor; an attribute stands for its element. @throws EditRefusal */
export function runAt(tree: Tree, selection: Span): Run {
  const aim = nodeAtCursor(tree, selection.start);
  if (selection.start === selection.end && aim !== DOCUMENT) {
    const node = isInTag(tree.kind(aim)) ? tree.parent(aim) : aim;
    return { nodes: [node], span: trimmed(tree, nodeSpan(tree, node)) };
  }
  const run = selectedRun(tree, selection);
  if (run) return run;
  const message = "Select whole nodes or a piece of text: this selection would cut a tag, a reference or CDATA in two.";
  throw new EditRefusal("broken", aim, message);
}

/** The nodes that are selected, without the indentation between them; else the one where the selection starts. */
export function nodesAt(tree: Tree, selection: Span): NodeId[] {
  const nodes = selectedRun(tree, selection)?.nodes.filter((node) => !tree.has(node, Flag.Blank));
  return nodes ?? [nodeAtCursor(tree, selection.start)];
}

/** The elements among those nodes; else the one that holds them. */
export function elementsAt(tree: Tree, selection: Span): NodeId[] {
  const nodes = nodesAt(tree, selection);
  const elements = nodes.filter((node) => tree.kind(node) === Kind.Element);
  return elements.length > 0 ? elements : [Math.max(tree.parent(nodes[0]), DOCUMENT)];
}

/** Whether an offset is in a text, and outside its references and CDATA sections. */
function canSplit(tree: Tree, node: NodeId, offset: number): boolean {
  if (tree.kind(node) !== Kind.Text) return false;
  const before = tree.text.slice(tree.starts[node], offset).replace(/<!\[CDATA\[[^]*?\]\]>|&[^\s&;<]*;/g, "");
  return !/[<&]/.test(before);
}
