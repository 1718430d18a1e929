/** XSD 1.1 part 1 §3.4.2, with the rules of extension, §3.4.6.2. Restrictions are judged in constraints/. */
import type { OpenContent } from "../../content/matcher";
import { totalRange } from "../../content/particle";
import {
  ANY_TYPE,
  type AttributeSet,
  type ComplexType,
  type Content,
  Derivation,
  type ElementContent,
  elementContentOf,
  NO_ELEMENTS,
  simpleContentOf,
  type TypeDefinition,
  typeWords,
  type Wildcard,
  type XsdParticle,
} from "../components";
import { isDerived } from "../derivation";
import type { SchemaNode } from "../documents/schema-node";
import { compileCondition } from "../expressions";
import { capitalised } from "../messages";
import { union } from "../wildcards";
import { AttributeCollector, checkExpressible } from "./attributes";
import type { Builder } from "./builder";
import { buildParticle, makeGroup, ONCE } from "./particles";
import { checkNotFinal, derivationSet } from "./properties";
import { buildSimpleType, checkRestrictable, facetsIn, restrict } from "./simple-types";
import { buildWildcard } from "./wildcards";

const EMPTY: Content = { kind: "empty" };
const NO_ATTRIBUTES: AttributeSet = { attributes: new Map(), attributeWildcard: undefined };

export function buildType(builder: Builder, definition: SchemaNode): TypeDefinition {
  return definition.kind === "simpleType"
    ? builder.once(definition, buildSimpleType)
    : builder.once(definition, buildComplexType);
}

export function namedType(builder: Builder, node: SchemaNode, attribute: string): TypeDefinition | undefined {
  const text = node.value(attribute);
  const builtin = text === undefined ? undefined : builder.builtin(node, text);
  const definition = builtin ? undefined : builder.find("type", node, attribute);
  return definition ? buildType(builder, definition) : builtin;
}

/** The element that holds a complex type's content and attributes: its `extension`, its `restriction`, or itself. */
export function bodyOf(type: SchemaNode): SchemaNode {
  return type.child("simpleContent", "complexContent")?.children.at(0) ?? type;
}

function buildComplexType(builder: Builder, node: SchemaNode): ComplexType {
  const wrapper = node.child("simpleContent", "complexContent");
  const body = bodyOf(node);
  if (wrapper) checkWrapper(builder, node, wrapper);
  const base = (body === node ? undefined : namedType(builder, body, "base")) ?? ANY_TYPE;
  const hasBase = !wrapper || (body !== node && isResolved(builder, body, base));
  const isExtension = hasBase && body.kind === "extension";
  if (!hasBase) builder.gap();
  else if (body !== node) checkNotFinal(builder, base, body, "base");

  let content = EMPTY;
  if (wrapper?.kind !== "simpleContent") content = complexContent(builder, node, body, isExtension ? base : undefined);
  else if (hasBase) content = simpleContent(builder, body, base);
  if (wrapper?.kind === "complexContent" && base.variety !== "complex") {
    const message = `${capitalised(typeWords(base))} is simple. To derive from it, use ${node.tagOf("simpleContent")}.`;
    body.report("wrong-kind-of-type", message, "base");
    builder.gap();
  }
  const own = body.children.flatMap((source) => {
    const test = source.kind === "assert" ? compileCondition(source) : undefined;
    return test ? [{ source, test }] : [];
  });
  const { attributes, attributeWildcard } = attributesOf(builder, node, base, isExtension);
  const type: ComplexType = {
    variety: "complex",
    name: node.value("name"),
    source: node,
    base,
    derivation: isExtension ? Derivation.Extension : Derivation.Restriction,
    isAbstract: node.flag("abstract") ?? false,
    block: derivationSet(node, "block") & (Derivation.Extension | Derivation.Restriction),
    content,
    attributes,
    attributeWildcard,
    assertions: base.variety === "complex" ? [...base.assertions, ...own] : own,
  };
  builder.complexTypes.push(type);
  return type;
}

