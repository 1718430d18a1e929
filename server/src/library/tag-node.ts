import { XML_NAMESPACE } from "../syntax/names";
import { Kind } from "../syntax/tree/node";
import { type AttributeName, clarkName, TagAttributes } from "./attributes";
import { brand } from "./brand";
import { childAt, childCount, shownChildren } from "./children";
import { addContent, createElement } from "./content";
import { fetchOrCreate } from "./fetch-or-create";
import { defineHandle, handleOf } from "./handles";
import { Form } from "./html/forms";
import { iterateLinks, type Link, type LinkRewriter, makeLinksAbsolute, rewriteLinks } from "./html/links";
import { mergeTextNodes, rootOf } from "./model/change";
import { copyCell } from "./model/copy";
import { checkBinding, declare, rename } from "./model/naming";
import { registerPrefix } from "./model/prefixes";
import { type Additions, type NewTagOptions, NodeBase } from "./node-base";
import type { ParserOptions } from "./parser-options";
import { Origin, parseDocument } from "./parsing";
import type { NamespaceOptions, QueryOptions } from "./query-options";
import type { QueryResults } from "./query-results";
import { select } from "./query/select";
import { asText, refuse } from "./refusals";
import { type ObjectOptions, type PlainValue, toObject } from "./to-object";

const XML_ID = [XML_NAMESPACE, "id"] as const;

/** An element. */
export class TagNode extends NodeBase {
  static {
    brand(this, "TagNode");
    defineHandle(Kind.Element, (cell) => new this(cell));
  }

  /** A tree that belongs to no document. */
  static parse(text: string | Uint8Array, options: ParserOptions = {}): TagNode {
    return handleOf(copyCell(rootOf(parseDocument(text, new Origin(options))), true));
  }

  get localName(): string {
    return this.cell.name.local;
  }

  set localName(local: string) {
    rename(this.cell, { ...this.cell.name, local: asText(local, "A name") });
  }

  /** Setting it changes this node alone: its children keep theirs. */
  get namespace(): string | undefined {
    return this.cell.name.uri || undefined;
  }

  set namespace(uri: string | null | undefined) {
    if ((uri ?? "") !== this.cell.name.uri) rename(this.cell, { local: this.localName, uri: uri ?? "" });
  }

  get prefix(): string | undefined {
    return this.cell.name.prefix || undefined;
  }

  /** In Clark notation: `{uri}local`. */
  get universalName(): string {
    return clarkName(this.cell);
  }

  get attributes(): TagAttributes {
    return new TagAttributes(this.cell);
  }

  /** The attribute `xml:id`. */
  get id(): string | undefined {
    return this.attributes.get(XML_ID);
  }

  set id(id: string | null | undefined) {
    if (id === undefined || id === null) this.attributes.delete(XML_ID);
    else this.attributes.set(XML_ID, id);
  }

  /** The number of children that pass the default filters. */
  get length(): number {
    return childCount(this.cell);
  }

  /** Those children, as a new array. */
  get children(): NodeBase[] {
    return shownChildren(this.cell);
  }

  /** One of them. A negative index counts from the end. */
  at(index: number): NodeBase | undefined {
    return childAt(this.cell, index);
  }

  /** Whether it has this child, or an attribute of this name. */
  has(member: NodeBase | AttributeName): boolean {
    return member instanceof NodeBase ? member.parent === this : this.attributes.has(member);
  }

  /** Whether the other has the same name and attributes, whatever it holds. */
  equals(other: NodeBase): boolean {
    if (!(other instanceof TagNode) || other.universalName !== this.universalName) return false;
    const theirs = new Map(other.attributes);
    const ours = this.attributes.entries();
    return ours.length === theirs.size && ours.every(([name, value]) => theirs.get(name) === value);
  }

  /** The descendants that match a selector, in document order. */
  cssSelect(selector: string, options: QueryOptions = {}): QueryResults<TagNode> {
    return select(this.cell, selector, { ...options, language: "css" });
  }

  /**
   * The one element at a path such as `head/meta[@name='a']`. What is missing of the path is created.
   * @throws AmbiguousTreeError
   */
  fetchOrCreateByXPath(expression: string, options: NamespaceOptions = {}): TagNode {
    return handleOf(fetchOrCreate(this.cell, expression, options));
  }

  /** Returns the nodes that were added. */
  appendChildren(...nodes: Additions): NodeBase[] {
    return addContent({ parent: this.cell, model: this.cell }, nodes, () => undefined);
  }

  prependChildren(...nodes: Additions): NodeBase[] {
    return addContent({ parent: this.cell, model: this.cell }, nodes, () => this.cell.first);
  }

  /** Adds nodes before the child at `index`, or after the last if that is `length`. */
  insertChildren(index: number, ...nodes: Additions): NodeBase[] {
    if (!Number.isInteger(index) || index < 0 || index > this.length) {
      refuse(`The index must be from 0 to ${this.length}, not ${index}.`);
    }
    return addContent({ parent: this.cell, model: this.cell }, nodes, () => this.at(index)?.cell);
  }

  /** Writes an `xmlns` declaration, for a prefix that only values use. Names declare their own namespaces. */
  declareNamespace(prefix: string, namespace: string): void {
    declare(this.cell, prefix, namespace);
  }

  /** Joins neighbouring text nodes in the whole subtree, and drops empty ones. */
  mergeTextNodes(): void {
    mergeTextNodes(this.cell);
  }

  /** In HTML and XHTML: the links of this node and its descendants, in attributes and in styles. */
  iterateLinks(): IterableIterator<Link> {
    return iterateLinks(this);
  }

  rewriteLinks(rewrite: LinkRewriter): void {
    rewriteLinks(this, rewrite);
  }

  /** Against the page's `<base>`, if it has one. The page's URL is by default that from which it was loaded. */
  makeLinksAbsolute(pageUrl?: string | URL): void {
    makeLinksAbsolute(this, pageUrl);
  }

  get forms(): Form[] {
    return this.xpath("descendant-or-self::*:form").map((node) => new Form(node));
  }

  /** The content as plain data. A child in another namespace than its parent has its Clark name as its key. */
  toObject<Shape = PlainValue>(options: ObjectOptions = {}): Shape {
    return toObject(this.cell, options) as Shape;
  }
}

/** A tag node outside any context. `node.newTagNode()` makes one that inherits a namespace. */
export function newTagNode(localName: string, options: NewTagOptions = {}): TagNode {
  return handleOf(createElement(localName, options, undefined));
}

/** The prefix for new nodes in a namespace, where they find none in scope. Queries and names may use it too. */
export function registerNamespace(prefix: string, namespace: string): void {
  if (prefix === "") refuse("The default namespace cannot be registered.");
  checkBinding(prefix, namespace);
  registerPrefix(prefix, namespace);
}
