/** Identity-constraint definitions: XSD 1.1 part 1 §3.11. */
import type { IdentityConstraint } from "../components";
import { reportDuplicate } from "../documents/definitions";
import type { SchemaNode } from "../documents/schema-node";
import type { Builder } from "./builder";
import { parsePaths } from "./paths";

const WORDS = "identity constraint";

/** Their names are global though they stand in local elements, so this needs all of the schema's elements. */
export function buildIdentityConstraints(builder: Builder): void {
  const owners = builder.elements
    .map((element) => ({ element, nodes: element.source.children.filter(isConstraint) }))
    .filter(({ nodes }) => nodes.length > 0);
  for (const { nodes } of owners) for (const node of nodes) if (!node.has("ref")) builder.once(node, define);
  for (const { element, nodes } of owners) {
    const constraints = new Set(nodes.map((node) => (node.has("ref") ? reuse(builder, node) : linked(builder, node))));
    element.constraints = [...constraints]
      .filter((constraint) => constraint !== undefined)
      .sort((a, b) => Number(b.kind === "keyref") - Number(a.kind === "keyref"));
    for (const { owners } of element.constraints) owners.push(element);
  }
}

function isConstraint({ kind }: SchemaNode): boolean {
  return kind === "unique" || kind === "key" || kind === "keyref";
}

function define(builder: Builder, node: SchemaNode): IdentityConstraint {
  const { names } = builder.schema;
  const selector = node.child("selector");
  const fields = node.children.filter(({ kind }) => kind === "field");
  if (!node.has("name")) node.reportMissing("missing-attribute", "the attribute name");
  if (node.kind === "keyref" && !node.has("refer")) node.reportMissing("missing-attribute", "the attribute refer");
  if (!selector || fields.length === 0)
    node.reportMissing("missing-element", node.tagOf(selector ? "field" : "selector"));
  if (fields.length === 0 || node.isDamaged) builder.gap();
  const constraint: IdentityConstraint = {
    kind: node.kind as IdentityConstraint["kind"],
    name: builder.definitions.nameOf(node),
    source: node,
    selector: (selector && parsePaths(selector, names)) ?? [],
    fields: fields.map((source) => {
      const paths = parsePaths(source, names) ?? [];
      return { source, paths, isInStartTag: paths.every(({ isDeep, attribute }) => attribute && !isDeep) };
    }),
    refers: undefined,
    owners: [],
  };
  const first = builder.constraints.get(constraint.name);
  if (first) reportDuplicate(node, first.source, WORDS);
  else if (constraint.name.local !== "") builder.constraints.set(constraint.name, constraint);
  return constraint;
}

function find(builder: Builder, node: SchemaNode, attribute: string): IdentityConstraint | undefined {
  const text = node.value(attribute);
  if (text === undefined) return undefined;
  const found = builder.constraints.get(builder.definitions.resolve(node, text));
  if (!found)
    return builder.reportUndefined(attribute === "refer" ? "key" : WORDS, builder.constraints, node, attribute, text);
  builder.checkImported(node, attribute, text);
  return found;
}

function linked(builder: Builder, node: SchemaNode): IdentityConstraint {
  const constraint = builder.once(node, define);
  const key = (constraint.refers = find(builder, node, "refer"));
  if (!key || builder.incomplete.has(key) || builder.incomplete.has(constraint)) return constraint;
  const refuse = (message: string): void =>
    node.report("invalid-keyref", message, "refer", key.source.related("Defined here"));
  if (key.kind === "keyref") refuse(`A keyref must refer to a key or unique, but ${key.name.local} is a keyref.`);
  else if (key.fields.length !== constraint.fields.length) {
    refuse(
      `This keyref must have as many fields as ${key.name.local}: ${key.fields.length}, not ${constraint.fields.length}.`,
    );
  }
  return constraint;
}

function reuse(builder: Builder, node: SchemaNode): IdentityConstraint | undefined {
  node.forbid(["name", "refer"], "together with ref");
  const child = node.children.at(0);
  child?.report("conflicting-properties", `${child.tag} is not allowed together with ref.`);
  const constraint = find(builder, node, "ref");
  if (constraint && constraint.kind !== node.kind) {
    node.report("invalid-keyref", `${node.value("ref")} is a ${constraint.kind}, not a ${node.kind}.`, "ref");
  }
  return constraint;
}
