/** Attribute declarations, uses and groups: XSD 1.1 part 1 §3.2, §3.5 and §3.6. */
import type { AttributeDeclaration, AttributeSet, AttributeUse, ValueConstraint, Wildcard } from "../components";
import { keepsFixedValue } from "../constraints/declarations";
import { BUILT_IN_SCHEME } from "../documents/built-in";
import type { SchemaNode } from "../documents/schema-node";
import { XSI_NAMESPACE, type XsdName } from "../names";
import { fitsVersion10, intersection } from "../wildcards";
import type { Builder } from "./builder";
import { declaredName, isId, valueConstraint } from "./properties";
import { checkNotationUse, givenSimpleType } from "./simple-types";
import { buildWildcard } from "./wildcards";

export function buildAttribute(builder: Builder, node: SchemaNode): AttributeDeclaration {
  const name = declaredName(builder, node);
  if (name.local === "xmlns")
    node.report("reserved-name", "The name xmlns is reserved for namespace declarations.", "name");
  if (name.uri === XSI_NAMESPACE && !node.document.tree.uri?.startsWith(BUILT_IN_SCHEME)) {
    node.report("reserved-name", "No attribute can be declared in the xsi namespace.", "name");
  }
  const type = givenSimpleType(builder, node, "type") ?? builder.anySimpleType;
  checkNotationUse(builder, type, node, "type");
  const value = valueConstraint(builder, node, type);
  return { name, source: node, type, value, isInheritable: node.flag("inheritable") ?? false };
}

function buildUse(builder: Builder, node: SchemaNode): AttributeUse | undefined {
  const use = node.value("use") ?? "optional";
  if (use !== "optional") node.forbid(["default"], `on an attribute that is ${use}`);
  if (use === "prohibited" && builder.version === "1.1") node.forbid(["fixed"], "on an attribute that is prohibited");

  if (!node.has("ref")) {
    if (!node.has("name")) node.reportMissing("missing-attribute", "the attribute name or ref");
    const declaration = buildAttribute(builder, node);
    return declaration.name.local === "" ? builder.gap() : useOf(declaration, node, declaration.value);
  }

  node.forbid(["name", "type", "form", "targetNamespace"], "together with ref");
  for (const child of node.children)
    child.report("conflicting-properties", `${child.tag} is not allowed together with ref.`);
  const definition = builder.find("attribute", node, "ref");
  if (!definition) return undefined;
  const declaration = builder.once(definition, buildAttribute);
  const value = valueConstraint(builder, node, declaration.type);
  if (value?.value && !keepsFixedValue(value, declaration.value)) {
    const message = `The attribute ${node.value("ref")} is fixed to "${declaration.value!.text}".`;
    node.report("invalid-default", message, value.kind, definition.related("Declared here"));
  }
  return useOf(declaration, node, value ?? declaration.value);
}

function useOf(
  declaration: AttributeDeclaration,
  source: SchemaNode,
  value: ValueConstraint | undefined,
): AttributeUse {
  const { name, type } = declaration;
  const isInheritable = source.flag("inheritable") ?? declaration.isInheritable;
  return { name, source, type, value, isInheritable, declaration, isRequired: source.value("use") === "required" };
}

export function buildAttributeGroup(builder: Builder, node: SchemaNode): AttributeSet {
  return new AttributeCollector(builder, node);
}

/** Gathers the attributes of a type or a group, through any depth of groups. */
export class AttributeCollector implements AttributeSet {
  readonly attributes = new Map<XsdName, AttributeUse>();
  attributeWildcard: Wildcard | undefined;
  /** Those that the node itself prohibits. In a group, a prohibition means nothing. */
  private readonly prohibited = new Set<XsdName>();
  private readonly visited = new Set<SchemaNode>();
  /** For each use, the owner's child that brings it. */
  private readonly entries = new Map<AttributeUse, SchemaNode>();

  constructor(
    private readonly builder: Builder,
    private readonly owner: SchemaNode,
  ) {
    this.addChildren(owner, undefined);
  }

