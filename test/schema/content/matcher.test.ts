import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findAmbiguity } from "../../../server/src/schema/content/determinism";
import { compileContent } from "../../../server/src/schema/content/matcher";

// A term is a letter, or "*" for any letter. A document is a word.
const rule = { open: () => expect.unreachable() };
const terms = {
  match: (term, symbol) => (term === "*" || term.charCodeAt(0) === symbol ? rule : undefined),
  offers: (term) => [term === "*" ? { words: "anything", rule } : { name: { local: term }, rule }],
  isWildcard: (term) => term === "*",
};
const rivalry = { names: (term) => (term === "*" ? undefined : [term]), competes: () => true };

const particle = (item) => (typeof item === "string" ? { kind: "leaf", term: item, min: 1, max: 1 } : item);
const group =
  (kind) =>
  (...items) => ({ kind, particles: items.map(particle), min: 1, max: 1 });
const [sequence, choice, all] = ["sequence", "choice", "all"].map(group);
const times = (item, min, max) => ({ ...particle(item), min, max });

function after(start, word) {
  let state = start;
  for (const letter of word) state = state?.child(letter.charCodeAt(0))?.next;
  return state;
}
const accepts = (model, word, open?) => after(compileContent(model, terms, open), word)?.canEnd ?? false;
const expected = (state) => state.expected().map((each) => each.name?.local ?? each.words);

/** The offsets at which a match that begins at one of `starts` can end, straight from the definition. */
function ends(model, word, starts) {
  const once = (from) => {
    if (model.kind === "leaf") return from.filter((at) => word[at] === model.term).map((at) => at + 1);
    if (model.kind === "choice") return model.particles.flatMap((inner) => ends(inner, word, from));
    return model.particles.reduce((reached, inner) => ends(inner, word, reached), from);
  };
  const found = [];
  for (let round = 0, reached = starts; round <= Math.min(model.max, model.min + word.length); round++) {
    if (round >= model.min) found.push(...reached);
    reached = [...new Set(once(reached))];
  }
  return [...new Set(found)];
}

describe("matching", () => {
  test("agrees with the definition on any model, ambiguous ones included", () => {
    const bounds = fc.tuple(fc.nat(3), fc.constantFrom(0, 0, 1, 2, Infinity));
    const bounded = (items) => fc.tuple(items, bounds).map(([item, [min, more]]) => times(item, min, min + more));
    const model = (depth) =>
      bounded(
        depth === 0
          ? fc.constantFrom("a", "b")
          : fc
              .tuple(
                fc.constantFrom(sequence, choice),
                fc.array(fc.oneof(model(0), model(depth - 1)), { maxLength: 3 }),
              )
              .map(([make, items]) => make(...items)),
      );
    const words = fc.array(fc.string({ unit: fc.constantFrom("a", "a", "b"), maxLength: 10 }), { minLength: 10 });
    fc.assert(
      fc.property(model(3), words, (each, list) =>
        list.every((word) => accepts(each, word) === ends(each, word, [0]).includes(word.length)),
      ),
      { seed: 4, numRuns: 1000 },
    );
  });

  test("counts exactly to bounds in the tens of thousands", () => {
    const model = sequence(times(sequence("a", times("b", 0, 9999)), 2, 20000), "c");
    expect(accepts(model, "a".repeat(20000) + "c")).toBe(true);
    expect(accepts(model, "a".repeat(20001) + "c")).toBe(false);
    expect(accepts(model, "aa" + "b".repeat(9999) + "c")).toBe(true);
    expect(accepts(model, "aa" + "b".repeat(10000) + "c")).toBe(false);
  });

  test("stays small where nested counts can be read in many ways", () => {
    const start = compileContent(times(sequence(times("a", 1, 30000)), 10000, 20000), terms);
    expect(after(start, "a".repeat(9999)).canEnd).toBe(false);
    const state = after(start, "a".repeat(25000));
    expect(state.canEnd).toBe(true);
    expect(state.key.split(" ").length).toBeLessThan(5);
  });

  test("takes an all group's members in any order", () => {
    const model = times(all("a", times("b", 0, 1), times("c", 2, Infinity)), 0, 1);
    expect(["", "cac", "bccca"].map((word) => accepts(model, word))).toEqual([true, true, true]);
    expect(["ac", "cc", "aacc"].map((word) => accepts(model, word))).toEqual([false, false, false]);
  });

  test("prefers an element to a wildcard", () => {
    const model = choice(sequence("*", "x"), sequence("a", "y"));
    expect(["ay", "bx", "ax"].map((word) => accepts(model, word))).toEqual([true, true, false]);
  });

  test("gives open content what the model has no place for", () => {
    const model = sequence("a", "b");
    expect(accepts(model, "xaaby", { mode: "interleave", term: "*" })).toBe(true);
    expect(accepts(model, "abxa", { mode: "suffix", term: "*" })).toBe(true);
    expect(accepts(model, "axb", { mode: "suffix", term: "*" })).toBe(false);
  });
});

describe("states", () => {
  test("list what may come next, each name once", () => {
    const start = compileContent(sequence(times("a", 0, 2), choice(sequence("b", "c"), sequence("b", "*"))), terms);
    expect(expected(start)).toEqual(["a", "b"]);
    expect(expected(after(start, "aa"))).toEqual(["b"]);
    expect(expected(start.expected()[1].next)).toEqual(["c", "anything"]);
  });

  test("are equal when the same may follow, remembered or not", () => {
    const loop = compileContent(times(choice("a", "b"), 0, Infinity), terms);
    expect(after(loop, "ab")).toBe(after(loop, "ba"));
    const counted = compileContent(times("a", 0, 9000), terms);
    expect(after(counted, "a".repeat(5000)).equals(after(counted, "a".repeat(5000)))).toBe(true);
    expect(after(counted, "a".repeat(5000)).equals(after(counted, "a".repeat(5001)))).toBe(false);
  });
});

describe("determinism", () => {
  test.each([
    ["a? a", sequence(times("a", 0, 1), "a"), ["a", "a"]],
    ["(a b) | (a c)", choice(sequence("a", "b"), sequence("a", "c")), ["a", "a"]],
    ["a{1,2} a", sequence(times("a", 1, 2), "a"), ["a", "a"]],
    ["a* and a wildcard", sequence(times("a", 0, Infinity), "*"), ["a", "*"]],
    ["(b? a{1,2}){2} b", sequence(times(sequence(times("b", 0, 1), times("a", 1, 2)), 2, 2), "b"), ["b", "b"]],
    ["all of a, a", all("a", "a"), ["a", "a"]],
    ["a b a", sequence("a", "b", "a"), undefined],
    ["a{20000} a", sequence(times("a", 20000, 20000), "a"), undefined],
    ["(a{1,2}){1,2}", times(sequence(times("a", 1, 2)), 1, 2), undefined],
  ])("%s", (_, model, rivals) => {
    expect(findAmbiguity(model, rivalry)?.map((leaf) => leaf.term)).toEqual(rivals);
  });
});
