import { expect, test } from "vitest";
import { builtinType } from "../../../server/src/datatypes/builtin-types";
import { deriveByRestriction } from "../../../server/src/datatypes/derive";
import { facet, restrict, type, unionOf } from "../types";

/** Steps of restriction are separated by `>`. Gives the faults of the last. */
function faultsOf(derivation: string) {
  const [name, ...steps] = derivation.split(" > ").map((step) => step.split(" "));
  const last = steps.pop()!;
  const base = steps.reduce((derived, step) => restrict(derived, ...step), type(name[0]));
  return deriveByRestriction(base, last.map(facet)).faults;
}

test.each([
  ["string > minInclusive=a", "facet-not-applicable minInclusive"],
  ["boolean > enumeration=true", "facet-not-applicable enumeration"],
  ["double > totalDigits=2", "facet-not-applicable totalDigits"],
  ["duration > explicitTimezone=required", "facet-not-applicable explicitTimezone"],
  ["string > length=1 length=1", "duplicate-facet length"],
  ["string > length=-1", "invalid-facet-value length"],
  ["string > maxLength=", "invalid-facet-value maxLength"],
  ["decimal > totalDigits=0", "invalid-facet-value totalDigits"],
  ["string > whiteSpace=trim", "invalid-facet-value whiteSpace"],
  ["int > maxInclusive=1.5", "invalid-facet-value maxInclusive"],
  ["byte > enumeration=200", "invalid-facet-value enumeration"],
  ["int > enumeration=1 > maxInclusive=2", "invalid-facet-value maxInclusive"],
  ["string > pattern=[a", "invalid-pattern pattern"],
  ["int > fractionDigits=1", "fixed-facet fractionDigits"],
  ["int > whiteSpace=preserve", "fixed-facet whiteSpace"],
  ["NMTOKENS > whiteSpace=replace", "fixed-facet whiteSpace"],
  ["dateTimeStamp > explicitTimezone=optional", "fixed-facet explicitTimezone"],
  ["int > maxInclusive!=5 > maxInclusive=5 > maxInclusive=4", "fixed-facet maxInclusive"],
  ["token > whiteSpace=replace", "facet-widens-base whiteSpace"],
  ["byte > maxInclusive=128", "facet-widens-base maxInclusive"],
  ["int > maxExclusive=5 > maxInclusive=5", "facet-widens-base maxInclusive"],
  ["string > length=2 > length=1", "facet-widens-base length"],
  ["string > maxLength=2 > maxLength=3", "facet-widens-base maxLength"],
  ["IDREFS > minLength=0", "facet-widens-base minLength"],
  ["date > explicitTimezone=required > explicitTimezone=optional", "facet-widens-base explicitTimezone"],
  ["int > minInclusive=1 minExclusive=0", "conflicting-facets minExclusive"],
  ["int > minInclusive=2 maxInclusive=1", "conflicting-facets minInclusive"],
  ["int > minInclusive=1 > maxExclusive=1", "conflicting-facets maxExclusive"],
  ["string > length=2 maxLength=3", "conflicting-facets maxLength"],
  ["string > minLength=3 > length=2", "conflicting-facets length"],
  ["decimal > fractionDigits=3 > totalDigits=2", "conflicting-facets totalDigits"],
])("%s is refused", (derivation, expected) => {
  expect(faultsOf(derivation).map((fault) => `${fault.code} ${fault.facet!.name}`)).toEqual([expected]);
});

test.each([
  "int > maxExclusive=5 > maxExclusive=05",
  "int > minExclusive=5 maxExclusive=5",
  "decimal > maxInclusive!=5 > maxInclusive=5.0",
  "int > fractionDigits=0 whiteSpace=collapse",
  "string > minLength=1 maxLength=5 > length=3",
  "NMTOKENS > length=2 minLength=1",
  "duration > minInclusive=P1M maxInclusive=P30D",
  "date > explicitTimezone=optional > explicitTimezone=prohibited",
])("%s is allowed", (derivation) => {
  expect(faultsOf(derivation)).toEqual([]);
});

test.each([
  ["boolean > length=1", "length does not apply to xs:boolean. It can have pattern, whiteSpace or assertion."],
  ["byte > maxInclusive=300", 'The maxInclusive "300" is not a value of the base type: it must be at most 127.'],
  ["string > minLength=3 > maxLength=2", "maxLength must be at least the base type's minLength, which is 3."],
  ["string > pattern=a\\/b", 'The pattern is not valid. There is no escape "\\/" in XSD. Leave out the backslash.'],
])("%s says why", (derivation, message) => {
  expect(faultsOf(derivation)[0].message).toBe(message);
});

test("a union takes no length, and XSD 1.0 no explicitTimezone", () => {
  const faults = [
    ...deriveByRestriction(unionOf("string"), [facet("length=1")]).faults,
    ...deriveByRestriction(builtinType("date", "1.0")!, [facet("explicitTimezone=required")]).faults,
  ];
  expect(faults.map(({ code }) => code)).toEqual(["facet-not-applicable", "facet-not-applicable"]);
});
