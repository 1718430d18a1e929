import { XML_NAMESPACE } from "../../syntax/names";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

export const enum NodeType {
  Element = 1,
  Attribute = 2,
}

/** The package's own mark for the nodes that DOM does not have. */
export const NAMESPACE_NODE = "__namespace";

/** DOM's node types, indexed by {@link Kind}. */
const NODE_TYPES = [9, NodeType.Element, 3, 8, 7, NodeType.Attribute];

/** Steps through the tree between two calls of the checkpoint. */
const POLL_INTERVAL = 1024;

/** As much of DOM as the `xpath` package reads, over a tree. Nodes are made when they are first reached. */
export class View {
  checkpoint: (() => void) | undefined;
  private readonly nodes: (ViewNode | undefined)[];
  private readonly namespaces = new Map<NodeId, ViewNode[]>();
  private ids: Map<string, NodeId> | undefined;
  private untilPoll = 0;

  constructor(readonly tree: Tree) {
    this.nodes = new Array<ViewNode | undefined>(tree.count);
  }

  node(id: NodeId): ViewNode | null {
    this.poll();
    return id === NONE ? null : (this.nodes[id] ??= new ViewNode(this, id));
  }

  poll(): void {
    if (this.untilPoll-- > 0) return;
    this.untilPoll = POLL_INTERVAL;
    this.checkpoint?.();
  }

  namespaceNodes(element: NodeId): ViewNode[] {
    let nodes = this.namespaces.get(element);
    if (!nodes) {
      const scope = [...this.tree.namespacesInScope(element)];
      nodes = scope.map(([prefix, uri], at) => new NamespaceNode(this, element, prefix, uri, at / scope.length));
      this.namespaces.set(element, nodes);
    }
    return nodes;
  }

  elementWithId(id: string): ViewNode | null {
    return this.node((this.ids ??= indexIds(this.tree)).get(id) ?? NONE);
  }
}

export class ViewNode {
  constructor(
    readonly view: View,
    readonly id: NodeId,
  ) {}

  /** Rises in document order. */
  get order(): number {
    return this.id;
  }

  get nodeType(): number | string {
    return NODE_TYPES[this.view.tree.kind(this.id)];
  }

  /** Empty for a node with no name, where DOM has `#text`: the package would give that as the local name. */
  get nodeName(): string {
    return this.view.tree.name(this.id).qualified;
  }

  get localName(): string {
    return this.view.tree.name(this.id).local;
  }

  get namespaceURI(): string {
    return this.view.tree.name(this.id).uri;
  }

  /** The string value, of a node of any kind. */
  get value(): string {
    this.view.poll();
    return this.view.tree.value(this.id);
  }

  get ownerDocument(): ViewNode | null {
    return this.view.node(DOCUMENT);
  }

  get ownerElement(): ViewNode | null {
    return this.parentNode;
  }

  get parentNode(): ViewNode | null {
    return this.view.node(this.view.tree.parent(this.id));
  }

  get firstChild(): ViewNode | null {
    return this.view.node(this.view.tree.firstChild(this.id));
  }

  get nextSibling(): ViewNode | null {
    return this.view.node(this.view.tree.nextSibling(this.id));
  }

  get previousSibling(): ViewNode | null {
    return this.view.node(this.view.tree.previousSibling(this.id));
  }

  get attributes(): { readonly length: number; item(index: number): ViewNode | null } | null {
    if (this.nodeType !== NodeType.Element) return null;
    const ids = this.view.tree.attributes(this.id);
    return { length: ids.length, item: (index) => this.view.node(ids[index]) };
  }

  getAttributeNodeNS(uri: string, local: string): ViewNode | null {
    return this.view.node(this.view.tree.attribute(this.id, local, uri));
  }

  getElementById(id: string): ViewNode | null {
    return this.view.elementWithId(id);
  }
}

/** Its `id` is its element's. */
export class NamespaceNode extends ViewNode {
  /** `rank` is its place among the element's namespace nodes, from 0 up to but not including 1. */
  constructor(
    view: View,
    element: NodeId,
    private readonly prefix: string,
    private readonly uri: string,
    private readonly rank: number,
  ) {
    super(view, element);
  }

  /** After the element, and before its attributes. */
  override get order(): number {
    return this.id + (1 + this.rank) / 2;
  }

  override get nodeType(): string {
    return NAMESPACE_NODE;
  }

  override get nodeName(): string {
    return this.prefix;
  }

  override get localName(): string {
    return this.prefix;
  }

  override get namespaceURI(): string {
    return "";
  }

  override get value(): string {
    return this.uri;
  }

  override get parentNode(): ViewNode | null {
    return this.view.node(this.id);
  }

  override get firstChild(): null {
    return null;
  }

  override get nextSibling(): null {
    return null;
  }

  override get previousSibling(): null {
    return null;
  }
}

function indexIds(tree: Tree): Map<string, NodeId> {
  const ids = new Map<string, NodeId>();
  for (let node = tree.count - 1; node > DOCUMENT; node--) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const { local, uri } = tree.name(node);
    const isId = (local === "id" && uri === XML_NAMESPACE) || tree.attributeType(node) === "ID";
    if (isId) ids.set(tree.value(node).trim(), tree.parent(node));
  }
  return ids;
}
