/** XSD 1.1 part 1 §4.2.4: a redefinition takes the original's name, and builds on it. */
import { type Definitions, reportDuplicate, SPACE_WORDS, spaceOf } from "./definitions";
import type { SchemaDocument, SchemaNode } from "./schema-node";

/** `reach` has, for each `redefine` element, the file that it names and all that this includes. */
export function redefine(
  node: SchemaNode,
  reach: ReadonlyMap<SchemaNode, ReadonlySet<SchemaDocument>>,
  definitions: Definitions,
): void {
  const redefined = reach.get(node.parent!)!;
  const space = spaceOf(node)!;
  if (node.value("name") === undefined) return;
  const name = definitions.nameOf(node);
  const original = definitions.in(space).get(name);
  if (original?.parent?.kind === "redefine" && (original.parent === node.parent || !redefined.has(original.document))) {
    return reportDuplicate(node, original, SPACE_WORDS[space]);
  }
  if (!original || !redefined.has(original.document)) {
    const file = node.parent!.value("schemaLocation");
    definitions.refusedNames.add(name.local);
    return node.report(
      "undefined-component",
      `${file} has no ${SPACE_WORDS[space]} ${name.local} to redefine.`,
      "name",
    );
  }
  if (reach.get(original.parent!)?.has(node.document)) {
    const message = `Two files that redefine each other both redefine ${name.local}.`;
    return node.report("circular-definition", message, "name", original.related("The other redefinition"));
  }
  definitions.all.add(node);
  definitions.in(space).set(name, node);

  const attribute = space === "type" ? "base" : "ref";
  const references = (space === "type" ? derivationsOf(node) : referencesIn(node, node.kind)).filter((reference) => {
    const text = reference.value(attribute);
    return text !== undefined && definitions.resolve(reference, text) === name;
  });
  for (const reference of references) definitions.selfReferences.set(reference, original);
  references.at(1)?.report("invalid-redefinition", `A redefinition may refer to ${name.local} only once.`, "ref");
  const [reference] = references;
  if (reference) {
    const bound = ["minOccurs", "maxOccurs"].find((each) => Number(reference.value(each) ?? 1) !== 1);
    if (bound) reference.report("invalid-redefinition", `The group that is redefined must occur exactly once.`, bound);
  } else if (space === "type") {
    const message = `A redefinition of ${name.local} must have ${name.local} itself as its base.`;
    (derivationsOf(node).at(0) ?? node).report("invalid-redefinition", message, "base");
  } else definitions.restrictions.set(node, original);
}

function derivationsOf(type: SchemaNode): SchemaNode[] {
  const derivation = (type.child("simpleContent", "complexContent") ?? type).child("restriction", "extension");
  return derivation ? [derivation] : [];
}

function referencesIn(node: SchemaNode, kind: string): SchemaNode[] {
  return node.children.flatMap((child) => {
    if (child.kind === kind) return [child];
    return child.kind === "element" ? [] : referencesIn(child, kind);
  });
}
