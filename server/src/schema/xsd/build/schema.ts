import { builtinType } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { Steps } from "../../steps";
import type { Assembly } from "../documents/assembly";
import type { SchemaNode } from "../documents/schema-node";
import { buildAttribute, buildAttributeGroup, checkGroupCircles } from "./attributes";
import { Builder } from "./builder";
import { buildOpenContent, buildType } from "./complex-types";
import { declareElement, ElementCompleter } from "./elements";
import { buildIdentityConstraints } from "./identity";
import { buildNamedGroup } from "./particles";

/** Builds every definition, used or not. */
export function* buildSchema(assembly: Assembly): Steps<Builder> {
  const builder = new Builder(assembly);
  const { definitions, schema } = builder;
  for (const node of definitions.all) yield buildDefinition(builder, node);
  for (const root of assembly.roots) {
    const open = root.child("defaultOpenContent");
    if (open) builder.once(open, buildOpenContent);
    if (root.has("defaultAttributes")) builder.find("attributeGroup", root, "defaultAttributes");
  }
  if (builder.version === "1.0") checkGroupCircles(builder, definitions.in("attributeGroup").values());
  const completer = new ElementCompleter(builder);
  // The list grows meanwhile, as anonymous types bring their local elements.
  for (const element of builder.elements) yield completer.complete(element);
  buildIdentityConstraints(builder);

  for (const [name, node] of definitions.in("element")) schema.elements.set(name, builder.once(node, declareElement));
  for (const [name, node] of definitions.in("attribute"))
    schema.attributes.set(name, builder.once(node, buildAttribute));
  for (const [name, node] of definitions.in("type"))
    if (!isBuiltIn(node)) schema.types.set(name, buildType(builder, node));
  return builder;
}

function buildDefinition(builder: Builder, node: SchemaNode): void {
  if (node.kind === "element") builder.once(node, declareElement);
  else if (node.kind === "attribute") builder.once(node, buildAttribute);
  else if (node.kind === "group") builder.once(node, buildNamedGroup);
  else if (node.kind === "attributeGroup") builder.once(node, buildAttributeGroup);
  else if (node.kind !== "notation") {
    if (!isBuiltIn(node)) buildType(builder, node);
  } else if (!node.has("public") && !node.has("system")) {
    node.reportMissing("missing-attribute", "the attribute public or system");
  }
}

/** The schema for schemas defines the built-in types in words that no other schema may use. */
function isBuiltIn(type: SchemaNode): boolean {
  const name = type.value("name") ?? "";
  return (
    type.document.targetNamespace === XSD_NAMESPACE && (name === "anyType" || builtinType(name, "1.0") !== undefined)
  );
}
