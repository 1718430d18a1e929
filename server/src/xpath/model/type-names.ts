import { BUILTIN_ATOMICS, BUILTIN_LISTS, isBuiltinSubtype } from "../../datatypes/builtins";
import type { PrimitiveName } from "../../datatypes/primitives";

/** The types that casts and operators tell apart: the primitives, and four more (F&O 3.1 §19.1). */
export type Family = PrimitiveName | "untypedAtomic" | "integer" | "yearMonthDuration" | "dayTimeDuration";

const DERIVED_FAMILIES = ["integer", "yearMonthDuration", "dayTimeDuration"] as const;

const FAMILIES = new Map<string, Family>([["untypedAtomic", "untypedAtomic"]]);
for (const [name, type] of BUILTIN_ATOMICS) {
  FAMILIES.set(name, DERIVED_FAMILIES.find((family) => isBuiltinSubtype(type, family)) ?? type.primitive);
}

const NUMERIC_MEMBERS = ["double", "float", "decimal"];

/** The types that have a constructor function. */
export const CONSTRUCTED_TYPES: readonly string[] = [
  ...FAMILIES.keys(),
  ...BUILTIN_LISTS.keys(),
  "numeric",
  "error",
].filter((name) => !isAbstractType(name));

export function familyOfType(name: string): Family {
  return FAMILIES.get(name)!;
}

export function isAbstractType(name: string): boolean {
  return name === "NOTATION" || name === "anyAtomicType" || name === "anySimpleType";
}

/** Whether it is xs:anyAtomicType or a union, whose values have other types. */
export function isGeneralType(name: string): boolean {
  return name === "anyAtomicType" || name === "numeric" || name === "error";
}

/** An atomic type, or a union of them. */
export function isAtomicType(name: string): boolean {
  return isGeneralType(name) || (FAMILIES.has(name) && name !== "anySimpleType");
}

export function isSchemaType(name: string): boolean {
  return isAtomicType(name) || BUILTIN_LISTS.has(name) || ["anySimpleType", "anyType", "untyped"].includes(name);
}

export function derivesFrom(name: string, ancestor: string): boolean {
  if (name === ancestor || ancestor === "anyType" || name === "error") return true;
  if (name === "numeric") return NUMERIC_MEMBERS.every((member) => derivesFrom(member, ancestor));
  if (ancestor === "numeric") return NUMERIC_MEMBERS.some((member) => derivesFrom(name, member));
  const type = BUILTIN_ATOMICS.get(name === "untypedAtomic" ? "anyAtomicType" : name);
  return type !== undefined && isBuiltinSubtype(type, ancestor);
}
