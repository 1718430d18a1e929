import { expect, test } from "vitest";
import { compileXPathRegex } from "../../../server/src/datatypes/regex/xpath-regex";

test.each([
  ["a.+?c", "", "abcbc", "abc"],
  ["a.b", "", "a\rb", undefined],
  ["a.b", "s", "a\nb", "a\nb"],
  ["^b$", "", "a\nb", undefined],
  ["^b$", "m", "a\nb\nc", "b"],
  ["^b", "m", "a\rb", undefined],
  ["^$", "m", "a\n", undefined],
  ["^*a\\$", "", "ba$", "a$"],
  ["a b\\ s[ ]", "x", "ab\t ", "ab\t "],
  ["a.[ ^", "qx", "a.[ ^", "a.[ ^"],
  ["A.", "qi", "ab a.", "a."],
  ["[^Q]", "i", "qQr", "r"],
  ["[A-Z-[IO]]+", "i", "ioaB", "aB"],
  ["\\p{Lu}[x-z]k", "i", "aXk AX\u212a", "AX\u212a"],
  ["([md])[aeiou]\\1", "i", "Mum", "Mum"],
  ["(a)\\10", "", "aa0", "aa0"],
  ["(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\\10", "", "abcdefghijj", "abcdefghijj"],
  ["(?:a|(b))\\1c", "", "ac", "ac"],
  ["[\\w-[\\d]]{2}", "", "1_𐀀é", "𐀀é"],
  ["a{1,99999999999999999999999}", "", "aa", "aa"],
])("%j with flags %j in %j", (pattern, flags, text, found) => {
  expect(compileXPathRegex(pattern, flags).regexp.exec(text)?.[0]).toBe(found);
});

test.each([
  ["a", "g", "FORX0001"],
  ["(a\\1)", "", "FORX0002"],
  ["\\1(a)", "", "FORX0002"],
  ["(a)[\\1]", "", "FORX0002"],
  ["(?=a)", "", "FORX0002"],
  ["\\b", "", "FORX0002"],
  ["\\p{IsNoSuchBlock}", "", "FORX0002"],
])("%j with flags %j is %s", (pattern, flags, code) => {
  expect(() => compileXPathRegex(pattern, flags)).toThrow(expect.objectContaining({ code }));
});

test("tells how the groups nest, and whether nothing is a match", () => {
  expect(compileXPathRegex("((a)(?:(b)))(c)")).toMatchObject({
    groupCount: 4,
    groupParents: [0, 0, 1, 1, 0],
    matchesEmpty: false,
  });
  expect(compileXPathRegex("^a*$", "m").matchesEmpty).toBe(true);
  expect(compileXPathRegex("(a|){4294967296}\\1").matchesEmpty).toBe(true);
  expect(compileXPathRegex("(|){99}x").matchesEmpty).toBe(false);
});
