/**
 * The selectors of all identity constraints in scope, as one automaton that is built as documents reach it. Its states
 * are immutable and shared, so that following thousands of selectors costs one look-up for each element.
 */
import type { IdentityConstraint, NameTest, PathPoint } from "../components";
import type { XsdName } from "../names";

export interface Target {
  readonly constraint: IdentityConstraint;
  /** How many scopes of the same constraint have been opened inside the one that this belongs to. */
  readonly outward: number;
}

interface Item extends Target {
  readonly point: PathPoint;
}

/** The items that begin with `.//`, which hold everywhere below their scope, and the states that share them. */
interface Region {
  readonly deep: readonly Item[];
  readonly states: Map<string, Selection>;
  readonly numbers: Map<PathPoint, number>;
}

export function passes({ uri, local }: NameTest, name: XsdName): boolean {
  return (local === undefined || local === name.local) && (uri === undefined || uri === name.uri);
}

export class Selection {
  /** The constraints that select the element at hand. */
  readonly targets: readonly Target[];
  /** No selector is under way. */
  readonly isIdle: boolean;
  private readonly children = new Map<XsdName, Selection>();
  private readonly scopes = new Map<readonly IdentityConstraint[], Selection>();

  private constructor(
    private readonly region: Region,
    private readonly items: readonly Item[],
  ) {
    const reached = [...region.deep, ...items].filter(({ point }) => !point.step);
    // The paths of a union may reach the same element.
    this.targets = reached.filter(
      (item, index) =>
        reached.findIndex((each) => each.constraint === item.constraint && each.outward === item.outward) === index,
    );
    this.isIdle = region.deep.length === 0 && items.length === 0;
  }

  static initial(): Selection {
    return Selection.of({ deep: [], states: new Map(), numbers: new Map() }, []);
  }

  child(name: XsdName): Selection {
    let next = this.children.get(name);
    if (!next) {
      const moving = [...this.region.deep, ...this.items].filter(
        ({ point: { step } }) => step && passes(step.test, name),
      );
      const items = moving.map((item) => ({ ...item, point: item.point.step!.next }));
      this.children.set(name, (next = Selection.of(this.region, items)));
    }
    return next;
  }

  /** The state at the same element, once the scopes of its own constraints are open. */
  enter(constraints: readonly IdentityConstraint[]): Selection {
    let next = this.scopes.get(constraints);
    if (next) return next;
    const entered = new Set(constraints);
    const shift = (item: Item): Item => (entered.has(item.constraint) ? { ...item, outward: item.outward + 1 } : item);
    const added = constraints.flatMap((constraint) =>
      constraint.selector.map((point) => ({ constraint, point, outward: 0 })),
    );
    const deep = [...this.region.deep.map(shift), ...added.filter(({ point }) => point.isDeep)];
    const region =
      deep.length === this.region.deep.length && deep.every((item, index) => item === this.region.deep[index])
        ? this.region
        : { deep, states: new Map<string, Selection>(), numbers: this.region.numbers };
    next = Selection.of(region, [...this.items.map(shift), ...added.filter(({ point }) => !point.isDeep)]);
    this.scopes.set(constraints, next);
    return next;
  }

  private static of(region: Region, items: readonly Item[]): Selection {
    const { numbers, states } = region;
    for (const { point } of items) if (!numbers.has(point)) numbers.set(point, numbers.size);
    const key = items.map(({ point, outward }) => `${numbers.get(point)}.${outward}`).join();
    let state = states.get(key);
    if (!state) states.set(key, (state = new Selection(region, items)));
    return state;
  }
}
