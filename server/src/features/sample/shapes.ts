/** Which children an element needs at the least, all the way down. */
import type { ElementDescription, Subtype } from "../../schema/description";
import type { DeclaredName, Grammar, MatcherState } from "../../schema/grammar";
import { type NamedStep, namedOffers, nameKey, stepByName } from "./offers";

export interface Shape {
  readonly name: DeclaredName;
  /** Left out for an element that only a wildcard knows. */
  readonly description?: ElementDescription;
  /** What `xsi:type` must name, as the element's own type is abstract. */
  readonly subtype?: Subtype;
  readonly children: readonly Shape[];
}

const DEEPEST = 48;
/** Bounds the search of a grammar in which nothing can be finished. */
const MOST_ATTEMPTS = 5000;
/** The states of an `all` group are legion, so past this many steps the search for the shortest way gives up. */
const MOST_BREADTH = 6000;
const LONGEST_ROUTE = 5000;
const LONGEST_PRUNED = 200;
const MOST_ALTERNATIVES = 200;

/** For a wildcard that needs no declaration. */
const STAND_INS: readonly DeclaredName[] = [
  { uri: "", local: "any" },
  { uri: "urn:example", local: "any" },
];

const knownChildren = new WeakMap<MatcherState, readonly Shape[]>();

export class ShapeFinder {
  /** The contents that are being filled. To meet one again is to run in a circle. */
  private readonly open = new Set<MatcherState>();
  private attempts = 0;

  constructor(private readonly grammar: Grammar) {}

  /** Nothing if the element can have no valid content of a finite size. */
  shapeOf({ name, rule }: Pick<NamedStep, "name" | "rule">): Shape | undefined {
    if (this.open.size === 0) this.attempts = 0;
    const declared = rule.describe?.(name);
    if (!declared) return { name, children: [] };
    for (const subtype of declared.isAbstract ? (declared.subtypes ?? []) : [undefined]) {
      const description = subtype?.describe() ?? declared;
      const children = this.shapesToEnd(description.content);
      if (children) return { name, description, subtype, children };
    }
    return undefined;
  }

  /** The fewest elements after which the content can end. */
  shapesToEnd(from: MatcherState): readonly Shape[] | undefined {
    if (from.canEnd) return [];
    const known = knownChildren.get(from);
    if (known || this.open.has(from) || this.open.size >= DEEPEST) return known;
    this.open.add(from);
    const shapes = this.search(from);
    this.open.delete(from);
    if (shapes) knownChildren.set(from, shapes);
    return shapes;
  }

  /** Takes the shortest route, and if an element on it cannot be finished, the shortest without that one. */
  private search(from: MatcherState): Shape[] | undefined {
    const banned = new Set<string>();
    while (++this.attempts < MOST_ATTEMPTS) {
      const route = this.shortestRoute(from, banned);
      if (!route) return undefined;
      const shapes: Shape[] = [];
      for (const step of this.lightened(from, route, banned)) {
        const shape = this.shapeOf(step);
        if (shape) shapes.push(shape);
        else banned.add(nameKey(step.name));
      }
      if (shapes.length === route.length) return shapes;
    }
    return undefined;
  }

  private offers(state: MatcherState, banned: ReadonlySet<string>): readonly NamedStep[] {
    const hasWildcard = state.expected().some(({ name }) => !name);
    const standIns = hasWildcard ? STAND_INS.flatMap((name) => stepByName(this.grammar, state, name) ?? []) : [];
    const offers = [...namedOffers(this.grammar, state), ...standIns];
    return banned.size === 0 ? offers : offers.filter(({ name }) => !banned.has(nameKey(name)));
  }

  private shortestRoute(from: MatcherState, banned: ReadonlySet<string>): NamedStep[] | undefined {
    const routes = new Map<MatcherState, NamedStep[]>([[from, []]]);
    for (const [state, route] of routes) {
      if (routes.size + route.length ** 2 > MOST_BREADTH) return this.anyRoute(from, banned);
      for (const step of this.offers(state, banned)) {
        if (step.next.canEnd) return [...route, step];
        if (!routes.has(step.next)) routes.set(step.next, [...route, step]);
      }
    }
    return undefined;
  }

  /** Goes straight on to the end, then leaves out what was not needed. */
  private anyRoute(from: MatcherState, banned: ReadonlySet<string>): NamedStep[] | undefined {
    let route: NamedStep[] = [];
    const uses = new Map<string, number>();
    const usesOf = ({ name }: NamedStep): number => uses.get(nameKey(name)) ?? 0;
    for (let state = from; !state.canEnd;) {
      const step = this.offers(state, banned).toSorted((a, b) => usesOf(a) - usesOf(b))[0];
      if (!step || route.push(step) > LONGEST_ROUTE) return undefined;
      uses.set(nameKey(step.name), usesOf(step) + 1);
      state = step.next;
    }
    for (let index = route.length > LONGEST_PRUNED ? -1 : route.length - 1; index >= 0; index--) {
      route = this.replay(from, route.toSpliced(index, 1)) ?? route;
    }
    return route;
  }

  /** Where there is a choice, prefers an element that needs no children, and then one that needs no attributes. */
  private lightened(from: MatcherState, shortest: NamedStep[], banned: ReadonlySet<string>): NamedStep[] {
    let route = shortest;
    for (let index = 0; index < Math.min(route.length, LONGEST_PRUNED); index++) {
      const state = index === 0 ? from : route[index - 1].next;
      for (const other of this.offers(state, banned).slice(0, MOST_ALTERNATIVES)) {
        if (weightOf(route[index]) === 0) break;
        const changed = this.replay(from, route.with(index, other));
        if (changed && weightOf(other) < weightOf(route[index])) route = changed;
      }
    }
    return route;
  }

  /** The steps that these names take, if they lead to an end. */
  private replay(from: MatcherState, route: readonly NamedStep[]): NamedStep[] | undefined {
    const steps: NamedStep[] = [];
    for (const { name } of route) {
      const step = stepByName(this.grammar, steps.at(-1)?.next ?? from, name);
      if (!step) return undefined;
      steps.push(step);
    }
    return (steps.at(-1)?.next ?? from).canEnd ? steps : undefined;
  }
}

function weightOf({ name, rule }: NamedStep): number {
  const description = rule.describe?.(name);
  if (!description) return 3;
  if (!description.content.canEnd || description.isAbstract) return 2;
  return description.attributes.some(({ isRequired }) => isRequired) ? 1 : 0;
}
