/** XSD 1.1 part 1 §3.16. The rules of facets are those of datatypes/. */
import { isSpecial } from "../../../datatypes/builtin-types";
import { deriveByList, deriveByRestriction, deriveByUnion } from "../../../datatypes/derive";
import type { Derivation, Facet, FacetName, SimpleType } from "../../../datatypes/simple-type";
import { parseQName } from "../../../datatypes/values/qname";
import type { SchemaNode } from "../documents/schema-node";
import { compileCondition } from "../expressions";
import type { Builder } from "./builder";
import { checkNotFinal } from "./properties";

/** A facet that knows its place. */
interface SourcedFacet extends Facet {
  readonly source?: SchemaNode;
}

/** Undefined for a facet of a built-in type. */
export function sourceOfFacet(facet: SourcedFacet | undefined): SchemaNode | undefined {
  return facet?.source;
}

const NOT_FACETS = ["simpleType", "attribute", "attributeGroup", "anyAttribute", "assert"];

export function buildSimpleType(builder: Builder, node: SchemaNode): SimpleType {
  const step = node.children.at(0);
  const name = node.value("name");
  const type = (step && derive(builder, step, name)) ?? builder.gap() ?? standIn(builder, name);
  builder.schema.simpleTypeSources.set(type, node);
  return type;
}

/** In place of a type that could not be made. */
function standIn(builder: Builder, name: string | undefined): SimpleType {
  return deriveByRestriction(builder.anySimpleType, [], name).type;
}

/** The simple type that an attribute, or one word of it, names. */
function namedSimpleType(
  builder: Builder,
  node: SchemaNode,
  attribute: string,
  text = node.value(attribute),
): SimpleType | undefined {
  const builtin = text === undefined ? undefined : builder.builtin(node, text);
  if (builtin && builtin.variety !== "complex") return builtin;
  const definition = builtin ? undefined : builder.find("type", node, attribute, text);
  if (definition?.kind === "simpleType") return builder.once(definition, buildSimpleType);
  if (builtin ?? definition) {
    const message = `${text} is a complex type, but a simple type is needed here.`;
    node.report("wrong-kind-of-type", message, node.place(attribute, text));
  }
  return builder.gap();
}

/** The type that the node names in an attribute, or else defines as its child. */
export function givenSimpleType(builder: Builder, node: SchemaNode, attribute: string): SimpleType | undefined {
  const child = node.child("simpleType");
  if (!child) return node.has(attribute) ? namedSimpleType(builder, node, attribute) : undefined;
  node.forbid([attribute], `together with ${child.tag}`);
  return builder.once(child, buildSimpleType);
}

function derive(builder: Builder, node: SchemaNode, name: string | undefined): SimpleType | undefined {
  const attribute = node.kind === "union" ? "memberTypes" : node.kind === "list" ? "itemType" : "base";
  const { gaps } = builder;
  const parts =
    node.kind === "union"
      ? [
          ...node.list(attribute).map((word) => namedSimpleType(builder, node, attribute, word)),
          ...node.children.map((child) => builder.once(child, buildSimpleType)),
        ]
      : [givenSimpleType(builder, node, attribute)];
  if (builder.gaps > gaps) return undefined;
  const types = parts.filter((part) => part !== undefined);
  if (types.length === 0) {
    node.reportMissing("missing-attribute", `the attribute ${attribute}, or an ${node.tagOf("simpleType")}`);
    return undefined;
  }
  for (const type of types) checkNotFinal(builder, type, node, attribute);
  if (node.kind === "restriction")
    return checkRestrictable(types[0], node) ? restrict(builder, types[0], node, name) : undefined;
  if (node.kind === "list") checkNotationUse(builder, types[0], node, attribute);
  const derived = node.kind === "list" ? deriveByList(types[0], name) : deriveByUnion(types, builder.version, name);
  return reported(derived, node, attribute);
}

export function checkRestrictable(base: SimpleType, node: SchemaNode): boolean {
  if (base.variety !== "atomic" || !isSpecial(base.builtin)) return true;
  const message = `xs:${base.builtin.name} cannot be restricted. Use a definite type such as xs:string.`;
  node.report("wrong-kind-of-type", message, "base");
  return false;
}

export function facetsIn(restriction: SchemaNode): SchemaNode[] {
  return restriction.children.filter((child) => !NOT_FACETS.includes(child.kind));
}

/** Applies the facets of a `restriction` element. */
export function restrict(builder: Builder, base: SimpleType, node: SchemaNode, name?: string): SimpleType {
  const facets = facetsIn(node).flatMap((child) => readFacet(child) ?? []);
  if (base.variety === "atomic" && base.builtin.primitive === "NOTATION") {
    for (const child of node.children) if (child.kind === "enumeration") checkNotationIsDeclared(builder, child);
  }
  return reported(deriveByRestriction(base, facets, name), node, "base");
}

function readFacet(source: SchemaNode): SourcedFacet | undefined {
  const name = source.kind as FacetName;
  if (name === "assertion") {
    const test = compileCondition(source);
    return test && { name, source, value: test.text, holds: (value) => test.evaluate(undefined, value) === true };
  }
  const value = source.value("value");
  if (value === undefined) return undefined;
  return { name, source, value, fixed: source.flag("fixed"), resolvePrefix: source.resolvePrefix };
}

function reported({ type, faults }: Derivation, node: SchemaNode, attribute: string): SimpleType {
  for (const { code, message, facet } of faults) {
    const source = sourceOfFacet(facet);
    const isAboutName = code === "facet-not-applicable" || code === "duplicate-facet";
    if (source) source.report(code, message, isAboutName ? undefined : "value");
    else node.report(code, message, attribute);
  }
  return type;
}

function checkNotationIsDeclared(builder: Builder, enumeration: SchemaNode): void {
  const text = enumeration.value("value")?.trim() ?? "";
  if (parseQName(text, enumeration.resolvePrefix)) builder.find("notation", enumeration, "value", text);
}

/** XSD 1.0 part 2 §3.2.19: only a type that enumerates notations can be used. */
export function checkNotationUse(builder: Builder, type: SimpleType, node: SchemaNode, attribute: string): void {
  if (type.variety !== "atomic" || type.builtin.primitive !== "NOTATION" || type.facets.enumeration) return;
  if (builder.version === "1.1" || builder.incomplete.has(type)) return;
  node.report(
    "invalid-notation-use",
    "xs:NOTATION can be used only through a restriction that enumerates notations.",
    attribute,
  );
}
