import { escapeText, serializeNode } from "../../syntax/serialize";
import type { Span } from "../../syntax/text/text-buffer";
import { Kind, type NodeId } from "../../syntax/tree/node";
import { nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import type { NodeKind } from "../grammar/ast";
import { NODE_KINDS } from "../model/node";
import { NodePaths } from "../node-path";

/** Dates, durations and the other typed values of XPath 3.1 are `atomic`. */
export type ItemKind = NodeKind | "string" | "number" | "boolean" | "atomic" | "map" | "array" | "function";

/** One item of a result. What costs time is computed when it is read. */
export interface QueryItem {
  readonly kind: ItemKind;
  /** The string value; a map or an array as text. */
  readonly value: string;
  /** A document, element, comment or instruction as markup that stands alone; anything else as escaped text. */
  readonly xml: string;
  /** A map's keys and values, as text. */
  readonly entries?: readonly (readonly [string, string])[];
  /** The rest is for nodes alone. The tree is another than the one queried if the node came from `doc()`. */
  readonly tree?: Tree;
  /** Left out for a namespace node, which the tree does not hold. */
  readonly node?: NodeId;
  readonly path?: string;
  readonly span?: Span;
}

/** Makes the items of one result, which share the work of counting siblings for their paths. */
export class ItemFactory {
  private readonly paths = new Map<Tree, NodePaths>();

  constructor(private readonly namespaces: ReadonlyMap<string, string> | undefined) {}

  node(tree: Tree, node: NodeId): QueryItem {
    return new NodeItem(tree, node, this);
  }

  namespace(tree: Tree, element: NodeId, prefix: string, uri: string): QueryItem {
    return { ...this.value("namespace", uri), tree, path: this.pathsIn(tree).ofNamespace(element, prefix) };
  }

  value(kind: ItemKind, value: string): QueryItem {
    return { kind, value, xml: escapeText(value) };
  }

  pathsIn(tree: Tree): NodePaths {
    let paths = this.paths.get(tree);
    if (!paths) this.paths.set(tree, (paths = new NodePaths(tree, this.namespaces)));
    return paths;
  }
}

class NodeItem implements QueryItem {
  constructor(
    readonly tree: Tree,
    readonly node: NodeId,
    private readonly factory: ItemFactory,
  ) {}

  get kind(): NodeKind {
    return NODE_KINDS[this.tree.kind(this.node)];
  }

  get value(): string {
    return this.tree.value(this.node);
  }

  get xml(): string {
    const isCharacters = this.tree.kind(this.node) === Kind.Text || this.tree.kind(this.node) === Kind.Attribute;
    return isCharacters ? escapeText(this.value) : serializeNode(this.tree, this.node);
  }

  get path(): string {
    return this.factory.pathsIn(this.tree).of(this.node);
  }

  get span(): Span {
    return nodeSpan(this.tree, this.node);
  }
}
