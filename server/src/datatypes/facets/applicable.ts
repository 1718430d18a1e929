import { isSpecial } from "../builtin-types";
import { PRIMITIVES } from "../primitives";
import type { FacetName, SimpleType } from "../simple-type";
import { LAYOUTS } from "../values/date-time-scanner";
import type { XsdVersion } from "../version";

const LENGTHS: readonly FacetName[] = ["length", "minLength", "maxLength"];
const LIMITS: readonly FacetName[] = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
const DIGITS: readonly FacetName[] = ["totalDigits", "fractionDigits"];
const OF_ALL_VERSIONS: readonly FacetName[] = [
  ...LENGTHS,
  ...LIMITS,
  ...DIGITS,
  "whiteSpace",
  "pattern",
  "enumeration",
];

/** Whether an element of this local name in the XSD namespace is a facet. */
export function isFacetName(name: string, version: XsdVersion): name is FacetName {
  if (name === "assertion" || name === "explicitTimezone") return version === "1.1";
  return OF_ALL_VERSIONS.includes(name as FacetName);
}

/** XSD 1.1 Part 2 §4.1.5: the facets that a restriction of this type may have. */
export function applicableFacets(type: SimpleType): FacetName[] {
  return facetsOfVariety(type).filter((name) => isFacetName(name, type.version));
}

function facetsOfVariety(type: SimpleType): FacetName[] {
  if (type.variety === "union") return ["enumeration", "pattern", "assertion"];
  if (type.variety === "list") return [...LENGTHS, "enumeration", "pattern", "whiteSpace", "assertion"];
  if (isSpecial(type.builtin)) return [];
  const { primitive } = type.builtin;
  if (primitive === "boolean") return ["pattern", "whiteSpace", "assertion"];
  const names = [...(PRIMITIVES[primitive].compare ? LIMITS : LENGTHS)];
  if (primitive === "decimal") names.push(...DIGITS);
  if (primitive in LAYOUTS) names.push("explicitTimezone");
  return [...names, "enumeration", "pattern", "whiteSpace", "assertion"];
}