  /** `entry` is where a clash is shown: the owner's own reference, through which the group is reached. */
  addGroup(reference: SchemaNode, attribute: string, entry: SchemaNode): void {
    const group = this.builder.find("attributeGroup", reference, attribute);
    if (group && !this.visited.has(group)) this.addChildren(group, entry);
  }

  /** The base's attributes, and then these. */
  extend(base: AttributeSet): Map<XsdName, AttributeUse> {
    const all = new Map(base.attributes);
    for (const [use, entry] of this.entries) if (this.attributes.get(use.name) === use) this.addTo(all, use, entry);
    return all;
  }

  /** As `extend`, but these take the place of their namesakes, and the prohibited ones go. */
  restrict(base: AttributeSet): Map<XsdName, AttributeUse> {
    if (base.attributes.size === 0) return this.attributes;
    const kept = [...base.attributes].filter(([name]) => !this.attributes.has(name) && !this.prohibited.has(name));
    return this.extend({ attributes: new Map(kept), attributeWildcard: undefined });
  }

  private addChildren(node: SchemaNode, entry: SchemaNode | undefined): void {
    this.visited.add(node);
    if (node.isDamaged) this.builder.gap();
    const any = node.child("anyAttribute");
    if (any) this.addWildcard(this.builder.once(any, buildWildcard), entry ?? any);
    for (const child of node.children) {
      if (child.kind === "attributeGroup") this.addGroup(child, "ref", entry ?? child);
      const use = child.kind === "attribute" ? this.builder.once(child, buildUse) : undefined;
      if (!use) continue;
      if (child.value("use") !== "prohibited") this.add(use, entry ?? child);
      else if (node === this.owner) this.prohibited.add(use.name);
    }
  }

  private add(use: AttributeUse, entry: SchemaNode): void {
    this.entries.set(use, entry);
    // A clash within one group is that group's fault, and is reported there.
    const rival = this.attributes.get(use.name);
    if (!rival || this.entries.get(rival) !== entry) this.addTo(this.attributes, use, entry);
  }

  private addTo(uses: Map<XsdName, AttributeUse>, use: AttributeUse, entry: SchemaNode): void {
    const first = uses.get(use.name);
    if (first === use) return;
    if (first) {
      const message = `The attribute ${use.name.local} is already declared for this element.`;
      return entry.report("duplicate-attribute", message, entry.namePlace, first.source.related("First declared here"));
    }
    const id = this.builder.version === "1.0" && isId(use.type) && [...uses.values()].find(({ type }) => isId(type));
    if (id && this.entries.get(id) !== entry) {
      const message = `In XSD 1.0, an element may have only one ID attribute, but ${id.name.local} and ${use.name.local} both are.`;
      entry.report("invalid-id-use", message, entry.namePlace);
    }
    uses.set(use.name, use);
  }

  private addWildcard(wildcard: Wildcard, entry: SchemaNode): void {
    this.attributeWildcard = this.attributeWildcard ? intersection(this.attributeWildcard, wildcard) : wildcard;
    checkExpressible(this.builder, this.attributeWildcard, entry);
  }
}

export function checkExpressible(builder: Builder, wildcard: Wildcard, node: SchemaNode): void {
  if (builder.version === "1.1" || fitsVersion10(wildcard)) return;
  node.report("invalid-wildcard", "XSD 1.0 cannot express the combination of the attribute wildcards that meet here.");
}

/** XSD 1.0 forbids attribute groups that hold themselves. One reference of each circle is reported. */
export function checkGroupCircles(builder: Builder, groups: Iterable<SchemaNode>): void {
  const isOpen = new Map<SchemaNode, boolean>();
  const visit = (group: SchemaNode): void => {
    isOpen.set(group, true);
    for (const reference of group.children.filter(({ kind }) => kind === "attributeGroup")) {
      const inner = builder.find("attributeGroup", reference, "ref");
      if (inner && !isOpen.has(inner)) visit(inner);
      else if (inner && isOpen.get(inner)) {
        const message = `The attribute group ${reference.value("ref")} is defined in terms of itself.`;
        reference.report("circular-definition", message, "ref");
      }
    }
    isOpen.set(group, false);
  };
  for (const group of groups) if (!isOpen.has(group)) visit(group);
}
