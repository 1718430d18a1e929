import type { ElementRule, Expected, MatcherState, Step } from "../../grammar";
import {
  alternativesOf,
  contains,
  type ExpandedName,
  isInfinite,
  listedNames,
  nameKey,
  wildcardWords,
} from "../name-class";
import { Has, type NamedPattern, NOT_ALLOWED, optionsOf, type Pattern, type Patterns } from "../patterns";
import { afterEachElement, afterText } from "./derivatives";
import type { ValueSets } from "./values";

/** What the states and rules of one grammar share. */
export interface Matcher {
  readonly patterns: Patterns;
  readonly values: ValueSets;
  symbolOf(name: ExpandedName): number;
  stateOf(pattern: Pattern): State;
  /** For an element that may be any of these. */
  ruleFor(elements: readonly NamedPattern[]): ElementRule;
}

/** A derivative, which remembers the steps that lead on from it. */
export class State implements MatcherState {
  readonly canEnd: boolean;
  private readonly steps = new Map<number, Step | null>();
  private readonly offers = new Map<Pattern, readonly Expected[]>();
  private pastText: State | null | undefined;

  /**
   * `outcomes` is for the time inside a child that may be one of several elements, after which the content goes on
   * differently. `pattern` then allows what any of them does.
   */
  constructor(
    private readonly matcher: Matcher,
    readonly pattern: Pattern,
    private readonly outcomes?: ReadonlyMap<NamedPattern, Pattern>,
  ) {
    // A value is judged when its element is concluded.
    this.canEnd = pattern.nullable || (pattern.has & Has.Data) !== 0;
  }

  child(symbol: number, name: ExpandedName): Step | undefined {
    let step = this.steps.get(symbol);
    if (step === undefined) {
      const outcomes = this.outcomesOf(({ names }) => contains(names, name));
      step = this.matcher.patterns.budget.keep(this.steps, symbol, outcomes.size > 0 ? this.stepBy(outcomes) : null);
    }
    return step ?? undefined;
  }

  afterText(): State | undefined {
    if (this.pastText === undefined) {
      const rest = afterText(this.matcher.patterns, this.pattern);
      this.pastText = rest === NOT_ALLOWED ? null : this.matcher.stateOf(rest);
    }
    return this.pastText ?? undefined;
  }

  afterChild(end: MatcherState): State {
    const { matcher, outcomes } = this;
    if (!outcomes) return this;
    const ends = (end instanceof State ? optionsOf(end.pattern) : []).filter((option) => option.kind === "contentOf");
    const complete = ends.filter(({ nullable }) => nullable);
    const rests = (complete.length > 0 ? complete : ends).flatMap(({ element }) => outcomes.get(element) ?? []);
    return matcher.stateOf(rests.length > 0 ? matcher.patterns.choice(rests) : this.pattern);
  }

  expected(): readonly Expected[] {
    return (
      this.offers.get(this.pattern) ?? this.matcher.patterns.budget.keep(this.offers, this.pattern, this.findOffers())
    );
  }

  equals(other: MatcherState): boolean {
    return other instanceof State && other.pattern === this.pattern && other.outcomes === this.outcomes;
  }

  private outcomesOf(isWanted: (element: NamedPattern) => boolean): Map<NamedPattern, Pattern> {
    const isPossible = (element: NamedPattern): boolean => element.content !== NOT_ALLOWED && isWanted(element);
    return afterEachElement(this.matcher.patterns, this.pattern, isPossible);
  }

  private stepBy(outcomes: ReadonlyMap<NamedPattern, Pattern>): Step {
    const { matcher } = this;
    const rests = [...new Set(outcomes.values())];
    const next =
      rests.length === 1 ? matcher.stateOf(rests[0]) : new State(matcher, matcher.patterns.choice(rests), outcomes);
    return { rule: matcher.ruleFor([...outcomes.keys()]), next };
  }

  /** No child is entered by these steps, so none of them waits for one. */
  private findOffers(): Expected[] {
    const { matcher } = this;
    const outcomes = this.outcomesOf(() => true);
    const firsts = [...outcomes.keys()];
    const wildcards = firsts.filter(({ names }) => isInfinite(names));
    const byName = groupByName(firsts);
    const stepBy = (elements: readonly NamedPattern[]): Step => ({
      rule: matcher.ruleFor(elements),
      next: matcher.stateOf(matcher.patterns.choice(elements.map((element) => outcomes.get(element)!))),
    });
    const offers = [...byName.values()].map(({ name, elements }): Expected => {
      const others = wildcards.filter((element) => contains(element.names, name) && !elements.includes(element));
      const { rule, next } = stepBy([...elements, ...others]);
      return { rule, next, name };
    });
    for (const element of wildcards) {
      for (const part of alternativesOf(element.names)) {
        if (part.kind !== "name") offers.push({ ...stepBy([element]), words: wildcardWords(part, "element") });
      }
    }
    return offers;
  }
}

/** The elements that list each name, by its `nameKey`. */
export function groupByName(
  all: readonly NamedPattern[],
): Map<string, { name: ExpandedName; elements: NamedPattern[] }> {
  const groups = new Map<string, { name: ExpandedName; elements: NamedPattern[] }>();
  for (const element of all) {
    for (const name of listedNames(element.names)) {
      const key = nameKey(name);
      const known = groups.get(key)?.elements;
      if (!known) groups.set(key, { name, elements: [element] });
      else if (known.at(-1) !== element) known.push(element);
    }
  }
  return groups;
}
