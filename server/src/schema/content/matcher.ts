/** Turns a content model into matcher states. States and their transitions are made as documents reach them. */
import type { DeclaredName, ElementRule, Expected, MatcherState, Step } from "../grammar";
import { AllGroupAutomaton } from "./all-group";
import type { Automaton, Move } from "./automaton";
import type { Particle } from "./particle";
import { PositionAutomaton } from "./positions";

/** An element by its name, or a wildcard in words. */
export type Offer = { readonly rule: ElementRule } & (
  { readonly name: DeclaredName } | { readonly name?: undefined; readonly words: string }
);

/** What a grammar's terms mean. */
export interface Terms<Term> {
  /** The rule for an element that the term matches. The symbol must say all that matters of the element's name. */
  match(term: Term, symbol: number): ElementRule | undefined;
  offers(term: Term): readonly Offer[];
  /** A wildcard takes only those elements that no other term takes. */
  isWildcard?(term: Term): boolean;
}

/** Takes the elements that the model has no place for: anywhere, or only once the model is complete. */
export interface OpenContent<Term> {
  readonly mode: "interleave" | "suffix";
  readonly term: Term;
}

export interface ContentStep<Term> extends Step {
  readonly term: Term;
  readonly next: ContentState<Term>;
}

export interface ContentState<Term> extends MatcherState {
  child(symbol: number): ContentStep<Term> | undefined;
  /** Equal for the equal states of one model. */
  readonly key: string;
}

/** The state before the first child. */
export function compileContent<Term>(
  particle: Particle<Term>,
  terms: Terms<Term>,
  open?: OpenContent<Term>,
): ContentState<Term> {
  return particle.kind === "all"
    ? new Model(new AllGroupAutomaton(particle), terms, open).start
    : new Model(new PositionAutomaton(particle), terms, open).start;
}

/** How many states a model remembers. Later ones work alike, but are made anew each time and then dropped. */
const REMEMBERED_PLAIN_STATES = 4096;
const REMEMBERED_COUNTING_STATES = 1024;

class Model<Term, Configuration> {
  readonly start: State<Term, Configuration>;
  private readonly plain = new Map<string, State<Term, Configuration>>();
  private readonly counting = new Map<string, State<Term, Configuration>>();

  constructor(
    readonly automaton: Automaton<Term, Configuration>,
    readonly terms: Terms<Term>,
    readonly open: OpenContent<Term> | undefined,
  ) {
    this.start = this.stateOf([automaton.start]);
  }

  stateOf(reached: Configuration[]): State<Term, Configuration> {
    const configurations = reached.length > 1 ? this.automaton.simplify(reached) : reached;
    const isCounting = configurations.some((configuration) => this.automaton.isCounting(configuration));
    const known = isCounting ? this.counting : this.plain;
    const state = new State(this, configurations);
    if (known.size >= (isCounting ? REMEMBERED_COUNTING_STATES : REMEMBERED_PLAIN_STATES)) return state;
    const same = known.get(state.key);
    if (same) return same;
    known.set(state.key, state);
    state.steps = new Map();
    return state;
  }
}

type OwnStep<Term, Configuration> = ContentStep<Term> & { readonly next: State<Term, Configuration> };

/** With no configuration, the state is in the suffix of open content. */
class State<Term, Configuration> implements ContentState<Term> {
  readonly canEnd: boolean;
  /** Only a remembered state has them, and they lead only to remembered states. Null marks a refusal. */
  steps: Map<number, ContentStep<Term> | null> | undefined;
  private lastSymbol = -1;
  private lastStep: ContentStep<Term> | undefined;
  private knownKey: string | undefined;
  private knownExpected: readonly Expected[] | undefined;

  constructor(
    private readonly model: Model<Term, Configuration>,
    private readonly configurations: readonly Configuration[],
  ) {
    this.canEnd = configurations.length === 0 || configurations.some((each) => model.automaton.isFinal(each));
  }

  get key(): string {
    return (this.knownKey ??= this.configurations
      .map((configuration) => this.model.automaton.key(configuration))
      .sort()
      .join(" "));
  }

  child(symbol: number): ContentStep<Term> | undefined {
    if (symbol === this.lastSymbol) return this.lastStep;
    const known = this.steps?.get(symbol);
    if (known !== undefined) {
      this.lastSymbol = symbol;
      return (this.lastStep = known ?? undefined);
    }
    const step = this.modelStep(symbol) ?? this.openStep(symbol);
    if (!step || step.next.steps) this.steps?.set(symbol, step ?? null);
    return step;
  }

  expected(): readonly Expected[] {
    return (this.knownExpected ??= this.listExpected());
  }

  equals(other: MatcherState): boolean {
    return this === other || (other instanceof State && other.model === this.model && other.key === this.key);
  }

  private modelStep(symbol: number): OwnStep<Term, Configuration> | undefined {
    const { automaton, terms } = this.model;
    const filter = { symbol, matches: ({ term }: { term: Term }) => terms.match(term, symbol) !== undefined };
    let moves: Move<Term, Configuration>[] = [];
    for (const from of this.configurations) for (const move of automaton.moves(from, filter)) moves.push(move);
    if (moves.length === 0) return undefined;
    if (moves.length > 1) {
      const named = moves.filter(({ leaf }) => !terms.isWildcard?.(leaf.term));
      if (named.length > 0) moves = named;
    }
    const { term } = moves[0].leaf;
    return { term, rule: terms.match(term, symbol)!, next: this.model.stateOf(moves.map(({ to }) => to)) };
  }

  private openStep(symbol: number): OwnStep<Term, Configuration> | undefined {
    const { open, terms } = this.model;
    const rule = open && terms.match(open.term, symbol);
    const next = rule && this.afterOpenContent();
    return next && { term: open.term, rule, next };
  }

  private afterOpenContent(): State<Term, Configuration> | undefined {
    if (this.model.open?.mode === "interleave") return this;
    return this.model.open && this.canEnd ? this.model.stateOf([]) : undefined;
  }

  private listExpected(): Expected[] {
    const { automaton, terms, open } = this.model;
    const offered = new Map<string, { offer: Offer; reached: Configuration[] }>();
    for (const { leaf, to } of this.configurations.flatMap((from) => automaton.moves(from))) {
      for (const offer of terms.offers(leaf.term)) {
        const key = offer.name ? `{${offer.name.uri}}${offer.name.local}` : offer.words;
        if (!offered.get(key)?.reached.push(to)) offered.set(key, { offer, reached: [to] });
      }
    }
    const expected = [...offered.values()].map(({ offer, reached }) => ({
      ...offer,
      next: this.model.stateOf(reached),
    }));
    const next = this.afterOpenContent();
    if (open && next) expected.push(...terms.offers(open.term).map((offer) => ({ ...offer, next })));
    return expected;
  }
}
