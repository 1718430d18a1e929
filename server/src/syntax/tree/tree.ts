import type { Dialect } from "../dialect";
import { type Name, type NameTable, XML_NAMESPACE } from "../names";
import type { TextBuffer } from "../text/text-buffer";
import { attributeValue, collapseSpaces, normaliseLineEnds, textValue } from "../values";
import { Columns } from "./columns";
import { DerivedValues } from "./derived-values";
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId, NONE } from "./node";
import { plainValueStart, valueSpan } from "./spans";

/**
 * A parsed document. The methods show XPath's data model; the columns also hold the nodes that are only
 * syntax (see {@link Kind}), and hot loops may read them directly. An edit renumbers the nodes.
 */
export class Tree extends Columns {
  readonly derived: DerivedValues = new DerivedValues();
  /** Counts edits, for whoever keeps something computed from the tree. */
  revision = 0;

  constructor(
    readonly text: TextBuffer,
    readonly names: NameTable,
    readonly dialect: Dialect,
    /** The document's URI, against which relative references are resolved. */
    readonly uri: string | undefined,
    capacity: number,
  ) {
    super(capacity);
    this.count = this.sizes[DOCUMENT] = this.parentDistances[DOCUMENT] = 1;
  }

  kind(node: NodeId): Kind {
    return this.kinds[node];
  }

  has(node: NodeId, flag: Flag): boolean {
    return (this.flags[node] & flag) !== 0;
  }

  /** The name of an element or attribute, or an instruction's target. Other nodes have the empty name. */
  name(node: NodeId): Name {
    return this.names.all[this.nameIds[node]];
  }

  /** An attribute's parent is its element; the document's is `NONE`. */
  parent(node: NodeId): NodeId {
    return node - this.parentDistances[node];
  }

  /** The first node that is not in this one's subtree; `count` at the end of the document. */
  after(node: NodeId): NodeId {
    return node + this.sizes[node];
  }

  /** The node that follows an element's attributes and namespace declarations. */
  afterAttributes(node: NodeId): NodeId {
    const end = this.after(node);
    let next = node + 1;
    while (next < end && isInTag(this.kinds[next])) next++;
    return next;
  }

  /** The root element, or `NONE`. */
  get root(): NodeId {
    let node = this.firstChild(DOCUMENT);
    while (node !== NONE && this.kinds[node] !== Kind.Element) node = this.nextSibling(node);
    return node;
  }

  firstChild(node: NodeId): NodeId {
    return this.childFrom(node + 1, node);
  }

  nextSibling(node: NodeId): NodeId {
    return node === DOCUMENT || isInTag(this.kinds[node]) ? NONE : this.childFrom(this.after(node), this.parent(node));
  }

  lastChild(node: NodeId): NodeId {
    return this.childBefore(this.after(node), node);
  }

  previousSibling(node: NodeId): NodeId {
    return node === DOCUMENT ? NONE : this.childBefore(node, this.parent(node));
  }

  children(node: NodeId): NodeId[] {
    const children: NodeId[] = [];
    for (let child = this.firstChild(node); child !== NONE; child = this.nextSibling(child)) children.push(child);
    return children;
  }

  /** An element's attributes, defaults included and namespace declarations left out. */
  attributes(element: NodeId): NodeId[] {
    return this.inTag(element, Kind.Attribute);
  }

  namespaceDeclarations(element: NodeId): NodeId[] {
    return this.has(element, Flag.Declares) ? this.inTag(element, Kind.NamespaceDeclaration) : [];
  }

  attribute(element: NodeId, local: string, uri = ""): NodeId {
    for (let node = element + 1, end = this.afterAttributes(element); node < end; node++) {
      const name = this.name(node);
      if (name.local === local && name.uri === uri && this.kinds[node] === Kind.Attribute) return node;
    }
    return NONE;
  }

  /** The type that the DTD declares for an attribute (`ID`, `NMTOKENS`, …), else `CDATA`. */
  attributeType(attribute: NodeId): string {
    const declared = this.dialect.dtd?.attributes.get(this.name(this.parent(attribute)).qualified);
    return declared?.get(this.name(attribute).qualified)?.type ?? "CDATA";
  }

  /** The prefixes in force at a node, with `""` for the default namespace, and always `xml`. */
  namespacesInScope(node: NodeId): Map<string, string> {
    const scope = new Map([["xml", XML_NAMESPACE]]);
    for (let element = node; element > DOCUMENT; element = this.parent(element)) {
      for (const declaration of this.namespaceDeclarations(element)) {
        const prefix = this.name(declaration).declares!;
        if (!scope.has(prefix)) scope.set(prefix, this.value(declaration));
      }
    }
    for (const [prefix, uri] of scope) if (uri === "") scope.delete(prefix);
    return scope;
  }

  /** XPath's string value: references resolved, line ends and attribute values normalised. */
  value(node: NodeId): string {
    const kind: Kind = this.kinds[node];
    const flags = this.flags[node];
    if (kind <= Kind.Element) return this.descendantText(node);
    if (flags & Flag.Derived) return this.derived.value(this.lengths[node]);
    if (kind === Kind.Text || kind === Kind.OuterText || kind === Kind.EmptyText) {
      const source = this.text.slice(this.starts[node], this.starts[node] + this.lengths[node]);
      return flags & Flag.Escaped ? textValue(source, this.dialect, !(flags & Flag.Broken)) : source;
    }
    const plain = plainValueStart(this, node);
    if (plain >= 0) return this.text.slice(plain, this.starts[node] + this.lengths[node] - 1);
    const { start, end } = valueSpan(this, node);
    const source = this.text.slice(start, end);
    if (!isInTag(kind)) return normaliseLineEnds(source, this.dialect);
    if (!(flags & Flag.Escaped)) return source;
    const value = attributeValue(source, this.dialect, !(flags & Flag.Broken));
    return this.attributeType(node) === "CDATA" ? value : collapseSpaces(value);
  }

  private descendantText(node: NodeId): string {
    let text = "";
    for (let inner = node + 1, end = this.after(node); inner < end; inner++) {
      if (this.kinds[inner] === Kind.Text) text += this.value(inner);
    }
    return text;
  }

  private inTag(element: NodeId, kind: Kind): NodeId[] {
    const nodes: NodeId[] = [];
    for (let node = element + 1, end = this.afterAttributes(element); node < end; node++) {
      if (this.kinds[node] === kind) nodes.push(node);
    }
    return nodes;
  }

  private childFrom(first: NodeId, parent: NodeId): NodeId {
    for (let node = first, end = this.after(parent); node < end; node++) {
      if (isChildKind(this.kinds[node])) return node;
    }
    return NONE;
  }

  private childBefore(limit: NodeId, parent: NodeId): NodeId {
    for (let node = limit - 1; node > parent; node--) {
      while (this.parent(node) !== parent) node = this.parent(node);
      if (isChildKind(this.kinds[node])) return node;
      if (isInTag(this.kinds[node])) break;
    }
    return NONE;
  }
}
