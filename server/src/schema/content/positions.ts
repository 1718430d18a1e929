/**
 * Glushkov's positions, with counters in place of unfolded repetitions. Everything is made on first use, so a model
 * costs only what documents reach of it.
 */
import type { Automaton, LeafFilter, Move } from "./automaton";
import type { Leaf, Particle } from "./particle";

/** For each counted particle around a position, outermost first: the fewest and the most rounds still to come. */
type Rounds = readonly number[];

export interface Edge<Term> {
  readonly target: Position<Term>;
  readonly leaf: Leaf<Term>;
  /** How much of the rounds stays. The particles that the rest belong to are left, and must be complete. */
  readonly kept: number;
  /** The counted particle that begins another round. Its rounds are the last that stay. */
  readonly repeats: Position<Term> | undefined;
}

/** A particle in one of the places where it is used. As a place in the content, it is the end of a round of it. */
export class Position<Term> {
  readonly min: number;
  readonly max: number;
  readonly isCounted: boolean;
  /** The rounds still to come in the first round of this particle and of all around it. */
  readonly firstRounds: Rounds;
  private inner: Position<Term>[] | undefined;
  private following: { readonly edges: readonly Edge<Term>[]; readonly isLast: boolean } | undefined;
  private bySymbol: Map<number, Edge<Term>[]> | undefined;

  constructor(
    readonly particle: Particle<Term>,
    private readonly parent: Position<Term> | undefined,
    private readonly index: number,
    readonly id: number,
    private readonly ids: { next: number },
  ) {
    // Rounds that match nothing make up any minimum.
    this.min = isNullable(particle) ? 0 : particle.min;
    this.max = particle.kind === "all" ? Infinity : particle.max;
    this.isCounted = this.max > 1 && (this.min > 1 || this.max < Infinity);
    const around = parent?.firstRounds ?? [];
    this.firstRounds = this.isCounted ? [...around, Math.max(this.min - 1, 0), this.max - 1] : around;
  }

  get children(): readonly Position<Term>[] {
    const particles = this.particle.kind === "leaf" ? [] : this.particle.particles;
    return (this.inner ??= particles.map(
      (inner, index) => new Position(inner, this, index, this.ids.next++, this.ids),
    ));
  }

  /** The outermost position with the same future, so that `(a | b)*` has one state after `a` and after `b`. */
  get representative(): Position<Term> {
    const { parent } = this;
    if (!parent || this.max > 1) return this;
    const isLast = parent.particle.kind !== "sequence" || this.index === parent.children.length - 1;
    return isLast ? parent.representative : this;
  }

  get edges(): readonly Edge<Term>[] {
    return this.future().edges;
  }

  /** Whether the content may end here, counts aside. */
  get isLast(): boolean {
    return this.future().isLast;
  }

  edgesFor(filter: LeafFilter<Term>): readonly Edge<Term>[] {
    this.bySymbol ??= new Map();
    let edges = this.bySymbol.get(filter.symbol);
    if (!edges) this.bySymbol.set(filter.symbol, (edges = this.edges.filter((edge) => filter.matches(edge.leaf))));
    return edges;
  }

  private future(): NonNullable<Position<Term>["following"]> {
    if (this.following) return this.following;
    const edges: Edge<Term>[] = [];
    return (this.following = { edges, isLast: this.addFollowing(edges) });
  }

  private addFollowing(edges: Edge<Term>[]): boolean {
    if (this.max > 1) this.addFirst(edges, this.firstRounds.length, this.isCounted ? this : undefined);
    const { parent } = this;
    if (!parent) return true;
    if (parent.particle.kind === "sequence" && !parent.addFirstFrom(this.index + 1, edges, parent.firstRounds.length)) {
      return false;
    }
    return parent.addFollowing(edges);
  }

  private addFirst(edges: Edge<Term>[], kept: number, repeats: Position<Term> | undefined): void {
    const { particle } = this;
    if (particle.max === 0) return;
    if (particle.kind === "leaf") edges.push({ target: this, leaf: particle, kept, repeats });
    else if (particle.kind === "sequence") this.addFirstFrom(0, edges, kept, repeats);
    else for (const child of this.children) child.addFirst(edges, kept, repeats);
  }

