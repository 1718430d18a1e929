/** The three ways to make a simple type. `name` is the one that messages show. */
import { builtinType, isSpecial, LIST_FACETS } from "./builtin-types";
import { describeType, restrictFacets } from "./facets/restriction";
import type { Derivation, DerivationFault, Facet, SimpleType } from "./simple-type";
import { Atomic } from "./varieties/atomic";
import { List } from "./varieties/list";
import { Union } from "./varieties/union";
import type { XsdVersion } from "./version";

export function deriveByRestriction(base: SimpleType, given: readonly Facet[], name?: string): Derivation {
  const { facets, faults } = restrictFacets(base, given);
  const definition = { name, version: base.version, base, facets };
  switch (base.variety) {
    case "atomic":
      return { type: new Atomic(definition, base.builtin), faults };
    case "list":
      return { type: new List(definition, base.itemType), faults };
    case "union":
      return { type: new Union(definition, base.memberTypes), faults };
  }
}

export function deriveByList(itemType: SimpleType, name?: string): Derivation {
  const { version } = itemType;
  const faults: DerivationFault[] = [];
  if (isTooGeneral(itemType) || holdsList(itemType)) {
    const reason = isTooGeneral(itemType) ? "Use a definite type such as xs:string." : "Lists cannot be nested.";
    const message = `The items of a list cannot be of ${describeType(itemType)}. ${reason}`;
    faults.push({ code: "invalid-item-type", message, facet: undefined });
  }
  const base = builtinType("anySimpleType", version);
  return { type: new List({ name, version, base, facets: LIST_FACETS }, itemType), faults };
}

export function deriveByUnion(memberTypes: readonly SimpleType[], version: XsdVersion, name?: string): Derivation {
  const faults = memberTypes.filter(isTooGeneral).map((member): DerivationFault => ({
    code: "invalid-member-type",
    message: `A member of a union cannot be ${describeType(member)}. Use a definite type such as xs:string.`,
    facet: undefined,
  }));
  const base = builtinType("anySimpleType", version);
  return { type: new Union({ name, version, base, facets: {} }, memberTypes), faults };
}

function isTooGeneral(type: SimpleType): boolean {
  return type.variety === "atomic" && isSpecial(type.builtin);
}

function holdsList(type: SimpleType): boolean {
  return type.variety === "list" || (type.variety === "union" && type.memberTypes.some(holdsList));
}
