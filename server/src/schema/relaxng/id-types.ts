/** DTD Compatibility §4: whether an attribute is an ID or a reference must follow from its name and its element's. */
import type { SimpleType } from "../../datatypes/simple-type";
import type { Faults } from "./faults";
import { contains, listedNames, nameKey, type ExpandedName } from "./name-class";
import { Has, leavesOf, type NamedPattern } from "./patterns";

/** The type of an attribute that holds IDs, references to them or entities, and nothing else. */
export function identifyingType({ content }: NamedPattern): SimpleType | undefined {
  return (content.kind === "data" || content.kind === "value") && content.type.hasIds ? content.type : undefined;
}

function idKindOf(attribute: NamedPattern): string | undefined {
  const type = identifyingType(attribute);
  const item = type?.variety === "list" ? type.itemType : type;
  if (item?.variety !== "atomic" || item.idKind === "ENTITY") return undefined;
  return item === type ? item.idKind : "IDREFS";
}

/** One warning, as a single wildcard conflicts with every ID in the grammar. Documents can be validated all the same. */
export function warnOfIdConflict(elements: readonly NamedPattern[], faults: Faults): void {
  const attributes = new Map(elements.map((element) => [element, leavesOf(element.content, Has.Attribute)]));
  const seen = new Set<string>();
  const named = (owner: ExpandedName, name: ExpandedName): NamedPattern[] =>
    elements
      .filter(({ names }) => contains(names, owner))
      .flatMap((element) => attributes.get(element)!.filter(({ names }) => contains(names, name)));
  for (const [element, own] of attributes) {
    for (const attribute of own.filter(idKindOf)) {
      const [owner, name] = [element, attribute].map(({ names }) => listedNames(names).at(0));
      if (!owner || !name || seen.has(`${nameKey(owner)} ${nameKey(name)}`)) continue;
      seen.add(`${nameKey(owner)} ${nameKey(name)}`);
      const kind = idKindOf(attribute);
      const rival = named(owner, name).find((other) => idKindOf(other) !== kind);
      if (!rival) continue;
      const message = `This pattern also takes the attribute "${name.local}" of <${owner.local}>, but not as the ${kind} that it is elsewhere. Validators that insist on DTD compatibility refuse the schema.`;
      const related = [{ ...attribute.place, message: `It is an ${kind} here.` }];
      return faults.report("warning", rival.place, "conflicting-id-types", message, related);
    }
  }
}
