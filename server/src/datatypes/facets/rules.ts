/** Facets as checks on text that already has its type's shape. */
import { type BuiltinAtomic, isBuiltinSubtype } from "../builtins";
import { listAlternatives, nearestFirst, quoted } from "../nearest";
import { PRIMITIVES } from "../primitives";
import type { BoundFacetName, CountFacetName, Facet, Facets, TypedValue, ValueFaultCode } from "../simple-type";
import { valueKey } from "../typed-value";
import { type DateTimeKind, dateTimeProblem } from "../values/date-time";
import { dateTimeScanner, LAYOUTS } from "../values/date-time-scanner";
import { decimalScanner } from "../values/decimal-scanner";
import type { PrefixResolver } from "../values/qname";
import { collapseWhiteSpace } from "../values/white-space";
import type { XsdVersion } from "../version";
import { BOUNDS, comparerTo, compareValues } from "./bounds";

export interface Rule {
  readonly code: ValueFaultCode;
  readonly facet: Facet;
  readonly holds: (text: string, resolvePrefix: PrefixResolver) => boolean;
  readonly requirement: (text: string) => string;
}

/** The type that the rules belong to. Neither method looks at its facets. */
export interface RuleSubject {
  readonly facets: Facets;
  readonly usesPrefixes: boolean;
  toValue(text: string, resolvePrefix: PrefixResolver): TypedValue;
  key(text: string, resolvePrefix: PrefixResolver): string;
}

/**
 * All the rules of a type, given those that only its variety has. The first that fails is reported, so the one that
 * says most comes first.
 */
export function allRules(subject: RuleSubject, own: readonly Rule[], patterns = patternRules(subject.facets)): Rule[] {
  const assertions = (subject.facets.assertions ?? []).map((facet): Rule => ({
    code: "assertion-failed",
    facet,
    holds: (text, resolvePrefix) => facet.holds?.(subject.toValue(text, resolvePrefix)) ?? true,
    requirement: () => `must satisfy the assertion ${collapseWhiteSpace(facet.value)}`,
  }));
  return [...enumerationRules(subject), ...own, ...patterns, ...assertions];
}

function enumerationRules(subject: RuleSubject): Rule[] {
  const { enumeration } = subject.facets;
  if (!enumeration) return [];
  const keys = new Set(enumeration.map(({ value }) => valueKey(value)));
  // Text that is spelt as the schema spells it needs no parsing, unless a prefix could mean something else here.
  const spellings = new Set(subject.usesPrefixes ? [] : enumeration.map(({ facet }) => facet.value));
  // Ranking a long code list takes milliseconds, and a document tends to repeat its mistake.
  let latest: { text: string; requirement: string } | undefined;
  return [
    {
      code: "not-in-enumeration",
      facet: enumeration[0].facet,
      holds: (text, resolvePrefix) => spellings.has(text) || keys.has(subject.key(text, resolvePrefix)),
      requirement: (text) => {
        if (latest?.text !== text) latest = { text, requirement: enumerationRequirement(text, [subject.facets]) };
        return latest.requirement;
      },
    },
  ];
}

export function enumerationRequirement(text: string, enumerated: readonly Facets[]): string {
  const allowed = new Set(enumerated.flatMap(({ enumeration = [] }) => enumeration.map(({ value }) => value.text)));
  const listed = listAlternatives(nearestFirst(text, allowed).map((value) => quoted(value)));
  return `must be ${allowed.size > 2 ? "one of " : ""}${listed}`;
}

export function patternRules({ patterns = [] }: Facets): Rule[] {
  return patterns.toReversed().map((group) => {
    const matchers = group.map(({ value }) => value);
    return {
      code: "pattern-mismatch",
      facet: group[0].facet,
      holds:
        matchers.length === 1
          ? (text) => matchers[0].matches(text)
          : (text) => matchers.some((matcher) => matcher.matches(text)),
      requirement: () =>
        `must match the pattern ${listAlternatives(group.map(({ facet }) => quoted(facet.value, 200)))}`,
    };
  });
}

const COUNT_LIMITS: Readonly<Record<CountFacetName, "exactly" | "at least" | "at most">> = {
  length: "exactly",
  minLength: "at least",
  maxLength: "at most",
  totalDigits: "at most",
  fractionDigits: "at most",
};

