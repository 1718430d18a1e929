import type { ElementRule, Expected, MatcherState, Step } from "../../grammar";
import { alternativesOf, contains, type ExpandedName, nameKey, wildcardWords } from "../name-class";
import { Has, leavesOf, type NamedPattern, NOT_ALLOWED, optionsOf, type Pattern, type Patterns } from "../patterns";
import { after, afterText } from "./derivatives";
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
      const elements = this.firstElements().filter(({ names }) => contains(names, name));
      step = this.matcher.patterns.budget.keep(this.steps, symbol, elements.length > 0 ? this.stepBy(elements) : null);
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

  private firstElements(): NamedPattern[] {
    return leavesOf(this.pattern, Has.Element, "first").filter(({ content }) => content !== NOT_ALLOWED);
  }

  private stepBy(elements: readonly NamedPattern[]): Step {
    const { matcher, pattern } = this;
    const outcomes = new Map(elements.map((element) => [element, after(matcher.patterns, pattern, [element])]));
    const rests = [...new Set(outcomes.values())];
    const next =
      rests.length === 1 ? matcher.stateOf(rests[0]) : new State(matcher, matcher.patterns.choice(rests), outcomes);
    return { rule: matcher.ruleFor(elements), next };
  }

  /** No child is entered by these steps, so none of them waits for one. */
  private findOffers(): Expected[] {
    const { matcher, pattern } = this;
    const firsts = this.firstElements();
    const stepBy = (elements: readonly NamedPattern[]): Step => ({
      rule: matcher.ruleFor(elements),
      next: matcher.stateOf(after(matcher.patterns, pattern, elements)),
    });
    const offers = new Map<unknown, Expected>();
    for (const element of firsts) {
      for (const part of alternativesOf(element.names)) {
        if (part.kind !== "name") offers.set(part, { ...stepBy([element]), words: wildcardWords(part, "element") });
        else if (!offers.has(nameKey(part))) {
          const name = { uri: part.uri, local: part.local };
          offers.set(nameKey(name), { ...stepBy(firsts.filter(({ names }) => contains(names, name))), name });
        }
      }
    }
    return [...offers.values()];
  }
}
