import type { QName } from "../../datatypes/values/qname";
import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { NodeKind } from "../grammar/ast";
import { nodeText } from "./plain-value";

/** In the order of {@link Kind}. */
export const NODE_KINDS: readonly NodeKind[] = [
  "document",
  "element",
  "text",
  "comment",
  "processing-instruction",
  "attribute",
];

/** A node as an item. Two of these may stand for one node: compare them with {@link compareNodes}. */
export class NodeItem {
  constructor(
    readonly tree: Tree,
    readonly id: NodeId,
  ) {}

  get kind(): NodeKind {
    return NODE_KINDS[this.tree.kinds[this.id]];
  }

  get name(): QName | undefined {
    const kind = this.tree.kind(this.id);
    if (kind !== Kind.Element && kind !== Kind.Attribute && kind !== Kind.Instruction) return undefined;
    const { prefix, uri, local } = this.tree.name(this.id);
    return { prefix, namespace: uri, local };
  }

  get value(): string {
    return nodeText(this.tree, this.id);
  }

  /** Orders the namespace nodes of an element, which share its id. */
  get rank(): number {
    return 0;
  }
}

/** A node of the namespace axis. It has no place in the tree, so `id` is that of its element. */
export class NamespaceItem extends NodeItem {
  constructor(
    element: NodeItem,
    readonly prefix: string,
    readonly uri: string,
    private readonly index: number,
  ) {
    super(element.tree, element.id);
  }

  override get kind(): NodeKind {
    return "namespace";
  }

  override get name(): QName | undefined {
    return this.prefix === "" ? undefined : { prefix: "", namespace: "", local: this.prefix };
  }

  override get value(): string {
    return this.uri;
  }

  override get rank(): number {
    return this.index + 1;
  }
}

export function namespaceNodes(node: NodeItem): NamespaceItem[] {
  if (node.kind !== "element") return [];
  const scope = [...node.tree.namespacesInScope(node.id)];
  return scope.map(([prefix, uri], index) => new NamespaceItem(node, prefix, uri, index));
}

const treeNumbers = new WeakMap<Tree, number>();
let treeCount = 0;

/** Trees are ordered by when they were first asked about. */
export function treeNumber(tree: Tree): number {
  if (!treeNumbers.has(tree)) treeNumbers.set(tree, ++treeCount);
  return treeNumbers.get(tree)!;
}

/** Document order; 0 for the same node. */
export function compareNodes(left: NodeItem, right: NodeItem): number {
  if (left.tree !== right.tree) return treeNumber(left.tree) - treeNumber(right.tree);
  return left.id - right.id || left.rank - right.rank;
}

/** Sorted and without duplicates. Nodes that already are so come back as they were. */
export function inDocumentOrder(nodes: readonly NodeItem[]): readonly NodeItem[] {
  let ordered = 1;
  while (ordered < nodes.length && compareNodes(nodes[ordered - 1], nodes[ordered]) < 0) ordered++;
  if (ordered >= nodes.length) return nodes;
  return nodes.toSorted(compareNodes).filter((node, at, all) => at === 0 || compareNodes(all[at - 1], node) !== 0);
}
