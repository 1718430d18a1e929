import fc from "fast-check";
import { expect, test } from "vitest";
import { compileXPathRegex } from "../../server/src/datatypes/regex/xpath-regex";
import { Run } from "../../server/src/xpath/model/context";
import { Backtracker } from "../../server/src/xpath/regex/backtracker";
import { run } from "./support";

const { pattern } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  pattern: fc
    .array(fc.array(tie("piece"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
  piece: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("a", "b", ".", "[^a]", "\\s", "😀", "^", "$"),
        tie("pattern").map((inner) => `(${inner})`),
      ),
      fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "{2}", "{1,2}?"),
    )
    .map((parts) => parts.join("")),
}));

test("the matcher that can be stopped finds the same groups as RegExp", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "A", "b", "\n", "😀"), maxLength: 5 });
  const source = fc.oneof(
    pattern,
    fc.tuple(pattern, pattern).map(([group, rest]) => `(${group})(?:${rest})\\1`),
  );
  fc.assert(
    fc.property(source, fc.constantFrom("", "i", "ms"), text, (written, flags, input) => {
      const regex = compileXPathRegex(written, flags);
      const indices = new RegExp(regex.regexp, `${regex.regexp.flags}d`).exec(input)?.indices;
      // RegExp may try the middle of a surrogate pair, which is no place in XPath's text.
      fc.pre(!indices || input.slice(indices[0]![0]).isWellFormed());
      const expected = indices && [...indices].flatMap((span) => span ?? [-1, -1]);
      expect(new Backtracker(regex).find(input, 0, new Run({}, {}))).toEqual(expected);
    }),
    { seed: 31, numRuns: 1000 },
  );
});

test("a long text gives the same answers with a checkpoint as without", () => {
  const expression = `let $text := string-join((1 to 5000) ! ('w' || .), ' ') return
    (count(tokenize($text, '\\s+')), replace($text, '(w\\d+ )+w(\\d+)', '$2'), matches($text, '^(w\\d+ ?)+$'))`;
  expect(run(expression, undefined, {}, { checkpoint() {} })).toBe("5000 5000 true");
  expect(run(expression)).toBe("5000 5000 true");
});

test("a pattern with endless ways to match nothing can be stopped, on an empty text too", () => {
  const checkpoint = () => {
    throw new Error("stopped");
  };
  expect(() => run("matches('', '(|){99}x')", undefined, {}, { checkpoint })).toThrow("stopped");
});
