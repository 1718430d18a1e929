/** Looks ahead in a grammar, for recovery and for messages. */
import type { Name } from "../../syntax/names";
import type { Expected, MatcherState } from "../grammar";

export interface Route {
  /** The fewest elements that lead to the goal. */
  readonly path: readonly Expected[];
  /** Each element with which a route as short begins. */
  readonly firsts: readonly Expected[];
  readonly end: MatcherState;
}

/** Bounds a search in an `all` group or a counted loop, whose states are legion. */
const MOST_STEPS = 4000;
const END = -1;

const routes = new WeakMap<MatcherState, Map<number, Route | undefined>>();

/** The way to a state that allows an element. */
export function routeToChild(from: MatcherState, symbol: number, name: Name): Route | undefined {
  return remembered(from, symbol, (state) => state.child(symbol, name) !== undefined);
}

export function routeToEnd(from: MatcherState): Route | undefined {
  return remembered(from, END, (state) => state.canEnd);
}

function remembered(from: MatcherState, goal: number, isGoal: (state: MatcherState) => boolean): Route | undefined {
  const known = routes.get(from) ?? new Map<number, Route | undefined>();
  routes.set(from, known);
  if (!known.has(goal)) known.set(goal, search(from, isGoal));
  return known.get(goal);
}

function search(from: MatcherState, isGoal: (state: MatcherState) => boolean): Route | undefined {
  const seen = new Set([from]);
  let steps = 0;
  for (let level: Route[] = [{ path: [], firsts: [], end: from }]; level.length > 0;) {
    const arrived = level.filter(({ end }) => isGoal(end));
    if (arrived.length > 0) return { ...arrived[0], firsts: [...new Set(arrived.flatMap(({ firsts }) => firsts))] };
    const next = new Map<MatcherState, { path: Expected[]; firsts: Expected[]; end: MatcherState }>();
    for (const { path, firsts, end } of level) {
      for (const step of end.expected()) {
        if (seen.has(step.next)) continue;
        if (++steps > MOST_STEPS) return undefined;
        const route = next.get(step.next) ?? { path: [...path, step], firsts: [], end: step.next };
        next.set(step.next, route);
        for (const first of path.length === 0 ? [step] : firsts)
          if (!route.firsts.includes(first)) route.firsts.push(first);
      }
    }
    for (const state of next.keys()) seen.add(state);
    level = [...next.values()];
  }
  return undefined;
}
