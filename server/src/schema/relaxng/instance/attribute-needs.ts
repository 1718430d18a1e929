/** Which attributes a pattern allows, and which it cannot do without. */
import { contains, type ExpandedName, isInfinite, listedNames, nameKey } from "../name-class";
import { Has, leavesOf, type NamedPattern, NOT_ALLOWED, operandsOf, type Pattern, type Patterns } from "../patterns";
import { afterStartTag } from "./derivatives";

export function attributeNames(pattern: Pattern): ExpandedName[] {
  const names = leavesOf(pattern, Has.Attribute).flatMap((leaf) => listedNames(leaf.names));
  return [...new Map(names.map((name) => [nameKey(name), name])).values()];
}

/** Those without which no other attributes would do. */
export function requiredNames(patterns: Patterns, pattern: Pattern): ExpandedName[] {
  if (afterStartTag(patterns, pattern) !== NOT_ALLOWED) return [];
  return attributeNames(pattern).filter((name) => {
    const hasOtherName = ({ names }: NamedPattern): boolean =>
      isInfinite(names) || listedNames(names).some((other) => nameKey(other) !== nameKey(name));
    return afterStartTag(patterns, pattern, hasOtherName) === NOT_ALLOWED;
  });
}

/** Attributes of which one is needed, beside those that are `given`. */
export function neededAlternatives(patterns: Patterns, whole: Pattern, given: readonly ExpandedName[]): NamedPattern[] {
  const isGiven = ({ names }: NamedPattern): boolean => given.some((name) => contains(names, name));
  const isUnmet = (pattern: Pattern): boolean => afterStartTag(patterns, pattern, isGiven) === NOT_ALLOWED;
  const unmet = new Set(isUnmet(whole) ? [whole] : []);
  for (const pattern of unmet) {
    const operands = operandsOf(pattern)?.filter(isUnmet) ?? [];
    for (const operand of pattern.kind === "choice" ? operands : operands.slice(0, 1)) unmet.add(operand);
  }
  return leavesOf(whole, Has.Attribute).filter((leaf) => unmet.has(leaf));
}
