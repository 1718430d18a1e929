/** XML 1.0 appendix E, and XSD's Unique Particle Attribution: each element belongs to one leaf, with no look ahead. */
import { type Leaf, leavesOf, type Particle } from "./particle";
import { type Edge, follow, type Position, PositionAutomaton, type Progress } from "./positions";

export interface Rivalry<Term> {
  /** What identifies each name that the term matches, compared with `===`. Nothing for a wildcard. */
  names(term: Term): readonly unknown[] | undefined;
  /** Whether a wildcard competes for some element with another term. */
  competes?(wildcard: Term, other: Term): boolean;
}

/** Two leaves that could take the same element. */
export type Ambiguity<Term> = readonly [Leaf<Term>, Leaf<Term>];

/** Past this many states of a model with exact counts, it is taken to be deterministic. */
const EXPLORED_STATES = 2000;

export function findAmbiguity<Term>(particle: Particle<Term>, rivalry: Rivalry<Term>): Ambiguity<Term> | undefined {
  const pairs = rivalPairs(leavesOf(particle), (leaf) => leaf.term, rivalry);
  if (pairs.length === 0 || particle.kind === "all") return pairs[0];
  const suspects = new Set(pairs.flat());
  const rivalsAmong = (edges: readonly Edge<Term>[]): [Edge<Term>, Edge<Term>][] => {
    const suspect = edges.filter((edge) => suspects.has(edge.leaf));
    return rivalPairs(suspect, (edge) => edge.leaf.term, rivalry).filter(([a, b]) => a.target !== b.target);
  };

  const automaton = new PositionAutomaton(particle);
  const positions = new Set<Position<Term>>([automaton.start.position]);
  let dependsOnCounts = false;
  for (const { edges } of positions) {
    for (const [first, second] of rivalsAmong(edges)) {
      // `a{2} a` is deterministic, as the count tells the two apart.
      if (!isExactRepeat(first) && !isExactRepeat(second)) return [first.leaf, second.leaf];
      dependsOnCounts = true;
    }
    for (const edge of edges) positions.add(edge.target.representative);
  }
  return dependsOnCounts ? exploreCounts(automaton, rivalsAmong) : undefined;
}

function isExactRepeat<Term>({ repeats }: Edge<Term>): boolean {
  return repeats !== undefined && repeats.min === repeats.max;
}

function exploreCounts<Term>(
  automaton: PositionAutomaton<Term>,
  rivalsAmong: (edges: readonly Edge<Term>[]) => [Edge<Term>, Edge<Term>][],
): Ambiguity<Term> | undefined {
  const states = new Map<string, Progress<Term>[]>([["", [automaton.start]]]);
  for (const state of states.values()) {
    const open: Edge<Term>[] = [];
    const reached = new Map<Position<Term>, Progress<Term>[]>();
    for (const from of state) {
      for (const edge of from.position.edges) {
        const to = follow(from, edge);
        if (!to) continue;
        open.push(edge);
        if (!reached.get(edge.target)?.push(to)) reached.set(edge.target, [to]);
      }
    }
    const rivals = rivalsAmong(open).at(0);
    if (rivals) return [rivals[0].leaf, rivals[1].leaf];
    for (const next of reached.values()) {
      const simple = automaton.simplify(next);
      if (states.size < EXPLORED_STATES) states.set(simple.map((each) => automaton.key(each)).join(" "), simple);
    }
  }
  return undefined;
}

/** The pairs of items whose terms match a common name, each in the items' order. */
function rivalPairs<Item, Term>(
  items: readonly Item[],
  termOf: (item: Item) => Term,
  rivalry: Rivalry<Term>,
): [Item, Item][] {
  const pairs: [Item, Item][] = [];
  const lastByName = new Map<unknown, Item>();
  items.forEach((item, index) => {
    const names = rivalry.names(termOf(item));
    if (!names) {
      items.forEach((other, otherIndex) => {
        if (index === otherIndex || !rivalry.competes?.(termOf(item), termOf(other))) return;
        pairs.push(index < otherIndex ? [item, other] : [other, item]);
      });
      return;
    }
    for (const name of names) {
      const earlier = lastByName.get(name);
      if (earlier !== undefined) pairs.push([earlier, item]);
      lastByName.set(name, item);
    }
  });
  return pairs;
}
