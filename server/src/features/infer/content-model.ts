/**
 * From the orders in which children were seen to a content model that takes them all. Names that precede each other
 * both ways form a repeated group; the groups are sorted and become a sequence. Each name appears once, so the model
 * is deterministic.
 */
import type { Child, Shape } from "./model";

export type Particle = { readonly isOptional: boolean; readonly repeats: boolean } & (
  | { readonly kind: "element"; readonly child: Child }
  | { readonly kind: "sequence" | "choice" | "all"; readonly items: readonly Particle[] }
);

type Order = readonly number[];

interface Group {
  readonly members: Child[];
  /** By the index of each order that has it, its part of that order. */
  readonly runs: Map<number, number[]>;
}

const ONCE = { isOptional: false, repeats: false };

/** For a shape that has children. */
export function contentModel(shape: Shape): Particle {
  const children = [...shape.children.values()];
  const once = (child: Child): Particle => ({ kind: "element", child, ...ONCE });
  if (shape.text === "words") return { kind: "choice", items: children.map(once), isOptional: true, repeats: true };
  const orders = [...shape.orders.values()];
  const components = componentsInOrder(children.length, orders);
  const isUnordered =
    components.length < children.length &&
    children.every(({ repeats }) => !repeats) &&
    orders.every((order) => new Set(order).size === order.length);
  const groups = groupsOf(isUnordered ? children.map(({ index }) => [index]) : components, children, orders);
  const particle = (group: Group): Particle => ({ ...particleOf(group), isOptional: group.runs.size < orders.length });
  if (isUnordered) return { kind: "all", items: groups.map(particle), ...ONCE };
  const items = withAlternatives(groups, orders.length).map((run): Particle =>
    run.length === 1 ? particle(run[0]) : { kind: "choice", items: run.map(particleOf), ...ONCE },
  );
  return items.length === 1 && items[0].kind !== "element" ? items[0] : { kind: "sequence", items, ...ONCE };
}

function groupsOf(components: readonly Order[], children: readonly Child[], orders: readonly Order[]): Group[] {
  const groupOf: Group[] = [];
  const groups = components.map((indexes) => {
    const group: Group = { members: indexes.map((index) => children[index]), runs: new Map() };
    for (const index of indexes) groupOf[index] = group;
    return group;
  });
  orders.forEach((order, orderIndex) => {
    for (const index of order) {
      const { runs } = groupOf[index];
      if (!runs.get(orderIndex)?.push(index)) runs.set(orderIndex, [index]);
    }
  });
  return groups;
}

function particleOf({ members, runs }: Group): Particle {
  const element = (child: Child, repeats: boolean): Particle => ({
    kind: "element",
    child,
    isOptional: false,
    repeats,
  });
  if (members.length === 1) return element(members[0], members[0].repeats);
  // As terms and their definitions do, the members may always come round in one order.
  const isCycle = [...runs.values()].every(
    (run) =>
      run.length % members.length === 0 && run.every((index, at) => index === members[at % members.length].index),
  );
  const items = members.map((child) => element(child, isCycle && child.repeats));
  return { kind: isCycle ? "sequence" : "choice", items, isOptional: false, repeats: true };
}

/** Neighbours of which every order has exactly one are put together. */
function withAlternatives(groups: readonly Group[], orderCount: number): Group[][] {
  const result: Group[][] = [];
  let pending: Group[] = [];
  let covered = new Set<number>();
  const flush = (): void => {
    if (covered.size === orderCount) result.push(pending);
    else for (const group of pending) result.push([group]);
    [pending, covered] = [[], new Set()];
  };
  for (const group of groups) {
    if ([...group.runs.keys()].some((order) => covered.has(order))) flush();
    pending.push(group);
    for (const order of group.runs.keys()) covered.add(order);
  }
  flush();
  return result;
}

/** Kosaraju's algorithm on "comes right before". Where the orders leave a choice, what was seen first comes first. */
function componentsInOrder(count: number, orders: readonly Order[]): Order[] {
  const [next, previous] = [0, 1].map(() => Array.from({ length: count }, () => new Set<number>()));
  for (const order of orders) {
    for (let at = 1; at < order.length; at++) {
      next[order[at - 1]].add(order[at]);
      previous[order[at]].add(order[at - 1]);
    }
  }
  const [seen, placed] = [new Set<number>(), new Set<number>()];
  const finished = [...next.keys()].reverse().flatMap((index) => postOrder(index, next, seen));
  return finished
    .reverse()
    .map((index) => postOrder(index, previous, placed).sort((a, b) => a - b))
    .filter((component) => component.length > 0);
}

function postOrder(first: number, edges: readonly Set<number>[], seen: Set<number>): number[] {
  const finished: number[] = [];
  const stack: { index: number; rest: number[] }[] = [];
  const enter = (index: number): void => {
    if (seen.size < seen.add(index).size) stack.push({ index, rest: [...edges[index]] });
  };
  for (enter(first); stack.length > 0;) {
    const target = stack.at(-1)!.rest.pop();
    if (target === undefined) finished.push(stack.pop()!.index);
    else enter(target);
  }
  return finished;
}
