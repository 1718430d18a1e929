import fc from "fast-check";
import { expect, test } from "vitest";
import { Pattern } from "../../../server/src/datatypes/regex/pattern";
import { SEEDED } from "../types";

test.each([
  ["", [""], ["a"]],
  ["a|", ["a", ""], ["aa"]],
  ["^a$", ["^a$"], ["a"]],
  [".", ["𐀀", "\u2028"], ["\n", "\r", ""]],
  ["\\d\\w\\s", ["٣$\t"], ["1_ ", "1a\u00a0"]],
  ["\\i\\c*", [":a-1", "𐀀·"], ["1", "a b"]],
  ["[\\I\\d]", ["1", " "], ["a"]],
  ["[a-z-[aeiou-[e]]]", ["b", "e"], ["a"]],
  ["[^a-c-[x]]", ["d"], ["a", "x"]],
  ["[-a][a-][a--[a]]", ["---"], ["--a"]],
  ["\\p{Lu}\\P{L}", ["É1"], ["é1", "Éa"]],
  ["\\p{IsBasicLatin}\\p{IsGreek}\\P{IsLatin-1Supplement}", ["\u007fαĀ"], ["\u0080αa", "aαÿ"]],
  ["\\p{IsPrivateUse}", ["\ue000", "\u{10fffd}"], ["\uf900"]],
  ["a{0}b{2,}", ["bb", "bbb"], ["abb", "b"]],
  ["(a{2}){2,3}", ["aaaa", "aaaaaa"], ["aa", "aaaaa"]],
])("%j", (source, matching, others) => {
  const pattern = new Pattern(source, "1.0");
  expect([...matching, ...others].filter((text) => pattern.matches(text))).toEqual(matching);
});

test.each([
  ["(a", "never closed"],
  ["a)", "closes no group"],
  ["[a", "never closed"],
  ["[]", "empty"],
  ["[a[]", "bracket"],
  ["[z-a]", "backwards"],
  ["[a-\\d]", "one character"],
  ["[a-[b]c]", "subtraction"],
  ["*", "nothing to repeat"],
  ["a{,2}", "count must look like"],
  ["a{2,1}", "larger number first"],
  ["a+?", "reluctant"],
  ["(?:a)", 'plain "("'],
  ["(a)\\1", "no escape"],
  ["\\$", "Leave out the backslash"],
  ["a\\", "ends in"],
  ["\\p{Cs}", "neither"],
  ["(".repeat(100_000), "nested"],
])("refusal %# names its cause", (source, cause) => {
  expect(() => new Pattern(source, "1.1")).toThrow(cause);
});

test.each([
  ["[a-c-1]", "-"],
  ["\\p{IsNotYetInUnicode}", "x"],
])("only XSD 1.1 allows %s", (source, text) => {
  expect(() => new Pattern(source, "1.0")).toThrow();
  expect(new Pattern(source, "1.1").matches(text)).toBe(true);
});

test.each([
  [".{0,4000}", 4000],
  ["(a{1,60}){1,60}", 3600],
  ["(a{1,60}){60}", 3600],
  ["(a?){2000}a{2000}", 4000],
  ["((a{0,15}){0,15}){0,15}", 3375],
  // More states than the cache holds.
  ["a{25000}", 25_000],
])("%s counts exactly", (source, longest) => {
  const pattern = new Pattern(source, "1.1");
  expect([pattern.matches("a".repeat(longest + 1)), pattern.matches("a".repeat(longest))]).toEqual([false, true]);
});

test("a pattern that a backtracking matcher would never finish", () => {
  expect(new Pattern("(a*)*(a|aa)+b", "1.1").matches("a".repeat(100_000))).toBe(false);
});

test("agrees with JavaScript on the syntax that they share", () => {
  const quantifier = fc.constantFrom("", "", "?", "*", "+", "{0}", "{2}", "{3}", "{0,2}", "{1,3}", "{3,4}", "{2,}");
  const sourceOf = (depth: number): fc.Arbitrary<string> => {
    const letter = fc.constantFrom("a", "a", "b", ".");
    const atom =
      depth === 0
        ? letter
        : fc.oneof(
            letter,
            sourceOf(depth - 1).map((inner) => `(${inner})`),
          );
    const branch = fc.array(fc.tuple(atom, quantifier), { maxLength: 2 }).map((pieces) => pieces.flat().join(""));
    return fc.array(branch, { minLength: 1, maxLength: 2 }).map((branches) => branches.join("|"));
  };
  const texts = fc.array(fc.stringMatching(/^[ab]{0,2}a{0,5}b?$/), { minLength: 10, maxLength: 10 });
  const property = fc.property(sourceOf(2), texts, (source, samples) => {
    const pattern = new Pattern(source, "1.1");
    const oracle = new RegExp(`^(?:${source})$`);
    expect(samples.filter((text) => pattern.matches(text))).toEqual(samples.filter((text) => oracle.test(text)));
  });
  fc.assert(property, SEEDED);
});
