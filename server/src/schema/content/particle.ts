/** A content model as a tree. What a leaf's term is, and what it matches, is the grammar's own business. */
export type Particle<Term> = Leaf<Term> | Group<Term>;

export interface Occurs {
  readonly min: number;
  /** `Infinity` when unbounded. */
  readonly max: number;
}

export interface Leaf<Term> extends Occurs {
  readonly kind: "leaf";
  readonly term: Term;
}

/** An `all` group is a whole model, and holds only leaves. Anywhere else it is read as a repeated choice. */
export interface Group<Term> extends Occurs {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Particle<Term>[];
}

/** The leaves that can occur, in the order in which they are written. */
export function leavesOf<Term>(particle: Particle<Term>, leaves: Leaf<Term>[] = []): Leaf<Term>[] {
  if (particle.max === 0) return leaves;
  if (particle.kind === "leaf") leaves.push(particle);
  else for (const inner of particle.particles) leavesOf(inner, leaves);
  return leaves;
}

/** The fewest and the most elements that a particle matches: XSD's effective total range. */
export function totalRange<Term>(particle: Particle<Term>): Occurs {
  if (particle.kind === "leaf") return particle;
  const isChoice = particle.kind === "choice";
  let min = isChoice && particle.particles.length > 0 ? Infinity : 0;
  let max = 0;
  for (const inner of particle.particles) {
    const range = totalRange(inner);
    min = isChoice ? Math.min(min, range.min) : min + range.min;
    max = isChoice ? Math.max(max, range.max) : max + range.max;
  }
  return { min: particle.min * min, max: max === 0 || particle.max === 0 ? 0 : particle.max * max };
}
