/** What is left of a pattern after an element, an attribute, text or the end of a start tag. */
import { EMPTY, Has, type NamedPattern, NOT_ALLOWED, type Pattern, type Patterns, TEXT } from "../patterns";

/** The rest of a pattern after one thing of a `kind`. `take` gives the rest of a leaf. */
export function derive(patterns: Patterns, whole: Pattern, kind: Has, take: (leaf: Pattern) => Pattern): Pattern {
  const rest = shared((pattern): Pattern => {
    if (!(pattern.has & kind)) return NOT_ALLOWED;
    switch (pattern.kind) {
      case "choice":
        return patterns.choice(pattern.members.map(rest));
      case "oneOrMore":
        return patterns.pair("group", rest(pattern.content), patterns.optional(pattern));
      case "contentOf":
        return patterns.contentOf(pattern.element, rest(pattern.content));
      case "group":
      case "interleave": {
        const { first, second } = pattern;
        const inFirst = patterns.pair(pattern.kind, rest(first), second);
        // Attributes have no order, even in a sequence.
        if (pattern.kind === "interleave" || kind === Has.Attribute) {
          return patterns.choice([inFirst, patterns.pair(pattern.kind, first, rest(second))]);
        }
        return first.nullable ? patterns.choice([inFirst, rest(second)]) : inFirst;
      }
      default:
        return take(pattern);
    }
  });
  return rest(whole);
}

/** After an attribute that matches these leaves, and no others. */
export function afterAttribute(patterns: Patterns, whole: Pattern, leaves: readonly Pattern[]): Pattern {
  return derive(patterns, whole, Has.Attribute, (leaf) => (leaves.includes(leaf) ? EMPTY : NOT_ALLOWED));
}

/**
 * The rest after each element that can come first and `isWanted`, in the grammar's order. One pass serves them all: a
 * derivative for each took over ten seconds to explain an error among 500 optional elements.
 */
export function afterEachElement(
  patterns: Patterns,
  whole: Pattern,
  isWanted: (element: NamedPattern) => boolean,
): Map<NamedPattern, Pattern> {
  const wrapped = (part: Pattern, wrap: (rest: Pattern) => Pattern): Outcome[] =>
    outcomes(part).map(([element, rest]) => [element, wrap(rest)]);
  const outcomes = shared((pattern): readonly Outcome[] => {
    if (!(pattern.has & Has.Element)) return [];
    switch (pattern.kind) {
      case "choice":
        return merged(patterns, pattern.members.flatMap(outcomes));
      case "oneOrMore": {
        const more = patterns.optional(pattern);
        return wrapped(pattern.content, (rest) => patterns.pair("group", rest, more));
      }
      case "contentOf":
        return wrapped(pattern.content, (rest) => patterns.contentOf(pattern.element, rest));
      case "group":
      case "interleave": {
        const { kind, first, second } = pattern;
        const inFirst = wrapped(first, (rest) => patterns.pair(kind, rest, second));
        if (kind === "interleave") return inFirst.concat(wrapped(second, (rest) => patterns.pair(kind, first, rest)));
        return first.nullable ? merged(patterns, inFirst.concat(outcomes(second))) : inFirst;
      }
      default:
        return pattern.kind === "element" && isWanted(pattern) ? [[pattern, EMPTY]] : [];
    }
  });
  return new Map(merged(patterns, outcomes(whole)));
}

type Outcome = readonly [element: NamedPattern, rest: Pattern];

/** With one outcome for each element. */
function merged(patterns: Patterns, outcomes: readonly Outcome[]): readonly Outcome[] {
  if (outcomes.length < 2) return outcomes;
  const rests = new Map<NamedPattern, Pattern>();
  for (const [element, rest] of outcomes) {
    const known = rests.get(element);
    rests.set(element, known ? patterns.choice([known, rest]) : rest);
  }
  return rests.size === outcomes.length ? outcomes : [...rests];
}

/** After text that is not just white space. Data is the whole content (§7.2), so it waits for the element's end. */
export function afterText(patterns: Patterns, whole: Pattern): Pattern {
  return derive(patterns, whole, Has.Text | Has.Data, (leaf) => (leaf.kind === "text" ? TEXT : leaf));
}

/** The content, once no more attributes can come. Those that `isExcused` count as being there. */
export function afterStartTag(
  patterns: Patterns,
  whole: Pattern,
  isExcused: (attribute: NamedPattern) => boolean = () => false,
): Pattern {
  const rest = shared((pattern): Pattern => {
    if (!(pattern.has & Has.Attribute)) return pattern;
    switch (pattern.kind) {
      case "choice":
        return patterns.choice(pattern.members.map(rest));
      case "oneOrMore":
        return patterns.oneOrMore(rest(pattern.content));
      case "contentOf":
        return patterns.contentOf(pattern.element, rest(pattern.content));
      case "group":
      case "interleave":
        return patterns.pair(pattern.kind, rest(pattern.first), rest(pattern.second));
      default:
        return pattern.kind === "attribute" && isExcused(pattern) ? EMPTY : NOT_ALLOWED;
    }
  });
  return rest(whole);
}

/** Definitions make a pattern a graph, whose paths may be far more than its parts. */
function shared<Result>(compute: (pattern: Pattern) => Result): (pattern: Pattern) => Result {
  const known = new Map<Pattern, Result>();
  return (pattern) => {
    let result = known.get(pattern);
    if (!result) known.set(pattern, (result = compute(pattern)));
    return result;
  };
}
