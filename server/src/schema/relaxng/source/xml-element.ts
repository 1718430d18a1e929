/** An element of the XML syntax, with what it inherits, and the checks of its attributes and children (§3). */
import { listAlternatives, nearMiss, quoted } from "../../../datatypes/nearest";
import { collapseWhiteSpace } from "../../../datatypes/values/white-space";
import { readingsOf } from "../../../resources/locations";
import { XML_NAMESPACE } from "../../../syntax/names";
import type { Place } from "../../../syntax/problem";
import { Flag, Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { nameSpan, trimmed, valueSpan } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import type { Faults } from "../faults";
import { checkLibraryUri, isSchemaName } from "./names";
import { addDocumentation, type Annotated, ANNOTATIONS_NAMESPACE, RELAXNG_NAMESPACE } from "./nodes";

/** Beside `ns` and `datatypeLibrary`, which every element may have. */
const OWN_ATTRIBUTES = new Map([
  ...["element", "attribute", "ref", "parentRef", "param"].map((tag): [string, string[]] => [tag, ["name"]]),
  ["define", ["name", "combine"]],
  ["start", ["combine"]],
  ["data", ["type"]],
  ["value", ["type"]],
  ["include", ["href"]],
  ["externalRef", ["href"]],
]);

export interface Inherited {
  readonly tree: Tree;
  readonly faults: Faults;
  readonly namespace: string;
  readonly library: string;
  readonly base: string | undefined;
}

export class XmlElement implements Inherited {
  readonly tree: Tree;
  readonly faults: Faults;
  readonly tag: string;
  namespace: string;
  library: string;
  base: string | undefined;

  constructor(
    readonly node: NodeId,
    outer: Inherited,
  ) {
    this.tree = outer.tree;
    this.faults = outer.faults;
    this.namespace = outer.namespace;
    this.library = outer.library;
    this.base = outer.base;
    this.tag = this.tree.name(node).local;
    for (const attribute of this.tree.attributes(node)) this.inherit(attribute);
  }

  get place(): Place {
    return this.namePlace(this.node);
  }

  /** Of an attribute's value, or with no name of the element's text. The element's name stands in for an empty one. */
  valuePlace(name?: string): Place {
    const { tree } = this;
    const node = name === undefined ? this.node : tree.attribute(this.node, name);
    if (node === NONE) return this.place;
    const { start, end } = trimmed(tree, valueSpan(tree, node));
    return start < end ? { file: tree, start, end } : this.namePlace(node);
  }

  attribute(name: string, uri?: string): string | undefined {
    const node = this.tree.attribute(this.node, name, uri);
    return node === NONE ? undefined : this.tree.value(node);
  }

  required(name: string): string | undefined {
    const value = this.attribute(name);
    if (value === undefined && !this.strangeAttributes().some((node) => this.meantBy(node) === name)) {
      this.faults.gap(this.place, "missing-attribute", `<${this.tag}> needs the attribute "${name}".`);
    }
    return value;
  }

  /** A required attribute that holds a name with no colon. */
  name(attribute: string): string | undefined {
    const written = this.required(attribute);
    if (written === undefined) return undefined;
    const name = collapseWhiteSpace(written);
    if (isSchemaName(name)) return name;
    const advice = attribute === "type" && name.includes(":") ? " Name the library with datatypeLibrary." : "";
    const message = `The ${attribute} ${quoted(name)} must be an XML name with no colon.${advice}`;
    this.faults.gap(this.valuePlace(attribute), "invalid-value", message);
    return undefined;
  }

  checkAttributes(): void {
    for (const node of this.strangeAttributes()) {
      const expected = listAlternatives(
        [this.meantBy(node) ?? this.allowedAttributes()].flat().map((name) => `"${name}"`),
      );
      const message = `The attribute "${this.tree.name(node).qualified}" is not allowed on <${this.tag}>. Expected ${expected}.`;
      this.faults.gap(this.namePlace(node), "unexpected-attribute", message);
    }
  }

  /** Those of RELAX NG. Any other is an annotation. */
  children(): XmlElement[] {
    const { tree } = this;
    const children: XmlElement[] = [];
    for (let node = tree.firstChild(this.node); node !== NONE; node = tree.nextSibling(node)) {
      const kind = tree.kind(node);
      if (kind === Kind.Element && tree.name(node).uri === RELAXNG_NAMESPACE) children.push(new XmlElement(node, this));
      else if (kind === Kind.Text && !tree.has(node, Flag.Blank) && collapseWhiteSpace(tree.value(node)) !== "") {
        const place = { ...trimmed(tree, valueSpan(tree, node)), file: tree };
        this.faults.error(place, "unexpected-text", `Text is not allowed in <${this.tag}>.`);
      }
    }
    return children;
  }

  /** For an element that holds only text. */
  text(): string {
    const { tree } = this;
    const child = tree.children(this.node).find((node) => tree.kind(node) === Kind.Element);
    if (child !== undefined) {
      const message = `<${tree.name(child).qualified}> is not allowed in <${this.tag}>, which holds only text.`;
      this.faults.error(this.namePlace(child), "unexpected-element", message);
    }
    return tree.value(this.node);
  }

  /** The documentation at the start of the element; for a value, which can hold none, that which follows it. */
  annotate<Node extends Annotated>(target: Node): Node {
    const { tree } = this;
    const first = this.tag === "value" ? tree.nextSibling(this.node) : tree.firstChild(this.node);
    for (let node = first; node !== NONE; node = tree.nextSibling(node)) {
      const { uri, local } = tree.name(node);
      if (uri === RELAXNG_NAMESPACE && local !== "name") break;
      if (uri === ANNOTATIONS_NAMESPACE && local === "documentation") addDocumentation(target, tree.value(node));
    }
    if (this.tag === "attribute") target.defaultValue = this.attribute("defaultValue", ANNOTATIONS_NAMESPACE);
    return target;
  }

  private inherit(attribute: NodeId): void {
    const { tree } = this;
    const { uri, local } = tree.name(attribute);
    if (uri === "" && local === "ns") this.namespace = tree.value(attribute);
    else if (uri === XML_NAMESPACE && local === "base") this.base = readingsOf(tree.value(attribute), this.base).at(0);
    else if (uri === "" && local === "datatypeLibrary") {
      this.library = tree.value(attribute);
      checkLibraryUri(this.library, this.valuePlace(local), this.faults);
    }
  }

  private allowedAttributes(): string[] {
    return [...(OWN_ATTRIBUTES.get(this.tag) ?? []), "ns", "datatypeLibrary"];
  }

  private strangeAttributes(): NodeId[] {
    return this.tree.attributes(this.node).filter((node) => {
      const { uri, local } = this.tree.name(node);
      return uri === "" ? !this.allowedAttributes().includes(local) : uri === RELAXNG_NAMESPACE;
    });
  }

  private meantBy(attribute: NodeId): string | undefined {
    return nearMiss(this.tree.name(attribute).local, this.allowedAttributes());
  }

  private namePlace(node: NodeId): Place {
    const { start, end } = nameSpan(this.tree, node);
    return { file: this.tree, start, end };
  }
}
