import {
  type ElementRule,
  type Grammar,
  Hold,
  type MatcherState,
  type OpenElement,
  type Step,
  TextRule,
} from "../grammar";

export const SKIP: ElementRule = { open: () => UNCHECKED };

const states = new WeakMap<ElementRule, MatcherState>();

/** Content in which any element is allowed, and is checked by `rule`. */
export function anyContent(rule: ElementRule): MatcherState {
  const known = states.get(rule);
  if (known) return known;
  const state: MatcherState = {
    child: () => step,
    expected: () => [],
    canEnd: true,
    equals: (other) => other === state,
  };
  const step: Step = { rule, next: state };
  states.set(rule, state);
  return state;
}

/** An element in which nothing is checked. */
export const UNCHECKED: OpenElement = {
  content: anyContent(SKIP),
  text: TextRule.Any,
  hold: Hold.Nothing,
  close: () => undefined,
  equals: (other) => other === UNCHECKED,
};

/** For following XIncludes in a document that has no grammar. */
export const NO_GRAMMAR: Grammar = {
  source: "schema",
  symbolOf: () => 0,
  openDocument: () => UNCHECKED,
  misplaced: SKIP,
};