function countRules(
  facets: Facets,
  name: CountFacetName,
  count: (text: string) => number,
  unit: string,
  place = "",
): Rule[] {
  const setting = facets[name];
  if (!setting) return [];
  const { facet, value: limit } = setting;
  const least = COUNT_LIMITS[name] === "at most" ? 0 : limit;
  const most = COUNT_LIMITS[name] === "at least" ? Infinity : limit;
  const wanted = most === 0 ? `no ${unit}s` : `${COUNT_LIMITS[name]} ${limit} ${unit}${limit === 1 ? "" : "s"}`;
  return [
    {
      code: name.endsWith("Digits") ? "too-many-digits" : "wrong-length",
      facet,
      holds: (text) => {
        const counted = count(text);
        return counted >= least && counted <= most;
      },
      requirement: (text) =>
        text === "" && limit === 1 ? "must not be empty" : `must have ${wanted}${place}, not ${count(text)}`,
    },
  ];
}

export function lengthRules(facets: Facets, length: (text: string) => number, unit: string): Rule[] {
  return (["length", "minLength", "maxLength"] as const).flatMap((name) => countRules(facets, name, length, unit));
}

export function atomicRules(facets: Facets, builtin: BuiltinAtomic, version: XsdVersion): Rule[] {
  const { primitive } = builtin;
  const { length } = PRIMITIVES[primitive];
  // QName and NOTATION have no length: XSD 1.1 §4.3.1.3 lets any value of theirs pass.
  if (length) return lengthRules(facets, length, primitive.endsWith("Binary") ? "byte" : "character");
  const fractionDigits = (text: string): number => decimalScanner.scan(text).fractionDigits;
  return [
    ...boundRules(facets, "minInclusive", "minExclusive", builtin, version),
    ...boundRules(facets, "maxInclusive", "maxExclusive", builtin, version),
    ...(isBuiltinSubtype(builtin, "integer")
      ? []
      : countRules(facets, "fractionDigits", fractionDigits, "digit", " after the decimal point")),
    ...countRules(facets, "totalDigits", (text) => decimalScanner.scan(text).totalDigits, "digit"),
    ...timezoneRules(facets, primitive as DateTimeKind, version),
  ];
}

/** A type can inherit one kind of bound and add the other. Only the tighter is checked, and named. */
function boundRules(
  facets: Facets,
  inclusiveName: BoundFacetName,
  exclusiveName: BoundFacetName,
  { primitive }: BuiltinAtomic,
  version: XsdVersion,
): Rule[] {
  const inclusive = facets[inclusiveName];
  const exclusive = facets[exclusiveName];
  const inclusiveIsTighter =
    inclusive &&
    (!exclusive || BOUNDS[exclusiveName].admits(compareValues(primitive, inclusive.value, exclusive.value)));
  const setting = inclusiveIsTighter ? inclusive : exclusive;
  if (!setting) return [];
  const { admits, forAmounts, forMoments } = BOUNDS[inclusiveIsTighter ? inclusiveName : exclusiveName];
  const compare = comparerTo(setting.value, primitive, version);
  const limit = `${primitive in LAYOUTS ? forMoments : forAmounts} ${collapseWhiteSpace(setting.facet.value)}`;
  const whyUnordered = primitive in LAYOUTS ? " in every time zone" : primitive === "duration" ? " from any date" : "";
  return [
    {
      code: "out-of-range",
      facet: setting.facet,
      holds: (text) => admits(compare(text)),
      requirement: (text) => `must be ${limit}${Number.isNaN(compare(text)) ? whyUnordered : ""}`,
    },
  ];
}

function timezoneRules({ explicitTimezone }: Facets, kind: DateTimeKind, version: XsdVersion): Rule[] {
  if (!explicitTimezone || explicitTimezone.value === "optional") return [];
  const isRequired = explicitTimezone.value === "required";
  return [
    {
      code: "wrong-timezone",
      facet: explicitTimezone.facet,
      holds: (text) => !dateTimeProblem(text, kind, version) && (dateTimeScanner.timezone !== undefined) === isRequired,
      requirement: () => (isRequired ? "must end in a time zone such as Z or +01:00" : "must have no time zone"),
    },
  ];
}
