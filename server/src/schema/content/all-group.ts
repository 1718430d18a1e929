import type { Automaton, LeafFilter, Move } from "./automaton";
import { type Group, type Leaf, leavesOf } from "./particle";

/** How often each member has been seen. */
type Counts = readonly number[];

/** Members in any order, each within its own bounds. */
export class AllGroupAutomaton<Term> implements Automaton<Term, Counts> {
  readonly start: Counts;
  private readonly members: readonly Leaf<Term>[];
  private readonly isOptional: boolean;
  private readonly bySymbol = new Map<number, readonly number[]>();

  constructor(group: Group<Term>) {
    this.members = leavesOf(group);
    this.isOptional = group.min === 0;
    this.start = this.members.map(() => 0);
  }

  moves(from: Counts, filter?: LeafFilter<Term>): Move<Term, Counts>[] {
    const moves: Move<Term, Counts>[] = [];
    for (const index of filter ? this.membersFor(filter) : this.members.keys()) {
      const leaf = this.members[index];
      if (from[index] === leaf.max) continue;
      // Past its minimum, the count of an unbounded member no longer matters.
      const isSettled = leaf.max === Infinity && from[index] >= Math.max(leaf.min, 1);
      moves.push({ leaf, to: isSettled ? from : from.with(index, from[index] + 1) });
    }
    return moves;
  }

  isFinal(counts: Counts): boolean {
    if (this.isOptional && counts === this.start) return true;
    return this.members.every((member, index) => counts[index] >= member.min);
  }

  /** Members that compete are a fault of the schema. The first takes the element, or configurations would multiply. */
  simplify(configurations: Counts[]): Counts[] {
    return configurations.slice(0, 1);
  }

  isCounting(): boolean {
    return true;
  }

  key(counts: Counts): string {
    return counts.join();
  }

  private membersFor(filter: LeafFilter<Term>): readonly number[] {
    let indexes = this.bySymbol.get(filter.symbol);
    if (!indexes) {
      indexes = [...this.members.keys()].filter((index) => filter.matches(this.members[index]));
      this.bySymbol.set(filter.symbol, indexes);
    }
    return indexes;
  }
}
