import type { Leaf } from "./particle";

/** The way from one configuration to the next, over an element that the leaf matches. */
export interface Move<Term, Configuration> {
  readonly leaf: Leaf<Term>;
  readonly to: Configuration;
}

/** Says which leaves match one name. Answers may be remembered by the symbol. */
export interface LeafFilter<Term> {
  readonly symbol: number;
  matches(leaf: Leaf<Term>): boolean;
}

/** A content model as a machine that may be in several configurations at once. Configurations are immutable. */
export interface Automaton<Term, Configuration> {
  readonly start: Configuration;
  /** The moves that are open, in the model's order: all of them, or those for one name. */
  moves(from: Configuration, filter?: LeafFilter<Term>): Move<Term, Configuration>[];
  isFinal(configuration: Configuration): boolean;
  /** Fewer configurations that allow the same. */
  simplify(configurations: Configuration[]): Configuration[];
  /** Whether it holds counts, of which there may be too many to remember. */
  isCounting(configuration: Configuration): boolean;
  key(configuration: Configuration): string;
}
