import { Kind } from "../syntax/tree/node";
import { brand } from "./brand";
import { childIndex } from "./children";
import { addContent, createElement, type Place } from "./content";
import type { Document } from "./document";
import { type Filter, filtered, type Guard, keyFor } from "./filters";
import { handleOf, INSPECT } from "./handles";
import { type Cell, sibling } from "./model/cell";
import { checkNotRoot, unwrap } from "./model/change";
import { copyCell } from "./model/copy";
import { scopeAt } from "./model/scope";
import { ancestors, descendants, type Direction, earlier, later, row, stringValue } from "./model/walk";
import { writeCell } from "./model/write";
import type { QueryOptions } from "./query-options";
import type { QueryResults } from "./query-results";
import { locationPath } from "./query/location-path";
import { select } from "./query/select";
import { refuse } from "./refusals";
import type { AttributeValues, Content } from "./tag";
import type { TagNode } from "./tag-node";
import { first } from "./traversal";

export interface AddOptions {
  /** Adds copies, so the nodes may be part of a tree. */
  readonly clone?: boolean;
}

/** Nodes, strings and `tag()` definitions, or arrays of them, and perhaps options at the end. */
export type Additions = (Content | readonly Content[])[] | [...(Content | readonly Content[])[], AddOptions];

export interface NewTagOptions {
  readonly attributes?: AttributeValues;
  /** By default that of the context node. `null` is none. */
  readonly namespace?: string | null;
  readonly children?: readonly Content[];
}

/** What all nodes share. There is one object for a node, whatever happens to its tree. */
export abstract class NodeBase {
  static {
    brand(this, "NodeBase");
  }

  /** @internal */
  declare readonly cell: Cell;

  /** @internal */
  constructor(cell: Cell) {
    // Not enumerable, so that a tool which prints or compares the node does not follow it through the whole tree.
    Object.defineProperty(this, "cell", { value: cell });
    cell.handle = this;
  }

  get document(): Document | undefined {
    const { top } = this.cell;
    return top.kind === Kind.Document ? handleOf(top) : undefined;
  }

  /** A root has none. */
  get parent(): TagNode | undefined {
    return handleOf(this.cell.parentElement);
  }

  /** 0 for a root. */
  get depth(): number {
    return [...ancestors(this.cell)].length;
  }

  /** The place among the parent's children that pass the default filters. */
  get index(): number | undefined {
    return childIndex(this.cell);
  }

  get firstChild(): NodeBase | undefined {
    return first(this.iterateChildren());
  }

  get lastChild(): NodeBase | undefined {
    return first(filtered(row(this.cell.last, "previous", keyFor([])), []));
  }

  get lastDescendant(): NodeBase | undefined {
    let last = this.lastChild;
    for (let inner = last; inner; inner = inner.lastChild) last = inner;
    return last;
  }

  /** The text of all text nodes in it. */
  get fullText(): string {
    return this.cell.kind <= Kind.Text ? stringValue(this.cell) : "";
  }

  /** The namespaces in scope, by prefix. The default one has the empty prefix. */
  get namespaces(): Readonly<Record<string, string>> {
    const { cell } = this;
    const scope = scopeAt(cell.kind === Kind.Element ? cell : (cell.parent ?? cell));
    return Object.fromEntries([...scope].filter(([, uri]) => uri !== ""));
  }

  /** An XPath that selects this node alone, from the root of its tree. */
  get locationPath(): string {
    return locationPath(this.cell);
  }

