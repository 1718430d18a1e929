/** Annotations in the compact syntax: `## text`, `[ a:b = "c" d [ … ] ]` and `>> d [ … ]`. */
import { parse } from "../../../syntax/document";
import type { Place } from "../../../syntax/problem";
import { escapeAttribute, escapeText } from "../../../syntax/serialize";
import { Kind, type NodeId } from "../../../syntax/tree/node";
import type { Faults } from "../faults";
import { type ExpandedName, nameKey } from "../name-class";
import type { Declarations } from "./compact-declarations";
import type { Token } from "./compact-lexer";
import type { Tokens } from "./compact-tokens";
import { type EmbeddedSchematron, isSchematronNamespace, schematronIn } from "./embedded";
import { FORBIDDEN_NAMESPACE } from "./names";
import { addDocumentation, type Annotated, ANNOTATIONS_NAMESPACE, RELAXNG_NAMESPACE } from "./nodes";

interface AnnotationName extends ExpandedName {
  readonly qualified: string;
  readonly place: Place;
}

interface AnnotationAttribute extends AnnotationName {
  readonly value: string;
}

interface AnnotationElement extends AnnotationName {
  readonly attributes: readonly AnnotationAttribute[];
  readonly children: readonly (AnnotationElement | string)[];
}

export interface Annotations {
  readonly documentation: string[];
  readonly attributes: AnnotationAttribute[];
  readonly elements: AnnotationElement[];
}

export function hasElements({ documentation, elements }: Annotations): boolean {
  return documentation.length + elements.length > 0;
}

export function annotate<Node extends Annotated>(node: Node, annotations: Annotations): Node {
  const is = ({ uri, local }: ExpandedName, name: string): boolean => uri === ANNOTATIONS_NAMESPACE && local === name;
  for (const text of annotations.documentation) addDocumentation(node, text);
  for (const element of annotations.elements) if (is(element, "documentation")) addDocumentation(node, textOf(element));
  for (const attribute of annotations.attributes)
    if (is(attribute, "defaultValue")) node.defaultValue = attribute.value;
  return node;
}

export class AnnotationParser {
  private readonly schematron: AnnotationElement[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly declarations: Declarations,
    private readonly faults: Faults,
  ) {}

  leading(): Annotations {
    const { tokens } = this;
    const found: Annotations = { documentation: [], attributes: [], elements: [] };
    while (tokens.peek().kind === "documentation") found.documentation.push(tokens.next().text);
    if (!tokens.take("[")) return found;
    found.attributes.push(...this.attributes());
    for (const attribute of found.attributes) {
      if (attribute.uri === "") this.refuse(attribute, "needs a prefix that stands for a namespace");
      this.checkForeign(attribute);
    }
    while (!tokens.take("]")) found.elements.push(this.foreignElement());
    return found;
  }

  following(): Annotations {
    const found: Annotations = { documentation: [], attributes: [], elements: [] };
    while (this.tokens.take(">>")) found.elements.push(this.foreignElement());
    return found;
  }

  foreignElement(): AnnotationElement {
    const element = this.element();
    this.checkForeign(element);
    if (descendants(element).some(({ uri }) => isSchematronNamespace(uri))) this.schematron.push(element);
    return element;
  }

  /** Of the annotations that have been read. */
  embedded(): EmbeddedSchematron[] {
    const prefixes = [...this.declarations.namespaces]
      .filter(([prefix, uri]) => prefix !== "" && uri !== "")
      .map(([prefix, uri]) => ` xmlns:${prefix}="${escapeAttribute(uri)}"`);
    return this.schematron.flatMap((root) => {
      const { tree } = parse(toXml(root, prefixes.join("")), { uri: root.place.file?.uri });
      const written = descendants(root).flatMap((element) => [element, ...element.attributes]);
      const places = new Map<NodeId, Place>();
      for (let node = 0; node < tree.count; node++) {
        const kind = tree.kind(node);
        if (kind === Kind.Element || kind === Kind.Attribute) places.set(node, (written.at(places.size) ?? root).place);
      }
      return schematronIn(tree, (node) => places.get(node) ?? places.get(tree.parent(node)) ?? root.place);
    });
  }

  private element(): AnnotationElement {
    const { tokens } = this;
    const name = this.name();
    tokens.expect("[");
    const attributes = this.attributes();
    const children: (AnnotationElement | string)[] = [];
    while (!tokens.take("]")) children.push(tokens.peek().kind === "literal" ? tokens.literal().text : this.element());
    return { ...name, attributes, children };
  }

  private attributes(): AnnotationAttribute[] {
    const attributes = new Map<string, AnnotationAttribute>();
    while (this.tokens.sees("=", 1) && !this.tokens.sees("]")) {
      const name = this.name();
      this.tokens.next();
      if (attributes.has(nameKey(name))) this.refuse(name, "is there twice");
      if (name.qualified === "xmlns" || name.uri === FORBIDDEN_NAMESPACE)
        this.refuse(name, "cannot declare a namespace");
      attributes.set(nameKey(name), { ...name, value: this.tokens.literal().text });
    }
    return [...attributes.values()];
  }

  private name(): AnnotationName {
    const { tokens, declarations } = this;
    const token: Token = tokens.peek().kind === "prefixed" ? tokens.next() : tokens.word('an annotation or "]"');
    const { uri, local } = declarations.expand(token, "");
    const name = { uri, local, qualified: uri === "" ? local : token.text, place: token.place };
    if (token.kind === "prefixed" && declarations.inheriting.has(token.text.split(":")[0])) {
      this.refuse(name, "cannot have a prefix that is bound to inherit");
    }
    return name;
  }

  private checkForeign(name: AnnotationName): void {
    if (name.uri === RELAXNG_NAMESPACE) this.refuse(name, "cannot be in the namespace of RELAX NG itself");
  }

  private refuse({ qualified, place }: AnnotationName, why: string): void {
    this.faults.error(place, "invalid-annotation", `The annotation ${qualified} ${why}.`);
  }
}

function descendants(element: AnnotationElement): AnnotationElement[] {
  return [element, ...element.children.flatMap((child) => (typeof child === "string" ? [] : descendants(child)))];
}

function textOf({ children }: AnnotationElement): string {
  return children.map((child) => (typeof child === "string" ? child : textOf(child))).join("");
}

function toXml({ qualified, attributes, children }: AnnotationElement, declarations = ""): string {
  const written = attributes.map((attribute) => ` ${attribute.qualified}="${escapeAttribute(attribute.value)}"`);
  const content = children.map((child) => (typeof child === "string" ? escapeText(child) : toXml(child)));
  return `<${qualified}${declarations}${written.join("")}>${content.join("")}</${qualified}>`;
}