/** Whether the base is the one that was named, and whole. */
function isResolved(builder: Builder, body: SchemaNode, base: TypeDefinition): boolean {
  if (base === ANY_TYPE) return builder.builtin(body, body.value("base") ?? "") === ANY_TYPE;
  return !builder.incomplete.has(base);
}

function checkWrapper(builder: Builder, type: SchemaNode, wrapper: SchemaNode): void {
  const beside = type.children.find((child) => child !== wrapper);
  beside?.report(
    "unexpected-element",
    `${beside.tag} cannot stand beside ${wrapper.tag}. Move it into the ${bodyOf(type).tag}.`,
  );
  if (builder.version === "1.0" || !type.has("mixed")) return;
  const mixed = wrapper.kind === "simpleContent" ? false : (wrapper.flag("mixed") ?? type.flag("mixed"));
  if (mixed !== type.flag("mixed")) {
    type.report("conflicting-properties", `The value of mixed contradicts the ${wrapper.tag} inside.`, "mixed");
  }
}

function simpleContent(builder: Builder, body: SchemaNode, base: TypeDefinition): Content {
  const inherited = simpleContentOf(base);
  const refuse = (message: string): Content => {
    body.report("wrong-kind-of-type", `${capitalised(typeWords(base))} ${message}`, "base");
    return builder.gap() ?? EMPTY;
  };
  const useComplex = `does not have simple content. To derive from it, use ${body.tagOf("complexContent")}.`;
  if (body.kind === "extension") return inherited ? { kind: "simple", type: inherited } : refuse(useComplex);
  if (base.variety !== "complex") {
    return refuse(`is simple. Use ${body.tagOf("extension")} here, or restrict it in an ${body.tagOf("simpleType")}.`);
  }

  const child = body.child("simpleType");
  const { gaps } = builder;
  const start = child ? builder.once(child, buildSimpleType) : inherited;
  const mixed = elementContentOf(base);
  if (!start || !(inherited ?? (mixed?.isMixed && totalRange(mixed.particle).min === 0))) return refuse(useComplex);
  if (builder.gaps > gaps) return EMPTY;
  if (child && inherited && !isDerived(start, inherited)) {
    child.report(
      "invalid-restriction",
      `This type must be derived from that of the base's content, ${typeWords(inherited)}.`,
    );
  }
  const hasFacets = facetsIn(body).length > 0;
  if (!hasFacets && builder.version === "1.0") return { kind: "simple", type: start };
  if (!checkRestrictable(start, body)) return builder.gap() ?? EMPTY;
  return { kind: "simple", type: hasFacets ? restrict(builder, start, body) : start };
}

function complexContent(
  builder: Builder,
  type: SchemaNode,
  body: SchemaNode,
  extended: TypeDefinition | undefined,
): Content {
  const isMixed = type.child("complexContent")?.flag("mixed") ?? type.flag("mixed") ?? false;
  const model = body.child("group", "all", "choice", "sequence");
  let particle = model && buildParticle(builder, model);
  if (
    model &&
    model.kind !== "group" &&
    model.children.length === 0 &&
    (model.kind !== "choice" || particle?.min === 0)
  ) {
    particle = undefined;
  }
  let content: Content = particle || isMixed ? { kind: "elements", isMixed, particle: particle ?? NO_ELEMENTS } : EMPTY;
  if (extended?.variety === "complex") content = extendContent(builder, extended, content, body);
  return builder.version === "1.1" && content.kind !== "simple" ? withOpenContent(builder, content, body) : content;
}

