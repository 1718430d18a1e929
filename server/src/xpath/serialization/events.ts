import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { nodeText } from "../model/plain-value";

/** The name of an element or attribute. A tree's names are such. */
export interface MarkupName {
  readonly qualified: string;
  readonly prefix: string;
  readonly local: string;
  readonly uri: string;
}

export interface MarkupAttribute {
  readonly name: MarkupName;
  readonly value: string;
}

export type NamespaceBinding = readonly [prefix: string, uri: string];

/** Takes nodes in document order. */
export interface MarkupSink {
  startElement(name: MarkupName, namespaces: readonly NamespaceBinding[], attributes: readonly MarkupAttribute[]): void;
  endElement(): void;
  /** Raw text is written without escaping. */
  text(value: string, isRaw?: boolean): void;
  comment(value: string): void;
  instruction(target: string, value: string): void;
}

export type TextRun = readonly [value: string, isRaw: boolean];

/** For trees that a transformation built: the runs of each text node that has raw text in it. */
export const rawTextRuns = new WeakMap<Tree, Map<NodeId, readonly TextRun[]>>();

export const NOTHING: readonly never[] = [];

/** Sends a node that is no attribute, with its subtree. `namespaces` are those of `top`; the others have their own. */
export function sendNode(tree: Tree, top: NodeId, namespaces: readonly NamespaceBinding[], sink: MarkupSink): void {
  const ends: NodeId[] = [];
  for (let node = top, end = tree.after(top); node < end; node++) {
    if (tree.kind(node) === Kind.Element) {
      sink.startElement(tree.name(node), node === top ? namespaces : declaredOn(tree, node), attributesOf(tree, node));
      ends.push(tree.after(node));
    } else {
      sendLeaf(tree, node, sink);
    }
    for (; ends.length > 0 && ends[ends.length - 1] === node + 1; ends.pop()) sink.endElement();
  }
}

/** Sends text, a comment or an instruction, and ignores any other node. */
export function sendLeaf(tree: Tree, node: NodeId, sink: MarkupSink): void {
  const kind = tree.kind(node);
  if (kind === Kind.Text) {
    const runs = tree.has(node, Flag.Derived) ? rawTextRuns.get(tree)?.get(node) : undefined;
    if (runs) for (const [value, isRaw] of runs) sink.text(value, isRaw);
    else sink.text(nodeText(tree, node));
  } else if (kind === Kind.Comment) {
    sink.comment(tree.value(node));
  } else if (kind === Kind.Instruction) {
    sink.instruction(tree.name(node).qualified, tree.value(node));
  }
}

export function declaredOn(tree: Tree, element: NodeId): readonly NamespaceBinding[] {
  if (!tree.has(element, Flag.Declares)) return NOTHING;
  return tree.namespaceDeclarations(element).map((each) => [tree.name(each).declares!, tree.value(each)]);
}

function attributesOf(tree: Tree, element: NodeId): readonly MarkupAttribute[] {
  if (tree.afterAttributes(element) === element + 1) return NOTHING;
  return tree.attributes(element).map((each) => ({ name: tree.name(each), value: nodeText(tree, each) }));
}
