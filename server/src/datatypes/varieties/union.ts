import { allRules, enumerationRequirement, patternRules, type Rule } from "../facets/rules";
import type { SimpleType, TypedValue, UnionType, ValueFault } from "../simple-type";
import { NO_PREFIXES, type PrefixResolver } from "../values/qname";
import { collapseWhiteSpace } from "../values/white-space";
import { type Definition, ruleFault, Variety } from "./variety";

const LISTED_ALTERNATIVES = 4;

/** A union has no rule for white space: each member applies its own, so the rules here are given the text untouched. */
export class Union extends Variety implements UnionType {
  readonly variety = "union";
  readonly hasIds: boolean;
  readonly usesPrefixes: boolean;

  constructor(
    definition: Definition,
    readonly memberTypes: readonly SimpleType[],
  ) {
    super(definition);
    this.hasIds = memberTypes.some((member) => member.hasIds);
    this.usesPrefixes = memberTypes.some((member) => member.usesPrefixes);
  }

  accepts(text: string, resolvePrefix = NO_PREFIXES): boolean {
    return this.memberFor(text, resolvePrefix) !== undefined && !this.brokenRule(text, resolvePrefix);
  }

  toValue(text: string, resolvePrefix: PrefixResolver): TypedValue {
    return this.memberFor(text, resolvePrefix)!.parse(text, resolvePrefix)!;
  }

  override key(text: string, resolvePrefix = NO_PREFIXES): string {
    return this.memberFor(text, resolvePrefix)!.key(text, resolvePrefix);
  }

  protected makeRules(): Rule[] {
    const patterns = patternRules(this.facets).map((rule): Rule => ({
      ...rule,
      holds: (text, resolvePrefix) => rule.holds(this.toValue(text, resolvePrefix).text, resolvePrefix),
    }));
    return allRules(this, [], patterns);
  }

  protected explain(text: string, resolvePrefix: PrefixResolver): ValueFault {
    if (this.memberFor(text, resolvePrefix)) {
      return ruleFault(this, this.brokenRule(text, resolvePrefix)!, this.toValue(text, resolvePrefix).text);
    }
    const faults = this.memberTypes.map((member) => member.check(text, resolvePrefix)!);
    if (faults.length === 1) return faults[0];
    const fault = { text: collapseWhiteSpace(text), type: this };
    const facet = this.facets.enumeration?.[0].facet;
    if (!facet) return { ...fault, code: "no-matching-member", facet, requirement: anyOf(faults, fault.text) };
    return { ...fault, code: "not-in-enumeration", facet, requirement: enumerationRequirement(text, [this.facets]) };
  }

  private memberFor(text: string, resolvePrefix: PrefixResolver): SimpleType | undefined {
    for (const member of this.memberTypes) if (member.accepts(text, resolvePrefix)) return member;
    return undefined;
  }
}

/** `must be a whole number, or be "unbounded"`. The values of all enumerated members make one list. */
function anyOf(faults: readonly ValueFault[], text: string): string {
  if (faults.length === 0) return "must be left out, as its type allows no value";
  const isEnumerated = ({ code }: ValueFault): boolean => code === "not-in-enumeration";
  const requirements = faults.filter((fault) => !isEnumerated(fault)).map(({ requirement }) => requirement);
  const enumerated = faults.filter(isEnumerated).map(({ type }) => type.facets);
  if (enumerated.length > 0) requirements.unshift(enumerationRequirement(text, enumerated));
  const alternatives = [...new Set(requirements)].map((requirement) => requirement.replace(/^must /, ""));
  const hidden = alternatives.length - LISTED_ALTERNATIVES;
  if (hidden > 1) alternatives.splice(LISTED_ALTERNATIVES, hidden, `be of one of ${hidden} more types`);
  return `must ${alternatives.join(", or ")}`;
}