  /** Adds the leaves that can begin the rest of a sequence, and says whether that rest can be empty. */
  private addFirstFrom(index: number, edges: Edge<Term>[], kept: number, repeats?: Position<Term>): boolean {
    for (const child of this.children.slice(index)) {
      child.addFirst(edges, kept, repeats);
      if (child.min > 0) return false;
    }
    return true;
  }
}

function isNullable<Term>(particle: Particle<Term>): boolean {
  if (particle.min === 0) return true;
  if (particle.kind === "leaf") return false;
  return particle.kind === "choice" ? particle.particles.some(isNullable) : particle.particles.every(isNullable);
}

export interface Progress<Term> {
  readonly position: Position<Term>;
  readonly rounds: Rounds;
}

export class PositionAutomaton<Term> implements Automaton<Term, Progress<Term>> {
  readonly start: Progress<Term>;

  constructor(particle: Particle<Term>) {
    // The start is the end of an empty particle that stands before the model.
    const nothing: Particle<Term> = { kind: "sequence", min: 1, max: 1, particles: [] };
    const root = new Position({ ...nothing, particles: [nothing, particle] }, undefined, 0, 0, { next: 1 });
    this.start = { position: root.children[0], rounds: [] };
  }

  moves(from: Progress<Term>, filter?: LeafFilter<Term>): Move<Term, Progress<Term>>[] {
    const moves: Move<Term, Progress<Term>>[] = [];
    for (const edge of filter ? from.position.edgesFor(filter) : from.position.edges) {
      const to = follow(from, edge);
      if (to) moves.push({ leaf: edge.leaf, to });
    }
    return moves;
  }

  isFinal({ position, rounds }: Progress<Term>): boolean {
    return position.isLast && areComplete(rounds, 0);
  }

  simplify(configurations: Progress<Term>[]): Progress<Term>[] {
    const kept: Progress<Term>[] = [];
    for (let next of configurations) {
      for (let index = 0; index < kept.length; index++) {
        const rounds = kept[index].position === next.position ? unite(kept[index].rounds, next.rounds) : undefined;
        if (!rounds) continue;
        next = { position: next.position, rounds };
        kept.splice(index, 1);
        index = -1;
      }
      kept.push(next);
    }
    return kept;
  }

  isCounting({ rounds }: Progress<Term>): boolean {
    return rounds.length > 0;
  }

  key({ position, rounds }: Progress<Term>): string {
    return `${position.id}:${rounds.join()}`;
  }
}

/** Where an edge leads, if the counts allow it. */
export function follow<Term>({ rounds }: Progress<Term>, edge: Edge<Term>): Progress<Term> | undefined {
  const { kept, repeats, target } = edge;
  if (!areComplete(rounds, kept) || (repeats && rounds[kept - 1] === 0)) return undefined;
  const next = target.firstRounds.slice();
  for (let index = 0; index < kept; index++) next[index] = rounds[index];
  if (repeats) {
    next[kept - 2] = Math.max(next[kept - 2] - 1, 0);
    next[kept - 1]--;
  }
  return { position: target.representative, rounds: next };
}

function areComplete(rounds: Rounds, from: number): boolean {
  for (let index = from; index < rounds.length; index += 2) if (rounds[index] > 0) return false;
  return true;
}

/**
 * Rounds that allow exactly what either does: when one holds the other, or they differ in one range and the two
 * touch. This keeps `(a{1,1000}){1,1000}` at a few configurations, whichever way the elements are counted.
 */
function unite(left: Rounds, right: Rounds): Rounds | undefined {
  let leftHolds = true;
  let rightHolds = true;
  let differences = 0;
  let at = 0;
  for (let index = 0; index < left.length; index += 2) {
    const fewest = left[index] - right[index];
    const most = left[index + 1] - right[index + 1];
    if (fewest === 0 && left[index + 1] === right[index + 1]) continue;
    if (fewest > 0 || most < 0) leftHolds = false;
    if (fewest < 0 || most > 0) rightHolds = false;
    differences++;
    at = index;
  }
  if (leftHolds || rightHolds) return leftHolds ? left : right;
  if (differences > 1 || left[at] > right[at + 1] + 1 || right[at] > left[at + 1] + 1) return undefined;
  return left.toSpliced(at, 2, Math.min(left[at], right[at]), Math.max(left[at + 1], right[at + 1]));
}
