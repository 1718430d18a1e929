import { builtinType } from "../../server/src/datatypes/builtin-types";
import { deriveByList, deriveByRestriction, deriveByUnion } from "../../server/src/datatypes/derive";
import type { Derivation, Facet, SimpleType } from "../../server/src/datatypes/simple-type";

type Base = SimpleType | string;

export const SEEDED = { seed: 20251231, numRuns: 500 };

export function type(base: Base): SimpleType {
  return typeof base === "string" ? builtinType(base, "1.1")! : base;
}

/** `maxLength=5`, or `maxLength!=5` for a fixed facet. */
export function facet(written: string): Facet {
  const [, name, fixed, value] = /^(\w+)(!?)=(.*)$/s.exec(written)!;
  return { name: name as Facet["name"], value, fixed: fixed === "!" };
}

function sound({ type, faults }: Derivation): SimpleType {
  if (faults.length > 0) throw new Error(faults[0].message);
  return type;
}

export function restrict(base: Base, ...facets: (Facet | string)[]): SimpleType {
  const given = facets.map((each) => (typeof each === "string" ? facet(each) : each));
  return sound(deriveByRestriction(type(base), given));
}

export function listOf(item: Base): SimpleType {
  return sound(deriveByList(type(item)));
}

export function unionOf(...members: Base[]): SimpleType {
  return sound(deriveByUnion(members.map(type), "1.1"));
}