function extendContent(builder: Builder, base: ComplexType, own: Content, body: SchemaNode): Content {
  const inherited = base.content;
  const refuse = (message: string): void =>
    body.report("invalid-extension", `${capitalised(typeWords(base))} ${message}`, "base");
  if (inherited.kind === "simple" && (own.kind === "elements" || builder.version === "1.1")) {
    refuse(`has simple content. Extend it with ${body.tagOf("simpleContent")}, which adds only attributes.`);
  }
  if (own.kind !== "elements") return inherited;
  if (inherited.kind !== "elements") return own;
  if (own.isMixed !== inherited.isMixed) {
    refuse(
      inherited.isMixed
        ? `is mixed, so its extension needs mixed="true".`
        : "is not mixed, so its extension cannot be.",
    );
  }
  return {
    ...inherited,
    isMixed: own.isMixed,
    particle: extendParticle(builder, inherited.particle, own.particle, body),
  };
}

function extendParticle(builder: Builder, inherited: XsdParticle, own: XsdParticle, body: SchemaNode): XsdParticle {
  if (own === NO_ELEMENTS) return inherited;
  const at = own.source ?? body;
  const all = body.tagOf("all");
  if (inherited.kind === "all" && own.kind === "all") {
    if (builder.version === "1.0") at.report("invalid-all-group", `Extending an ${all} needs XSD 1.1.`);
    else if (inherited.min !== own.min) {
      at.report(
        "invalid-all-group",
        `This ${all} must have the same minOccurs as the one that it extends.`,
        "minOccurs",
      );
    }
    return makeGroup("all", [...inherited.particles, ...own.particles], own, at);
  }
  if (inherited.kind === "all" || own.kind === "all") {
    at.report(
      "invalid-all-group",
      `An ${all} must be the whole content, so it cannot be joined with other elements by extension.`,
    );
  }
  return makeGroup("sequence", [inherited, own], ONCE, at);
}

function withOpenContent(builder: Builder, content: Content, body: SchemaNode): Content {
  const fallback = body.schema.child("defaultOpenContent");
  const applies = content.kind === "elements" || fallback?.flag("appliesToEmpty");
  const node = body.child("openContent") ?? (applies ? fallback : undefined);
  const own = node && builder.once(node, buildOpenContent);
  if (!own) return content;
  const elements: ElementContent =
    content.kind === "elements" ? content : { kind: "elements", isMixed: false, particle: NO_ELEMENTS };
  const inherited = elements.open;
  if (inherited?.mode === "interleave" && own.mode === "suffix") {
    const message = "The base's open content is interleaved, so that of its extension must be too.";
    (node === fallback ? body : node).report("invalid-extension", message, "mode");
  }
  return { ...elements, open: inherited ? { mode: own.mode, term: union(own.term, inherited.term) } : own };
}

export function buildOpenContent(builder: Builder, node: SchemaNode): OpenContent<Wildcard> | undefined {
  const mode = node.value("mode") ?? "interleave";
  const any = node.children.at(0);
  if (mode === "none") any?.report("conflicting-properties", `${any.tag} is not allowed together with mode="none".`);
  else if (!any) node.reportMissing("missing-element", node.tagOf("any"));
  else return { mode: mode === "suffix" ? mode : "interleave", term: buildWildcard(builder, any) };
  return undefined;
}

function attributesOf(builder: Builder, type: SchemaNode, base: TypeDefinition, isExtension: boolean): AttributeSet {
  const body = bodyOf(type);
  const own = new AttributeCollector(builder, body);
  if (type.schema.has("defaultAttributes") && type.flag("defaultAttributesApply") !== false) {
    own.addGroup(type.schema, "defaultAttributes", type);
  }
  const inherited = base.variety === "complex" ? base : NO_ATTRIBUTES;
  if (!isExtension) return { attributes: own.restrict(inherited), attributeWildcard: own.attributeWildcard };
  let attributeWildcard = own.attributeWildcard ?? inherited.attributeWildcard;
  if (own.attributeWildcard && inherited.attributeWildcard) {
    attributeWildcard = union(own.attributeWildcard, inherited.attributeWildcard);
    checkExpressible(builder, attributeWildcard, body.child("anyAttribute") ?? body);
  }
  return { attributes: own.extend(inherited), attributeWildcard };
}
