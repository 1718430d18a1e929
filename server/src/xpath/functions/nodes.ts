import { formatQName } from "../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../datatypes/values/white-space";
import { XML_NAMESPACE } from "../../syntax/names";
import { isNCName } from "../../syntax/text/characters";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail } from "../errors";
import type { Context, Run } from "../model/context";
import { concatMap, type Sequence } from "../model/items";
import { inDocumentOrder, NamespaceItem, NODE_KINDS, NodeItem, treeNumber } from "../model/node";
import { SiblingPlaces } from "../model/sibling-places";
import { FN } from "../namespaces";
import type { Library } from "./library";
import { madeTrees } from "./new-nodes";
import { resolveUri } from "./uris";

/** The node and its ancestors, innermost first. A namespace node starts at its element. */
function* lineage({ tree, id }: NodeItem, run: Run): Generator<NodeId> {
  const top = run.top(tree, id);
  for (let node = id; node !== top; node = tree.parent(node)) {
    run.tick();
    yield node;
  }
  yield top;
}

/** The values of `xml:lang` or `xml:base` in force at a node, innermost first. */
function* inherited(node: NodeItem, local: string, run: Run): Generator<string, undefined> {
  for (const ancestor of lineage(node, run)) {
    const attribute = node.tree.attribute(ancestor, local, XML_NAMESPACE);
    if (attribute !== NONE) yield node.tree.value(attribute);
  }
}

function contains(outer: NodeItem, inner: NodeItem): boolean {
  return outer.tree === inner.tree && outer.rank === 0 && inner.id < outer.tree.after(outer.id);
}

function stepTest(tree: Tree, node: NodeId): string {
  const { uri, local } = tree.name(node);
  if (tree.kind(node) === Kind.Attribute) return uri === "" ? `@${local}` : `@Q{${uri}}${local}`;
  return tree.kind(node) === Kind.Element ? `Q{${uri}}${local}` : `${NODE_KINDS[tree.kind(node)]}(${local})`;
}

function pathStep(tree: Tree, node: NodeId, run: Run): string {
  if (tree.kind(node) === Kind.Attribute) return stepTest(tree, node);
  return `${stepTest(tree, node)}[${run.session.keep(pathStep, () => new SiblingPlaces(stepTest)).of(tree, node)}]`;
}

export function pathOf(node: NodeItem, run: Run): string {
  const ancestry = [...lineage(node, run)];
  const start = ancestry.pop() === DOCUMENT ? "" : `Q{${FN}}root()`;
  const steps = ancestry.reverse().map((id) => `/${pathStep(node.tree, id, run)}`);
  if (node instanceof NamespaceItem) steps.push(`/namespace::${node.prefix || `*[Q{${FN}}local-name()=""]`}`);
  return start + steps.join("") || "/";
}

interface Identifiers {
  /** The first element with each ID. */
  readonly elements: Map<string, NodeId[]>;
  /** The attributes that refer to it. */
  readonly references: Map<string, NodeId[]>;
}

function findIdentifiers(tree: Tree): Identifiers {
  const found: Identifiers = { elements: new Map(), references: new Map() };
  for (let node = 0; node < tree.count; node++) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const type = tree.name(node).qualified === "xml:id" ? "ID" : tree.attributeType(node);
    if (type === "ID") {
      const id = collapseWhiteSpace(tree.value(node));
      if (!found.elements.has(id)) found.elements.set(id, [tree.parent(node)]);
    } else if (type === "IDREF" || type === "IDREFS") {
      for (const id of splitList(tree.value(node))) {
        if (!found.references.get(id)?.push(node)) found.references.set(id, [node]);
      }
    }
  }
  return found;
}

function identified({ run }: Context, ids: string[], { tree, id }: NodeItem, part: keyof Identifiers): Sequence {
  if (run.top(tree, id) !== DOCUMENT) fail("FODC0001", "The node is not in a document, so it has no IDs.");
  const known = run.session.keep(tree, () => findIdentifiers(tree))[part];
  const nodes = concatMap(ids.filter(isNCName), (each) => known.get(each) ?? []);
  return inDocumentOrder(nodes.map((node) => new NodeItem(tree, node)));
}

function elementsWithIds(this: Context, texts: string[], node: NodeItem): Sequence {
  return identified(this, concatMap(texts, splitList), node, "elements");
}

export function generatedId({ id, rank }: NodeItem, document: number): string {
  return `d${document}n${id}${rank === 0 ? "" : `s${rank}`}`;
}

export function baseUriOf(node: NodeItem, run: Run): string | undefined {
  const resolve = (base: string | undefined, next: string): string =>
    base === undefined ? next : resolveUri(next, base);
  return [...inherited(node, "base", run)].reduceRight(resolve, node.tree.uri);
}

/** F&O 3.1 §2, §13 and §14.5. */
export const NODES: Library = {
  "node-name([node()? := .]) as QName?": (node: NodeItem) => node.name,
  "nilled([node()? := .]) as boolean?": (node: NodeItem) => (node.kind === "element" ? false : undefined),
  "data([item()* := .]) as anyAtomicType*"(items: Sequence) {
    return this.run.atomize(items);
  },
  "base-uri([node()? := .]) as anyURI?"(node: NodeItem) {
    return node instanceof NamespaceItem ? undefined : baseUriOf(node, this.run);
  },
  "document-uri([node()? := .]) as anyURI?": ({ kind, tree }: NodeItem) =>
    kind === "document" && !madeTrees.has(tree) ? tree.uri : undefined,
  "name([node()? := .]) as string": (node?: NodeItem) => (node?.name ? formatQName(node.name) : ""),
  "local-name([node()? := .]) as string": (node?: NodeItem) => node?.name?.local ?? "",
  "namespace-uri([node()? := .]) as anyURI": (node?: NodeItem) => node?.name?.namespace ?? "",
  "lang(string? [, node() := .]) as boolean"(wanted: string = "", node: NodeItem) {
    const language = inherited(node, "lang", this.run).next().value;
    return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  },
  "root([node()? := .]) as node()?"({ tree, id }: NodeItem) {
    return new NodeItem(tree, this.run.top(tree, id));
  },
  "path([node()? := .]) as string?"(node: NodeItem) {
    return pathOf(node, this.run);
  },
  "has-children([node()? := .]) as boolean": (node?: NodeItem) =>
    node?.rank === 0 && node.tree.firstChild(node.id) !== NONE,
  "innermost(node()*) as node()*": (nodes: NodeItem[]) =>
    inDocumentOrder(nodes).filter((node, index, all) => index === all.length - 1 || !contains(node, all[index + 1])),
  "outermost(node()*) as node()*"(nodes: NodeItem[]) {
    const outer: NodeItem[] = [];
    for (const node of inDocumentOrder(nodes)) {
      if (outer.length === 0 || !contains(outer[outer.length - 1], node)) outer.push(node);
    }
    return outer;
  },
  "id(string* [, node() := .]) as element()*": elementsWithIds,
  "element-with-id(string* [, node() := .]) as element()*": elementsWithIds,
  "idref(string* [, node() := .]) as node()*"(ids: string[], node: NodeItem) {
    return identified(this, ids.map(collapseWhiteSpace), node, "references");
  },
  "generate-id([node()? := .]) as string": (node?: NodeItem) => (node ? generatedId(node, treeNumber(node.tree)) : ""),
};
