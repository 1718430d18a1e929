import type { XsdVersion } from "../version";
import type { RegexNode } from "./ast";
import { membershipTest } from "./classes";
import { parseRegex } from "./parser";
import { buildParts, Frontier, type Part, type Thread } from "./positions";

/** The states of one pattern are forgotten when they hold more threads than this, which is a few megabytes. */
const MAX_CACHED_THREADS = 20_000;
const MAX_CACHED_CHARACTERS = 20_000;

const ASCII_LIMIT = 0x80;
const UNKNOWN = -1;

/** An XSD pattern. It matches a whole text, and reads each character once. */
export class Pattern {
  private readonly root: RegexNode;
  /** Built on first use: most patterns of a large schema are never tried. */
  private automaton: Automaton | undefined;

  /** Throws a RegexError. */
  constructor(source: string, version: XsdVersion) {
    this.root = parseRegex(source, version).root;
  }

  matches(text: string): boolean {
    return (this.automaton ??= new Automaton(this.root)).matches(text);
  }
}

interface State {
  readonly threads: readonly Thread[];
  readonly accepts: boolean;
  /** By column; filled in as characters are met. */
  readonly next: (State | undefined)[];
}

/** A deterministic automaton that is built only as far as the texts lead. */
class Automaton {
  private readonly root: Part;
  private readonly tests: ((code: number) => boolean)[];

  /** Characters that belong to the same classes share a column, which says for each class whether they do. */
  private readonly columns: boolean[][] = [];
  private readonly columnsByKey = new Map<string, number>();
  private readonly asciiColumns = new Int32Array(ASCII_LIMIT).fill(UNKNOWN);
  private readonly otherColumns = new Map<number, number>();

  private readonly states = new Map<string, State>();
  private cachedThreads = 0;
  private start: State;

  constructor(node: RegexNode) {
    const { root, classes } = buildParts(node);
    this.root = root;
    this.tests = classes.map(membershipTest);
    this.start = this.startState();
  }

  matches(text: string): boolean {
    const { asciiColumns } = this;
    let state = this.start;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      let column = unit < ASCII_LIMIT ? asciiColumns[unit] : UNKNOWN;
      if (column === UNKNOWN) {
        const code = text.codePointAt(index)!;
        if (code > 0xffff) index++;
        column = this.otherColumns.get(code) ?? this.classify(code);
      }
      state = state.next[column] ?? this.follow(state, column);
    }
    return state.accepts;
  }

  private classify(code: number): number {
    const memberships = this.tests.map((test) => test(code));
    const key = memberships.map(Number).join("");
    const column = this.columnsByKey.get(key) ?? this.columns.push(memberships) - 1;
    this.columnsByKey.set(key, column);
    if (this.otherColumns.size >= MAX_CACHED_CHARACTERS) this.otherColumns.clear();
    if (code < ASCII_LIMIT) this.asciiColumns[code] = column;
    else this.otherColumns.set(code, column);
    return column;
  }

  private follow(state: State, column: number): State {
    if (this.cachedThreads > MAX_CACHED_THREADS) {
      this.states.clear();
      this.cachedThreads = 0;
      this.start = this.startState();
    }
    const frontier = new Frontier();
    for (const thread of state.threads) if (this.columns[column][thread.position.classIndex]) frontier.advance(thread);
    return (state.next[column] = this.stateOf(frontier));
  }

  private startState(): State {
    const frontier = new Frontier();
    frontier.enter(this.root, []);
    frontier.accepts = this.root.matchesEmpty;
    return this.stateOf(frontier);
  }

  private stateOf(frontier: Frontier): State {
    const threads = frontier.threads();
    const key = `${frontier.accepts} ${[...threads.keys()].sort().join(" ")}`;
    let state = this.states.get(key);
    if (!state) {
      this.states.set(key, (state = { threads: [...threads.values()], accepts: frontier.accepts, next: [] }));
      this.cachedThreads += threads.size;
    }
    return state;
  }
}