  /** The next node in document order, which may be a child. */
  fetchFollowing<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): Node | undefined;
  fetchFollowing(...filters: Filter[]): NodeBase | undefined;
  fetchFollowing(...filters: Filter[]): NodeBase | undefined {
    return first(this.iterateFollowing(...filters));
  }

  /** The previous node in document order, which may be the parent. */
  fetchPreceding<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): Node | undefined;
  fetchPreceding(...filters: Filter[]): NodeBase | undefined;
  fetchPreceding(...filters: Filter[]): NodeBase | undefined {
    return first(this.iteratePreceding(...filters));
  }

  fetchFollowingSibling<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): Node | undefined;
  fetchFollowingSibling(...filters: Filter[]): NodeBase | undefined;
  fetchFollowingSibling(...filters: Filter[]): NodeBase | undefined {
    return first(this.iterateFollowingSiblings(...filters));
  }

  fetchPrecedingSibling<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): Node | undefined;
  fetchPrecedingSibling(...filters: Filter[]): NodeBase | undefined;
  fetchPrecedingSibling(...filters: Filter[]): NodeBase | undefined {
    return first(this.iteratePrecedingSiblings(...filters));
  }

  /** From the parent upwards. Default filters do not apply. */
  *iterateAncestors(...filters: Filter<TagNode>[]): IterableIterator<TagNode> {
    for (let node = this.parent; node; node = node.parent) if (filters.every((filter) => filter(node))) yield node;
  }

  iterateChildren<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): IterableIterator<Node>;
  iterateChildren(...filters: Filter[]): IterableIterator<NodeBase>;
  iterateChildren(...filters: Filter[]): IterableIterator<NodeBase> {
    return filtered(row(this.cell.first, "next", keyFor(filters)), filters);
  }

  iterateDescendants<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): IterableIterator<Node>;
  iterateDescendants(...filters: Filter[]): IterableIterator<NodeBase>;
  iterateDescendants(...filters: Filter[]): IterableIterator<NodeBase> {
    return filtered(descendants(this.cell), filters);
  }

  /** In document order, starting with the node's own descendants. */
  iterateFollowing<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): IterableIterator<Node>;
  iterateFollowing(...filters: Filter[]): IterableIterator<NodeBase>;
  iterateFollowing(...filters: Filter[]): IterableIterator<NodeBase> {
    return filtered(later(this.cell), filters);
  }

  /** Against document order, ancestors included. */
  iteratePreceding<Node extends NodeBase>(kind: Guard<Node>, ...filters: Filter<Node>[]): IterableIterator<Node>;
  iteratePreceding(...filters: Filter[]): IterableIterator<NodeBase>;
  iteratePreceding(...filters: Filter[]): IterableIterator<NodeBase> {
    return filtered(earlier(this.cell), filters);
  }

  iterateFollowingSiblings<Node extends NodeBase>(
    kind: Guard<Node>,
    ...filters: Filter<Node>[]
  ): IterableIterator<Node>;
  iterateFollowingSiblings(...filters: Filter[]): IterableIterator<NodeBase>;
  iterateFollowingSiblings(...filters: Filter[]): IterableIterator<NodeBase> {
    return siblings(this.cell, "next", filters);
  }

  /** The nearest first. */
  iteratePrecedingSiblings<Node extends NodeBase>(
    kind: Guard<Node>,
    ...filters: Filter<Node>[]
  ): IterableIterator<Node>;
  iteratePrecedingSiblings(...filters: Filter[]): IterableIterator<NodeBase>;
  iteratePrecedingSiblings(...filters: Filter[]): IterableIterator<NodeBase> {
    return siblings(this.cell, "previous", filters);
  }

  /**
   * Evaluates XPath 3.1 from this node. Items are nodes, `Attribute`s or plain values; name their type unless they are
   * tag nodes, as in `xpath<number>("count(*)")`.
   */
  xpath<Item = TagNode>(expression: string, options: QueryOptions = {}): QueryResults<Item> {
    return select(this.cell, expression, { ...options, language: "xpath" });
  }

  /** Returns the nodes that were added. */
  addFollowingSiblings(...nodes: Additions): NodeBase[] {
    return addContent(placeBeside(this.cell), nodes, () => this.cell.next);
  }

  /** The nodes keep the order in which they are given. Returns them. */
  addPrecedingSiblings(...nodes: Additions): NodeBase[] {
    return addContent(placeBeside(this.cell), nodes, () => this.cell);
  }

  /** Takes the node out of its tree. The text around it stays; with `retainChildNodes`, so do its children. */
  detach(options: { readonly retainChildNodes?: boolean } = {}): this {
    checkNotRoot(this.cell);
    if (options.retainChildNodes && this.cell.canHoldChildren) unwrap(this.cell);
    else this.cell.unlink();
    return this;
  }

  /** Returns this node, now detached. */
  replaceWith(node: Content, options: AddOptions = {}): this {
    const { cell } = this;
    addContent({ ...placeBeside(cell), replacesRoot: cell.kind === Kind.Element }, [node, options], () => cell);
    cell.unlink();
    return this;
  }

  /** A copy that is in no tree. Without `deep` it has no children. */
  clone(options: { readonly deep?: boolean } = {}): this {
    return handleOf(copyCell(this.cell, options.deep === true));
  }

  /** A tag node that is in no tree yet, and has this node's namespace. */
  newTagNode(localName: string, options: NewTagOptions = {}): TagNode {
    const { cell } = this;
    return handleOf(createElement(localName, options, cell.kind === Kind.Element ? cell : cell.parentElement));
  }

  /** The node as XML that stands alone. */
  toString(): string {
    return writeCell(this.cell);
  }

  /** @internal */
  [INSPECT](): string {
    return `${this.constructor.name} ${this.locationPath}`;
  }
}

function siblings(cell: Cell, direction: Direction, filters: readonly Filter[]): IterableIterator<NodeBase> {
  return filtered(row(sibling(cell, direction), direction, keyFor(filters)), filters);
}

function placeBeside(cell: Cell): Place {
  const parent = cell.parent ?? refuse("The node has no parent, so nothing can stand beside it or in its place.");
  return { parent, model: cell.kind === Kind.Element ? cell : parent };
}
