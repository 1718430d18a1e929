import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import { splitList } from "../../../datatypes/values/white-space";
import type { Place, Related } from "../../../syntax/problem";
import { encodeUtf8 } from "../../../syntax/text/utf8";
import { Flag, Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { nameSpan, valueSpan } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import { plainParagraphs } from "../../description";
import type { FaultCode, Faults } from "../faults";

/** A schema file as one schema sees it. A file with no target namespace takes that of each file that includes it. */
export interface SchemaDocument {
  readonly tree: Tree;
  readonly targetNamespace: string;
  readonly isChameleon: boolean;
  readonly imports: Set<string>;
  readonly faults: Faults;
}

/** An element of a schema file, with those of its attributes and children that are allowed there. */
export class SchemaNode {
  private knownNamePlace: Place | undefined;
  /** Annotations are left out. */
  readonly children: SchemaNode[] = [];
  /** Names and values in turn, as a map for each element costs too much. A value that is at fault is undefined. */
  private readonly attributes: (string | undefined)[] = [];
  /** Whether something in it was refused, so that what it seems to lack may be only misspelt. */
  isDamaged = false;
  /** For a child of `override`: the root of the file into which it is put. */
  host: SchemaNode | undefined;

  constructor(
    readonly document: SchemaDocument,
    readonly id: NodeId,
    /** Its local name: `element`, `sequence`. */
    readonly kind: string,
    readonly parent: SchemaNode | undefined,
    readonly prefixes: ReadonlyMap<string, string>,
  ) {}

  /** As the file writes it: `<xs:element>`. */
  get tag(): string {
    return `<${this.document.tree.name(this.id).qualified}>`;
  }

  /** The `schema` element whose defaults apply. */
  get schema(): SchemaNode {
    return this.host ?? this.parent?.schema ?? this;
  }

  get isGlobal(): boolean {
    const kind = this.parent?.kind;
    return kind === "schema" || kind === "redefine" || kind === "override";
  }

  get resolvePrefix(): PrefixResolver {
    return (prefix) => this.prefixes.get(prefix);
  }

  /** Its `documentation` elements, in `document.tree`. */
  get documentation(): NodeId[] {
    const { tree } = this.document;
    const named = (parent: NodeId, local: string): NodeId[] =>
      tree.children(parent).filter((child) => {
        const name = tree.name(child);
        return tree.kind(child) === Kind.Element && name.local === local && name.uri === XSD_NAMESPACE;
      });
    return named(this.id, "annotation").flatMap((annotation) => named(annotation, "documentation"));
  }

  /** Its documentation as plain text, one paragraph for each element that holds text. */
  get documentationText(): string | undefined {
    const { tree } = this.document;
    const paragraphs = this.documentation.flatMap((documentation) => {
      const children = tree.children(documentation);
      const hasOwnText = children.some((child) => tree.kind(child) === Kind.Text && !tree.has(child, Flag.Blank));
      const parts = hasOwnText ? [documentation] : children.filter((child) => tree.kind(child) === Kind.Element);
      return parts.map((part) => tree.value(part));
    });
    return plainParagraphs(paragraphs.join("\n\n"));
  }

  has(attribute: string): boolean {
    return this.indexOf(attribute) >= 0;
  }

  set(attribute: string, value: string | undefined): void {
    this.attributes.push(attribute, value);
  }

  value(attribute: string): string | undefined {
    const index = this.indexOf(attribute);
    return index < 0 ? undefined : this.attributes[index + 1];
  }

  list(attribute: string): string[] {
    return splitList(this.value(attribute) ?? "");
  }

  flag(attribute: string): boolean | undefined {
    const value = this.value(attribute);
    return value === undefined ? undefined : value === "true" || value === "1";
  }

  child(...kinds: string[]): SchemaNode | undefined {
    return this.children.find((child) => kinds.includes(child.kind));
  }

  /** The tag of another XSD element, with this one's prefix. */
  tagOf(kind: string): string {
    const { prefix } = this.document.tree.name(this.id);
    return prefix === "" ? `<${kind}>` : `<${prefix}:${kind}>`;
  }

  /** The value of an attribute, or one word of it; failing that, the element's name. */
  place(attribute?: string, word?: string): Place {
    const { tree } = this.document;
    const node = attribute === undefined ? NONE : tree.attribute(this.id, attribute);
    if (node === NONE) return { ...nameSpan(tree, this.id), file: tree };
    const span = valueSpan(tree, node);
    const words = tree.has(node, Flag.Derived) ? [] : tree.text.slice(span.start, span.end).split(/([ \t\r\n]+)/);
    const index = word === undefined ? -1 : words.indexOf(word);
    if (index < 0) return { ...span, file: tree };
    const start = span.start + encodeUtf8(words.slice(0, index).join("")).length;
    return { start, end: start + encodeUtf8(words[index]).length, file: tree };
  }

  /** Where it says what it is about. */
  get namePlace(): Place {
    return (this.knownNamePlace ??= this.place(this.has("ref") ? "ref" : "name"));
  }

  related(message: string): Related {
    return { ...this.namePlace, message };
  }

  /** Reports a fault at the element's name, at the value of the named attribute, or at a place. */
  report(code: FaultCode, message: string, at?: string | Place, related?: Related): void {
    this.document.faults.report(typeof at === "object" ? at : this.place(at), code, message, related);
  }

  /** Reports each of the attributes that is present, at its name. The reason follows "is not allowed". */
  forbid(attributes: readonly string[], reason: string): void {
    const { tree } = this.document;
    for (const attribute of attributes) {
      if (!this.has(attribute)) continue;
      const place = { ...nameSpan(tree, tree.attribute(this.id, attribute)), file: tree };
      this.report("conflicting-properties", `The attribute ${attribute} is not allowed ${reason}.`, place);
    }
  }

  /** Reports that it lacks something, unless that may be the echo of another fault. */
  reportMissing(code: "missing-attribute" | "missing-element", what: string): void {
    if (!this.isDamaged) this.report(code, `${this.tag} needs ${what}.`);
  }

  private indexOf(attribute: string): number {
    const { attributes } = this;
    for (let index = 0; index < attributes.length; index += 2) if (attributes[index] === attribute) return index;
    return -1;
  }
}
