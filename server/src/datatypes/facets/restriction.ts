/** XSD 1.1 Part 2 §4.3: reads the facets of one restriction, and checks each against the base type. */
import { listAlternatives, quoted } from "../nearest";
import { RegexError } from "../regex/ast";
import { Pattern } from "../regex/pattern";
import type {
  AtomicType,
  BoundFacetName,
  CountFacetName,
  DerivationFault,
  DerivationFaultCode,
  ExplicitTimezone,
  Facet,
  Facets,
  Setting,
  SimpleType,
  TypedValue,
} from "../simple-type";
import { parseInteger } from "../values/decimal";
import { PRIMITIVES } from "../primitives";
import { atomKey } from "../typed-value";
import { NO_PREFIXES } from "../values/qname";
import { collapseWhiteSpace, type WhiteSpace } from "../values/white-space";
import { applicableFacets } from "./applicable";
import { findConflicts } from "./conflicts";

/** From the loosest to the strictest. */
const WHITE_SPACE_RULES: readonly WhiteSpace[] = ["preserve", "replace", "collapse"];
const TIMEZONE_RULES: readonly ExplicitTimezone[] = ["required", "prohibited", "optional"];

export function restrictFacets(
  base: SimpleType,
  given: readonly Facet[],
): { facets: Facets; faults: DerivationFault[] } {
  const restriction = new Restriction(base);
  for (const facet of given) restriction.add(facet);
  return restriction.finish();
}

/** `xs:int`; for a type with no name, what it comes from. */
export function describeType(type: SimpleType): string {
  if (type.name !== undefined) return type.name;
  return type.variety === "atomic" ? `a restriction of ${describeType(type.base!)}` : `a ${type.variety}`;
}

class Restriction {
  private readonly own: { -readonly [Name in keyof Facets]: Facets[Name] } = {};
  private readonly enumeration: Setting<TypedValue>[] = [];
  private readonly patterns: Setting<Pattern>[] = [];
  private readonly assertions: Facet[] = [];
  private readonly seen = new Set<string>();
  private readonly faults: DerivationFault[] = [];
  private readonly applicable: readonly string[];

  constructor(private readonly base: SimpleType) {
    this.applicable = applicableFacets(base);
  }

  add(facet: Facet): void {
    const { name } = facet;
    if (!this.applicable.includes(name)) return this.refuseKind(facet);
    if (name === "enumeration") return this.addEnumeration(facet);
    if (name === "pattern") return this.addPattern(facet);
    if (name === "assertion") return void this.assertions.push(facet);
    if (this.seen.has(name)) return this.report("duplicate-facet", facet, `A restriction can have only one ${name}.`);
    this.seen.add(name);
    switch (name) {
      case "whiteSpace":
        return this.addWhiteSpace(facet);
      case "explicitTimezone":
        return this.addTimezone(facet);
      case "minInclusive":
      case "minExclusive":
      case "maxInclusive":
      case "maxExclusive":
        return this.addBound(facet, name, this.base as AtomicType);
      default:
        return this.addCount(facet, name);
    }
  }

  finish(): { facets: Facets; faults: DerivationFault[] } {
    const { base, own, enumeration, patterns, assertions } = this;
    if (enumeration.length > 0) own.enumeration = enumeration;
    if (patterns.length > 0) own.patterns = [...(base.facets.patterns ?? []), patterns];
    if (assertions.length > 0) own.assertions = [...(base.facets.assertions ?? []), ...assertions];
    return { facets: { ...base.facets, ...own }, faults: [...this.faults, ...findConflicts(base, own)] };
  }

  private refuseKind(facet: Facet): void {
    const others = this.applicable.length > 0 ? ` It can have ${listAlternatives(this.applicable, Infinity)}.` : "";
    this.report("facet-not-applicable", facet, `${facet.name} does not apply to ${describeType(this.base)}.${others}`);
  }

  private addEnumeration(facet: Facet): void {
    const value = this.base.parse(facet.value, facet.resolvePrefix);
    if (value) this.enumeration.push({ facet, value });
    else this.refuseAsBaseDoes(facet);
  }

  private addPattern(facet: Facet): void {
    try {
      this.patterns.push({ facet, value: new Pattern(facet.value, this.base.version) });
    } catch (error) {
      if (!(error instanceof RegexError)) throw error;
      this.report("invalid-pattern", facet, `The pattern is not valid. ${error.message}`);
    }
  }

