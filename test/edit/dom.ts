/** A plain DOM that does each operation in the obvious way, with no text and no prefixes. */
import { XML_NAMESPACE } from "../../server/src/syntax/names";
import { DOCUMENT, Kind } from "../../server/src/syntax/tree/node";
import type { Tree } from "../../server/src/syntax/tree/tree";

export class DomNode {
  parent!: DomNode;
  children: DomNode[] = [];
  /** By `{uri}local`. */
  attributes = new Map<string, string>();
  /** The namespace of an unprefixed name inside it. */
  defaultNamespace = "";

  constructor(
    readonly kind: Kind,
    public uri = "",
    public local = "",
    public value = "",
  ) {}

  splice(index: number, count: number, ...nodes: DomNode[]) {
    for (const node of nodes) node.parent = this;
    this.children.splice(index, count, ...nodes);
  }

  replaceWith(...nodes: DomNode[]) {
    this.parent.splice(this.parent.children.indexOf(this), 1, ...nodes);
  }

  get isPreserved(): boolean {
    const own = this.attributes.get(`{${XML_NAMESPACE}}space`);
    return own === undefined ? (this.parent?.isPreserved ?? false) : own === "preserve";
  }
}

/** By node id. */
export function readDom(tree: Tree) {
  const nodes = new Map<number, DomNode>();
  function read(id: number) {
    const { uri, local } = tree.name(id);
    const node = new DomNode(tree.kind(id), uri, local, tree.kind(id) > Kind.Element ? tree.value(id) : "");
    node.defaultNamespace = tree.namespacesInScope(id).get("") ?? "";
    for (const at of tree.attributes(id))
      node.attributes.set(`{${tree.name(at).uri}}${tree.name(at).local}`, tree.value(at));
    node.splice(0, 0, ...tree.children(id).map(read));
    nodes.set(id, node);
    return node;
  }
  read(DOCUMENT);
  return nodes;
}

/** White space between elements is left out, unless it is preserved or among text. */
export function writeDom(node: DomNode, hidesComments: boolean): string {
  const children = node.children.filter(({ kind }) => !hidesComments || kind !== Kind.Comment);
  const isData = node.isPreserved || children.some(({ kind, value }) => kind === Kind.Text && value.trim() !== "");
  const content = children.map((child) =>
    child.kind !== Kind.Text ? writeDom(child, hidesComments) : isData ? child.value : "",
  );
  const attributes = [...node.attributes].filter(([name]) => !name.includes(XML_NAMESPACE)).sort();
  return `«${node.kind}{${node.uri}}${node.local}${JSON.stringify([node.value, attributes])}${content.join("")}»`;
}

export type Model = (node: DomNode, make: (parent: DomNode) => DomNode) => void;

/** Each takes a match, and a maker of the value for a parent. */
export const MODELS: Record<string, Model> = {
  rename: (node, make) => Object.assign(node, { uri: make(node).uri, local: make(node).local }),
  wrap(node, make) {
    const wrapper = make(node.parent);
    node.replaceWith(wrapper);
    wrapper.splice(0, 0, node);
  },
  unwrap: (node) => node.replaceWith(...node.children),
  clear: (node) => node.splice(0, Infinity),
  "set-text": (node, make) => node.splice(0, Infinity, make(node)),
  "set-attribute": (node, make) => node.attributes.set("{urn:n}k", make(node).value),
  append: (node, make) => node.splice(Infinity, 0, make(node)),
  prepend: (node, make) => node.splice(0, 0, make(node)),
  "insert-before": (node, make) => node.replaceWith(make(node.parent), node),
  "insert-after": (node, make) => node.replaceWith(node, make(node.parent)),
  replace: (node, make) => node.replaceWith(make(node.parent)),
  ensure(node) {
    const isThere = node.children.some(({ uri, local }) => uri === "urn:n" && local === "z");
    if (!isThere) node.splice(Infinity, 0, new DomNode(Kind.Element, "urn:n", "z"));
  },
  "clean-namespaces": () => {},
  "collapse-whitespace": function collapse(node) {
    node.children.forEach((child, index, { length }) => {
      if (child.kind !== Kind.Text) return collapse(child, () => child);
      if (node.isPreserved) return;
      child.value = child.value.replace(/[ \t\r\n]+/g, " ");
      if (index === 0) child.value = child.value.trimStart();
      if (index === length - 1) child.value = child.value.trimEnd();
    });
  },
};

export function sortByName(matches: DomNode[]) {
  for (const parent of new Set(matches.map((node) => node.parent))) {
    const group = parent.children.filter((child) => matches.includes(child));
    const sorted = group.toSorted((a, b) => Number(a.local > b.local) - Number(a.local < b.local));
    parent.children = parent.children.map((child) => (group.includes(child) ? sorted[group.indexOf(child)] : child));
  }
}
