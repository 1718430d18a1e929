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

/** After something that matches these leaves, which are of one kind, and no others. */
export function after(patterns: Patterns, whole: Pattern, leaves: readonly Pattern[]): Pattern {
  return derive(patterns, whole, leaves.at(0)?.has ?? Has.Nothing, (leaf) =>
    leaves.includes(leaf) ? EMPTY : NOT_ALLOWED,
  );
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
function shared(compute: (pattern: Pattern) => Pattern): (pattern: Pattern) => Pattern {
  const known = new Map<Pattern, Pattern>();
  return (pattern) => {
    let result = known.get(pattern);
    if (!result) known.set(pattern, (result = compute(pattern)));
    return result;
  };
}