  private addCount(facet: Facet, name: CountFacetName): void {
    const least = name === "totalDigits" ? 1 : 0;
    const value = Number(parseInteger(collapseWhiteSpace(facet.value)));
    if (!(value >= least)) return this.refuseValue(facet, `must be a whole number, ${least} or more`);
    const inherited = this.base.facets[name];
    if (inherited && value !== inherited.value) {
      if (this.isFixed(facet, inherited)) return;
      if (name === "length") return this.refuseWidening(facet, `${inherited.value}`);
      if (name === "minLength" && value < inherited.value)
        return this.refuseWidening(facet, `at least ${inherited.value}`);
      if (name !== "minLength" && value > inherited.value)
        return this.refuseWidening(facet, `at most ${inherited.value}`);
    }
    if (!inherited?.facet.fixed) this.own[name] = { facet, value };
  }

  private addBound(facet: Facet, name: BoundFacetName, base: AtomicType): void {
    const { builtin, version } = base;
    const text = collapseWhiteSpace(facet.value);
    if (!builtin.isLexical(text, version, NO_PREFIXES)) return this.refuseAsBaseDoes(facet);
    const value = PRIMITIVES[builtin.primitive].parse(text, version, NO_PREFIXES)!;
    const inherited = base.facets[name];
    // An exclusive bound may repeat that of the base, although the base has no such value.
    if (!inherited || atomKey(builtin.primitive, value) !== atomKey(builtin.primitive, inherited.value)) {
      if (this.isFixed(facet, inherited)) return;
      if (!base.accepts(text)) return this.refuseAsBaseDoes(facet);
    }
    if (!inherited?.facet.fixed) this.own[name] = { facet, value };
  }

  private addWhiteSpace(facet: Facet): void {
    const value = this.keyword(facet, WHITE_SPACE_RULES);
    const inherited = this.base.facets.whiteSpace!;
    if (!value || (value !== inherited.value && this.isFixed(facet, inherited))) return;
    const allowed = WHITE_SPACE_RULES.slice(WHITE_SPACE_RULES.indexOf(inherited.value));
    if (!allowed.includes(value)) return this.refuseWidening(facet, listAlternatives(allowed));
    if (!inherited.facet.fixed) this.own.whiteSpace = { facet, value };
  }

  private addTimezone(facet: Facet): void {
    const value = this.keyword(facet, TIMEZONE_RULES);
    if (!value) return;
    const inherited = this.base.facets.explicitTimezone;
    if (inherited && value !== inherited.value) {
      if (this.isFixed(facet, inherited)) return;
      if (inherited.value !== "optional") return this.refuseWidening(facet, inherited.value);
    }
    if (!inherited?.facet.fixed) this.own.explicitTimezone = { facet, value };
  }

  private keyword<Word extends string>(facet: Facet, words: readonly Word[]): Word | undefined {
    const found = words.find((word) => word === collapseWhiteSpace(facet.value));
    if (!found) this.refuseValue(facet, `must be ${listAlternatives(words)}`);
    return found;
  }

  /** For a facet that differs from the inherited one. Reports it if that is fixed. */
  private isFixed(facet: Facet, inherited: Setting<unknown> | undefined): boolean {
    if (!inherited?.facet.fixed) return false;
    this.report("fixed-facet", facet, `${facet.name} must stay ${inherited.facet.value}, as the base type fixes it.`);
    return true;
  }

  private refuseAsBaseDoes(facet: Facet): void {
    const { code, requirement, item, text } = this.base.check(facet.value, facet.resolvePrefix)!;
    const subject = item ? `The item ${quoted(text)} of the ${facet.name}` : `The ${facet.name} ${quoted(facet.value)}`;
    const isBeyondBase = code === "out-of-range" && facet.name !== "enumeration";
    const message = `${subject} is not a value of the base type: it ${requirement}.`;
    this.report(isBeyondBase ? "facet-widens-base" : "invalid-facet-value", facet, message);
  }

  private refuseValue(facet: Facet, requirement: string): void {
    this.report("invalid-facet-value", facet, `The ${facet.name} ${quoted(facet.value)} ${requirement}.`);
  }

  private refuseWidening(facet: Facet, allowed: string): void {
    const message = `${facet.name} must be ${allowed}: a restriction cannot allow what its base type does not.`;
    this.report("facet-widens-base", facet, message);
  }

  private report(code: DerivationFaultCode, facet: Facet, message: string): void {
    this.faults.push({ code, message, facet });
  }
}
