/** Writes one namespace's file: its global declarations, then a named type for each kind of element. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { XML_NAMESPACE } from "../../syntax/names";
import { escapeAttribute } from "../../syntax/serialize";
import { contentModel, type Particle } from "./content-model";
import { type Declaration, type Model, Shape } from "./model";
import type { ExpandedName } from "./names";
import type { Naming } from "./naming";
import type { ValueTypes } from "./value-types";

type Lines = readonly string[];
type Attributes = Record<string, string | false | undefined>;

const INDENT = "  ";

const XML_TYPES = new Map([
  ["space", "xs:NCName"],
  ["base", "xs:anyURI"],
  ["id", "xs:ID"],
]);

export class SchemaWriter {
  /** The namespaces that the file names. */
  private readonly used = new Set<string>();
  private readonly types: readonly Shape[];
  private readonly isQualified: boolean;

  constructor(
    private readonly namespace: string,
    private readonly model: Model,
    private readonly naming: Naming,
  ) {
    this.types = model.types.filter(({ home }) => home === namespace);
    const children = this.types.flatMap((shape) => [...shape.children.values()]);
    const locals = children.filter(({ declaration }) => !declaration.isGlobal);
    this.isQualified = locals.filter(({ declaration }) => declaration.name.uri === "").length * 2 <= locals.length;
  }

  write(): string {
    const { namespace, model, naming } = this;
    const elements = [...model.elements.values()].filter(({ home }) => home === namespace);
    const attributes = [...model.attributes].filter(([{ uri }]) => uri === namespace);
    const sections = [
      elements.flatMap((declaration) => this.declaration(declaration, {})),
      attributes.flatMap(([name, values]) => this.globalAttribute(name, values)),
      ...this.types.map((shape) => this.complexType(shape)),
    ];
    const declared = [...this.used].filter((uri) => uri !== "" && uri !== XML_NAMESPACE);
    const head: Attributes = {
      "xmlns:xs": XSD_NAMESPACE,
      ...Object.fromEntries(declared.map((uri) => [`xmlns:${naming.prefixes.get(uri)}`, uri])),
      targetNamespace: namespace !== "" && namespace,
      elementFormDefault:
        namespace !== "" && this.isQualified && elements.length + this.types.length > 0 && "qualified",
    };
    const body = [this.imports(), ...sections].filter(({ length }) => length > 0).flatMap((lines) => ["", ...lines]);
    return ['<?xml version="1.0" encoding="UTF-8"?>', ...tag("schema", head, body.slice(1)), ""].join("\n");
  }

  /** The main file imports all the others, so that it alone validates every document. */
  private imports(): Lines {
    const files = [...this.naming.files];
    const isMain = files[0][0] === this.namespace;
    return files
      .filter(([uri]) => uri !== this.namespace && (isMain || this.used.has(uri)))
      .flatMap(([uri, name]) =>
        tag("import", { namespace: uri !== "" && uri, schemaLocation: encodeURIComponent(name) }),
      );
  }

  private declaration({ name, type, leaves, isNillable, isGlobal }: Declaration, occurs: Attributes): Lines {
    const differs = !isGlobal && this.namespace !== "" && this.isQualified === (name.uri === "");
    return tag("element", {
      name: name.local,
      type: type ? this.spell(type) : simpleType(leaves.values),
      form: differs && (this.isQualified ? "unqualified" : "qualified"),
      nillable: isNillable && "true",
      ...occurs,
    });
  }

  private globalAttribute({ uri, local }: ExpandedName, values: ValueTypes): Lines {
    const type = uri === XML_NAMESPACE ? (XML_TYPES.get(local) ?? "xs:token") : simpleType(values);
    return tag("attribute", { name: local, type });
  }

  private complexType(shape: Shape): Lines {
    const { base } = shape;
    const holder = base && !base.isAbstract ? base : shape;
    const hasValue = holder.children.size === 0 && holder.text !== "none";
    const head = {
      name: this.naming.types.get(shape)!.local,
      abstract: shape.isAbstract && "true",
      mixed: shape.children.size > 0 && shape.text === "words" && "true",
    };
    const content = [...(shape.children.size > 0 ? this.particle(contentModel(shape)) : []), ...this.attributes(shape)];
    if (!base && !hasValue) return tag("complexType", head, content);
    const extension = tag("extension", { base: base ? this.spell(base) : simpleType(shape.values) }, content);
    return tag("complexType", head, tag(hasValue ? "simpleContent" : "complexContent", {}, extension));
  }

  private particle(particle: Particle): Lines {
    const occurs = { minOccurs: particle.isOptional && "0", maxOccurs: particle.repeats && "unbounded" };
    if (particle.kind !== "element")
      return tag(
        particle.kind,
        occurs,
        particle.items.flatMap((item) => this.particle(item)),
      );
    const { declaration } = particle.child;
    if (!declaration.isGlobal) return this.declaration(declaration, occurs);
    return tag("element", { ref: this.spell(declaration.name), ...occurs });
  }

  private attributes(shape: Shape): Lines {
    const uses = [...shape.attributes];
    const named = uses.filter(([{ uri }]) => uri !== XML_NAMESPACE || !this.model.hasOddXmlAttribute);
    const lines = named.flatMap(([name, { count, values }]) => {
      const identity = name.uri === "" ? { name: name.local, type: simpleType(values) } : { ref: this.spell(name) };
      return tag("attribute", { ...identity, use: count === shape.count && "required" });
    });
    if (named.length === uses.length) return lines;
    return lines.concat(tag("anyAttribute", { namespace: XML_NAMESPACE, processContents: "skip" }));
  }

  private spell(named: ExpandedName | Shape): string {
    const { uri, local } = named instanceof Shape ? this.naming.types.get(named)! : named;
    this.used.add(uri);
    return uri === "" ? local : `${this.naming.prefixes.get(uri)}:${local}`;
  }
}

function simpleType({ best }: ValueTypes): string {
  return `xs:${best}`;
}

function tag(name: string, attributes: Attributes, content: Lines = []): Lines {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value ? `${key}="${escapeAttribute(value)}"` : [],
  );
  const separator = name === "schema" ? `\n${" ".repeat("<xs:schema ".length)}` : " ";
  const start = `<xs:${name}${written.length > 0 ? " " : ""}${written.join(separator)}`;
  if (content.length === 0) return [`${start}/>`];
  return [`${start}>`, ...content.map((line) => line && INDENT + line), `</xs:${name}>`];
}
