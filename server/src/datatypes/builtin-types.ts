import { BUILTIN_ATOMICS, BUILTIN_LISTS, type BuiltinAtomic, isBuiltinSubtype } from "./builtins";
import type { FacetName, Facets, Setting, SimpleType } from "./simple-type";
import { Decimal } from "./values/decimal";
import { Atomic } from "./varieties/atomic";
import { List } from "./varieties/list";
import { Union } from "./varieties/union";
import type { XsdVersion } from "./version";

const known: Record<XsdVersion, Map<string, SimpleType>> = { "1.0": new Map(), "1.1": new Map() };

export const LIST_FACETS: Facets = { whiteSpace: setting("whiteSpace", "collapse", true) };

/** By its local name in the XSD namespace; the same object each time. Undefined if the version has no such type. */
export function builtinType(name: string, version: XsdVersion): SimpleType | undefined {
  const type = known[version].get(name) ?? makeType(name, version);
  if (type) known[version].set(name, type);
  return type;
}

/** Every name for which `builtinType` has a type. */
export function builtinTypeNames(version: XsdVersion): string[] {
  return [...BUILTIN_ATOMICS.keys(), ...BUILTIN_LISTS.keys(), "error"].filter((name) => builtinType(name, version));
}

function makeType(local: string, version: XsdVersion): SimpleType | undefined {
  const name = `xs:${local}`;
  const atomic = BUILTIN_ATOMICS.get(local);
  if (atomic) {
    if (atomic.since > version) return undefined;
    const base = atomic.base && (builtinType(atomic.base.name, version) ?? builtinType("anySimpleType", version));
    return new Atomic({ name, version, base, facets: facetsOf(atomic) }, atomic);
  }
  const base = builtinType("anySimpleType", version);
  const itemName = BUILTIN_LISTS.get(local);
  if (itemName) {
    const facets = { ...LIST_FACETS, minLength: setting("minLength", 1) };
    return new List({ name, version, base, facets }, builtinType(itemName, version)!);
  }
  return local === "error" && version === "1.1" ? new Union({ name, version, base, facets: {} }, []) : undefined;
}

/** xs:anySimpleType and xs:anyAtomicType, which stand for all types and have no facets. */
export function isSpecial({ name }: BuiltinAtomic): boolean {
  return name === "anySimpleType" || name === "anyAtomicType";
}

function facetsOf(type: BuiltinAtomic): Facets {
  if (isSpecial(type)) return {};
  return {
    whiteSpace: setting("whiteSpace", type.whiteSpace, type.primitive !== "string"),
    minInclusive: type.min === undefined ? undefined : setting("minInclusive", Decimal.of(type.min)),
    maxInclusive: type.max === undefined ? undefined : setting("maxInclusive", Decimal.of(type.max)),
    fractionDigits: isBuiltinSubtype(type, "integer") ? setting("fractionDigits", 0, true) : undefined,
    explicitTimezone: type.name === "dateTimeStamp" ? setting("explicitTimezone", "required", true) : undefined,
  };
}

function setting<Value extends string | number | Decimal>(
  name: FacetName,
  value: Value,
  fixed = false,
): Setting<Value> {
  return { facet: { name, value: value.toString(), fixed }, value };
}
