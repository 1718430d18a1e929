/** XSD 1.1 Part 2 §4.3: the constraints between two facets of one type. */
import type { BoundFacetName, CountFacetName, DerivationFault, Facets, SimpleType } from "../simple-type";
import type { Order } from "../values/order";
import { compareValues } from "./bounds";

type Limit = CountFacetName | BoundFacetName;

/** The first of each pair may not exceed the second. */
const COUNT_PAIRS: readonly (readonly [CountFacetName, CountFacetName])[] = [
  ["minLength", "maxLength"],
  ["minLength", "length"],
  ["length", "maxLength"],
  ["fractionDigits", "totalDigits"],
];

/** A lower bound, an upper bound, and whether they may be equal. */
const BOUND_PAIRS: readonly (readonly [BoundFacetName, BoundFacetName, boolean])[] = [
  ["minInclusive", "maxInclusive", true],
  ["minExclusive", "maxExclusive", true],
  ["minInclusive", "maxExclusive", false],
  ["minExclusive", "maxInclusive", false],
];

const RIVAL_BOUNDS: readonly (readonly [BoundFacetName, BoundFacetName])[] = [
  ["minInclusive", "minExclusive"],
  ["maxInclusive", "maxExclusive"],
];

/** Only conflicts that involve one of the restriction's `own` facets, and at most one for each facet. */
export function findConflicts(base: SimpleType, own: Facets): DerivationFault[] {
  const facets = { ...base.facets, ...own };
  const faults: DerivationFault[] = [];

  function report(name: Limit, message: string): void {
    const { facet } = own[name]!;
    if (!faults.some((fault) => fault.facet === facet)) faults.push({ code: "conflicting-facets", facet, message });
  }

  function checkOrder(low: Limit, high: Limit, order: Order, mayBeEqual: boolean): void {
    if (!(mayBeEqual ? order > 0 : order >= 0)) return;
    const other = (name: Limit): string =>
      `${own[name] ? "the" : "the base type's"} ${name}, which is ${facets[name]!.facet.value}`;
    if (own[low]) report(low, `${low} must be ${mayBeEqual ? "at most" : "less than"} ${other(high)}.`);
    else if (own[high]) report(high, `${high} must be ${mayBeEqual ? "at least" : "greater than"} ${other(low)}.`);
  }

  for (const [inclusive, exclusive] of RIVAL_BOUNDS) {
    if (own[inclusive] && own[exclusive]) report(exclusive, `Give ${inclusive} or ${exclusive}, but not both.`);
  }
  // Beside a length, these may only be inherited from a type that has none, or be repeated.
  for (const name of ["minLength", "maxLength"] as const) {
    if (facets.length && own[name] && own[name].value !== base.facets[name]?.value) {
      report(name, `${name} cannot be given for a type that has a length. Leave out one of them.`);
    }
  }
  for (const [low, high] of COUNT_PAIRS) {
    if (facets[low] && facets[high]) checkOrder(low, high, facets[low].value - facets[high].value, true);
  }
  for (const [low, high, mayBeEqual] of BOUND_PAIRS) {
    if (base.variety !== "atomic" || !facets[low] || !facets[high]) continue;
    checkOrder(low, high, compareValues(base.builtin.primitive, facets[low].value, facets[high].value), mayBeEqual);
  }
  return faults;
}
