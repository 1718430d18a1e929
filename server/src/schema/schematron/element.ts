import { XML_NAMESPACE } from "../../syntax/names";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nameSpan, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { absoluteUri } from "../../xslt/documents";
import { type SourceText, sourceTextOf, XSLT, XsltError } from "../../xslt/embedded";
import type { FilePlace } from "../../xslt/errors";
import { isSchematronNamespace } from "../relaxng/source/embedded";

/** An element of a schema. */
export class SchemaElement {
  /** The local name for Schematron, `xsl:` and the local name for XSLT, and `""` for any other. */
  readonly name: string;
  /** Its Schematron and XSLT elements, with what they include in their place. The reader fills it. */
  readonly children: SchemaElement[] = [];
  readonly baseUri: string | undefined;

  constructor(
    readonly tree: Tree,
    readonly id: NodeId,
    outerBase = tree.uri,
  ) {
    const { uri, local } = tree.name(id);
    this.name = isSchematronNamespace(uri) ? local : uri === XSLT ? `xsl:${local}` : "";
    const base = this.attribute("base", XML_NAMESPACE);
    this.baseUri = base === undefined ? outerBase : absoluteUri(base, outerBase);
  }

  get tag(): string {
    return `<${this.tree.name(this.id).qualified}>`;
  }

  get isAbstract(): boolean {
    return this.token("abstract") === "true";
  }

  /** The elements that are written in it. */
  written(): SchemaElement[] {
    const { tree } = this;
    const elements = tree.children(this.id).filter((child) => tree.kind(child) === Kind.Element);
    return elements.map((child) => new SchemaElement(tree, child, this.baseUri));
  }

  named(...names: string[]): SchemaElement[] {
    return this.children.filter(({ name }) => names.includes(name));
  }

  attribute(name: string, uri = ""): string | undefined {
    const node = this.tree.attribute(this.id, name, uri);
    return node === NONE ? undefined : this.tree.value(node);
  }

  /** A name or a keyword, around which spaces mean nothing. */
  token(name: string): string | undefined {
    return this.attribute(name)?.trim() || undefined;
  }

  source(name: string): SourceText {
    const node = this.tree.attribute(this.id, name);
    return node === NONE
      ? this.fail("missing-attribute", `${this.tag} needs the attribute ${name}.`)
      : sourceTextOf(this.tree, node);
  }

  /** Of the attribute's value, or else of the element's name. */
  place(attribute?: string): FilePlace {
    const { tree, id } = this;
    const node = attribute === undefined ? NONE : tree.attribute(id, attribute);
    return { file: tree, ...(node === NONE ? nameSpan(tree, id) : valueSpan(tree, node)) };
  }

  fail(code: string, message: string, attribute?: string): never {
    throw new XsltError(code, message, this.place(attribute));
  }
}
