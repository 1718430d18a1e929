/** Element declarations, their type alternatives and substitution groups: XSD 1.1 part 1 §3.3 and §3.12. */
import { builtinType } from "../../../datatypes/builtin-types";
import { totalRange } from "../../content/particle";
import {
  ANY_TYPE,
  Derivation,
  type ElementDeclaration,
  elementContentOf,
  simpleContentOf,
  type TypeAlternative,
  type TypeDefinition,
  typeWords,
} from "../components";
import { baseOf, blockOf, isDerived } from "../derivation";
import type { SchemaNode } from "../documents/schema-node";
import { compileCondition } from "../expressions";
import { capitalised } from "../messages";
import type { Builder } from "./builder";
import { buildType, namedType } from "./complex-types";
import { declaredName, derivationSet, valueConstraint } from "./properties";
import { checkNotationUse } from "./simple-types";

const NONE: readonly never[] = [];
const NOT_WITH_REF = ["name", "type", "nillable", "default", "fixed", "form", "block", "targetNamespace"];

/** The node that declares the element of a particle: the node itself, or the global one that it refers to. */
export function particleElement(builder: Builder, node: SchemaNode): SchemaNode | undefined {
  if (!node.has("ref")) {
    if (!node.has("name")) node.reportMissing("missing-attribute", "the attribute name or ref");
    return node.value("name") === undefined ? builder.gap() : node;
  }
  node.forbid(NOT_WITH_REF, "together with ref");
  for (const child of node.children)
    child.report("conflicting-properties", `${child.tag} is not allowed together with ref.`);
  return builder.find("element", node, "ref");
}

/** Types and elements may hold each other, so what depends on a type is left to {@link ElementCompleter}. */
export function declareElement(builder: Builder, node: SchemaNode): ElementDeclaration {
  const element: ElementDeclaration = {
    kind: "element",
    name: declaredName(builder, node),
    source: node,
    isNillable: node.flag("nillable") ?? false,
    isAbstract: node.flag("abstract") ?? false,
    block: derivationSet(node, "block") & (Derivation.Extension | Derivation.Restriction | Derivation.Substitution),
    type: ANY_TYPE,
    value: undefined,
    alternatives: NONE,
    constraints: NONE,
    heads: NONE,
    substitutes: undefined,
  };
  builder.elements.push(element);
  return element;
}

export class ElementCompleter {
  /** False while its heads are being completed. */
  private readonly isComplete = new Map<ElementDeclaration, boolean>();

  constructor(private readonly builder: Builder) {}

  complete(element: ElementDeclaration): void {
    if (this.isComplete.has(element)) return;
    const { builder } = this;
    const node = element.source;
    this.isComplete.set(element, false);
    if (node.has("substitutionGroup")) element.heads = this.headsOf(node);
    this.isComplete.set(element, true);

    const { gaps } = builder;
    const own = givenType(builder, node);
    element.type = own ?? element.heads.at(0)?.type ?? ANY_TYPE;
    const lacksHead =
      node.has("substitutionGroup") && (element.heads.length === 0 || builder.incomplete.has(element.heads[0]));
    if (builder.gaps > gaps || node.isDamaged || (!own && lacksHead)) builder.incomplete.add(element);
    if (node.children.length > 0) element.alternatives = alternativesOf(builder, element);
    if (builder.incomplete.has(element)) return;
    if (element.type.variety !== "complex") checkNotationUse(builder, element.type, node, "type");
    setValue(builder, element);
    for (const head of element.heads) if (!builder.incomplete.has(head)) checkMember(element, head);
    if (element.heads.length > 0) joinGroups(element);
  }

  private headsOf(node: SchemaNode): ElementDeclaration[] {
    const words = node.list("substitutionGroup");
    if (words.length !== 1 && node.value("substitutionGroup") !== undefined && !this.builder.allowsVersion11()) {
      node.report("invalid-value", "In XSD 1.0, substitutionGroup names exactly one element.", "substitutionGroup");
    }
    return words.flatMap((word) => {
      const definition = this.builder.find("element", node, "substitutionGroup", word);
      if (!definition) return [];
      const head = this.builder.once(definition, declareElement);
      this.complete(head);
      if (this.isComplete.get(head)) return [head];
      const message = `The element ${word} would be in its own substitution group.`;
      node.report("circular-definition", message, node.place("substitutionGroup", word));
      return [];
    });
  }
}

/** The type that the node names, or else defines as its child. */
function givenType(builder: Builder, node: SchemaNode): TypeDefinition | undefined {
  const child = node.child("simpleType", "complexType");
  if (!child) return node.has("type") ? namedType(builder, node, "type") : undefined;
  node.forbid(["type"], `together with ${child.tag}`);
  return buildType(builder, child);
}

/** Element Default Valid (Immediate), §3.3.6.2. */
function setValue(builder: Builder, element: ElementDeclaration): void {
  const simple = simpleContentOf(element.type);
  element.value = valueConstraint(builder, element.source, simple);
  const content = elementContentOf(element.type);
  if (!element.value || simple || (content?.isMixed && totalRange(content.particle).min === 0)) return;
  const message = `An element can have a ${element.value.kind} value only if its type allows text alone.`;
  element.source.report("invalid-default", message, element.value.kind);
  element.value = undefined;
}

function alternativesOf(builder: Builder, element: ElementDeclaration): TypeAlternative[] {
  const nodes = element.source.children.filter(({ kind }) => kind === "alternative");
  return nodes.flatMap((source) => {
    const { gaps } = builder;
    const type = givenType(builder, source);
    const test = compileCondition(source);
    if (!source.has("test") && source !== nodes.at(-1)) {
      source.reportMissing("missing-attribute", "the attribute test, unless it is the last");
    }
    if (builder.gaps > gaps) return [];
    if (!type) source.reportMissing("missing-attribute", "the attribute type, or a type inside it");
    else if (
      !builder.incomplete.has(element) &&
      type !== builtinType("error", "1.1") &&
      !isDerived(type, element.type)
    ) {
      const message = `The type of an alternative must be derived from that of the element, ${typeWords(element.type)}.`;
      source.report("invalid-alternative", message, "type");
    }
    return type ? [{ source, test, type }] : [];
  });
}

function checkMember(member: ElementDeclaration, head: ElementDeclaration): void {
  if (isDerived(member.type, head.type, derivationSet(head.source, "final"))) return;
  const [name, headName] = [member, head].map((element) => `<${element.name.local}>`);
  const message = isDerived(member.type, head.type)
    ? `${headName} is final, so ${name} cannot substitute for it with a type that is derived in this way.`
    : `${capitalised(typeWords(member.type))} is not derived from the type of ${headName}, so ${name} cannot substitute for it.`;
  member.source.report("invalid-substitution", message, "substitutionGroup", head.source.related("Declared here"));
}

/** Substitution Group OK (Transitive), §3.3.6.3. */
function joinGroups(member: ElementDeclaration): void {
  const heads = new Set(member.heads);
  for (const head of heads) {
    for (const outer of head.heads) heads.add(outer);
    let blocked = head.block | blockOf(head.type);
    for (let type = member.type; type !== head.type && type !== ANY_TYPE; blocked |= blockOf(type))
      type = baseOf(type)!;
    if (blocked & Derivation.Substitution || !isDerived(member.type, head.type, blocked)) continue;
    (head.substitutes ??= new Map()).set(member.name, member);
  }
}
