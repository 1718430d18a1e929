/**
 * After an element that is not allowed, validation follows each likely reading at once: the element is extra, stands
 * for another, or comes after some that are missing or late. What follows is an error only if no reading allows it.
 */
import { nearMiss } from "../../datatypes/nearest";
import type { Name } from "../../syntax/names";
import type { DeclaredName, ElementRule, Expected, MatcherState, Step } from "../grammar";
import { routeToChild, routeToEnd } from "./search";

export type Diagnosis =
  | { readonly kind: "misspelt" | "namespace"; readonly meant: DeclaredName }
  | { readonly kind: "unwrapped"; readonly wrapper: DeclaredName }
  | { readonly kind: "early"; readonly missing: readonly Expected[] }
  | { readonly kind: "late" | "unknown" };

export interface Recovery {
  readonly diagnosis: Diagnosis;
  /** For the element's own content, if it can be told. */
  readonly rule?: ElementRule;
  readonly next: MatcherState;
}

interface Child {
  readonly symbol: number;
  readonly name: Name;
}

interface Reading {
  readonly state: MatcherState;
  /** An element that came too early, and so need not come again. */
  readonly early?: Child;
  /** States that were passed over: what they allow may come late. */
  readonly skipped?: readonly MatcherState[];
}

const MOST_READINGS = 16;
/** Among more choices, one that could hold a stray element is a coincidence. */
const MOST_WRAPPERS = 40;
/** For how many more children an element may be out of order. Then the states of a sound document return. */
const PATIENCE = 24;

export function localName(declared: DeclaredName, name: Name): string {
  return declared.uri === undefined ? name.qualified : name.local;
}

/** `start` is the state before the parent's first child. */
export function recover(current: MatcherState, start: MatcherState, child: Child, isRoot = false): Recovery {
  const { symbol, name } = child;
  const state = likeliest(current);
  const stay = current instanceof Uncertain ? current.readings : [{ state }];
  const early = routeToChild(state, symbol, name);
  const late = early ? undefined : routeToChild(start, symbol, name);
  if (early) {
    const step = early.end.child(symbol, name)!;
    const skipped = [state, ...early.path.slice(0, -1).map(({ next }) => next)];
    const replaced = early.firsts.map(({ next }) => ({ state: next }));
    const next = uncertain([{ state: step.next, skipped }, { state, early: child }, ...stay, ...replaced], PATIENCE);
    return { diagnosis: { kind: "early", missing: early.firsts }, rule: step.rule, next };
  }
  const expected = state.expected();
  const meant = late ? undefined : meantStep(expected, name);
  const isNamespace = meant !== undefined && meant.name.local === localName(meant.name, name);
  const wrapped = late || isNamespace || isRoot ? undefined : inWrapper(meant ? [meant] : expected, child);
  if (wrapped) {
    const { wrapper, step } = wrapped;
    const next = new Unwrapped(step.next, uncertain([{ state: wrapper.next }, ...stay], PATIENCE));
    return { diagnosis: { kind: "unwrapped", wrapper: wrapper.name }, rule: step.rule, next };
  }
  if (meant) {
    const diagnosis = { kind: isNamespace ? "namespace" : "misspelt", meant: meant.name } as const;
    const others = expected.map(({ next }) => ({ state: next }));
    const next = uncertain([{ state: meant.next }, ...stay, ...(isNamespace ? [] : others)], PATIENCE);
    return { diagnosis, rule: isNamespace ? undefined : meant.rule, next };
  }
  const next = uncertain([...stay, ...expected.map((step) => ({ state: step.next }))], PATIENCE);
  return { diagnosis: { kind: late ? "late" : "unknown" }, rule: late?.end.child(symbol, name)?.rule, next };
}

/** Text that is not allowed is extra, or stands where an element that is needed should be around it. */
export function recoverFromText(state: MatcherState): MatcherState {
  if (state.canEnd) return state;
  const stay = state instanceof Uncertain ? state.readings : [{ state }];
  const replaced = routeToEnd(likeliest(state))?.firsts ?? [];
  return uncertain([...stay, ...replaced.map(({ next }) => ({ state: next }))], PATIENCE);
}

/** The state to speak of in a message. */
export function likeliest(state: MatcherState): MatcherState {
  if (state instanceof Unwrapped) return likeliest(state.outer);
  return state instanceof Uncertain ? state.readings[0].state : state;
}

function meantStep(expected: readonly Expected[], name: Name): (Step & { name: DeclaredName }) | undefined {
  const named = expected.filter((step) => step.name !== undefined);
  if (named.length === 0) return undefined;
  const written = localName(named[0].name, name);
  const locals = named.map((step) => step.name.local);
  const local = locals.includes(written) ? written : nearMiss(written, locals);
  return named.find((step) => step.name.local === local);
}

/** The one expected element that could start with this child. */
function inWrapper(
  expected: readonly Expected[],
  { symbol, name }: Child,
): { wrapper: Step & { name: DeclaredName }; step: Step } | undefined {
  if (expected.length > MOST_WRAPPERS) return undefined;
  const found = expected.flatMap((wrapper) => {
    const content = wrapper.name && wrapper.rule.describe?.(wrapper.name)?.content;
    const step = content?.child(symbol, name);
    const isNamed =
      step && content!.expected().some((inner) => inner.name && inner.name.local === localName(inner.name, name));
    return isNamed && wrapper.name ? [{ wrapper, step }] : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

/** Takes the further children of a wrapper that is missing, and then what may follow it. */
class Unwrapped implements MatcherState {
  constructor(
    private readonly inner: MatcherState,
    readonly outer: MatcherState,
  ) {}

  get canEnd(): boolean {
    return this.outer.canEnd;
  }

  child(symbol: number, name: Name): Step | undefined {
    const outer = this.outer.child(symbol, name);
    const inner = outer ? undefined : this.inner.child(symbol, name);
    return inner ? { rule: inner.rule, next: new Unwrapped(inner.next, this.outer) } : outer;
  }

  expected(): readonly Expected[] {
    return this.outer.expected();
  }

  equals(other: MatcherState): boolean {
    return other instanceof Unwrapped && this.inner.equals(other.inner) && this.outer.equals(other.outer);
  }
}

function uncertain(all: readonly Reading[], patience: number): MatcherState {
  const readings: Reading[] = [];
  for (const reading of all) {
    const kept = patience > 0 ? reading : { state: reading.state };
    const isKnown = readings.some((other) => other.state.equals(kept.state) && (isPlain(kept) || same(other, kept)));
    if (!isKnown && readings.length < MOST_READINGS) readings.push(kept);
  }
  if (readings.length === 1 && isPlain(readings[0])) return readings[0].state;
  return new Uncertain(readings, readings.every(isPlain) ? 0 : patience);
}

function isPlain({ early, skipped }: Reading): boolean {
  return !early && !skipped;
}

function same(a: Reading, b: Reading): boolean {
  return (
    a.state.equals(b.state) &&
    a.early?.symbol === b.early?.symbol &&
    a.skipped?.length === b.skipped?.length &&
    (a.skipped ?? []).every((state, index) => state.equals(b.skipped![index]))
  );
}

function afterEarly({ state, early }: Reading): MatcherState | undefined {
  return early && state.child(early.symbol, early.name)?.next;
}

class Uncertain implements MatcherState {
  constructor(
    readonly readings: readonly Reading[],
    private readonly patience: number,
  ) {}

  get canEnd(): boolean {
    return this.readings.some((reading) => reading.state.canEnd || afterEarly(reading)?.canEnd);
  }

  child(symbol: number, name: Name): Step | undefined {
    let rule: ElementRule | undefined;
    const readings: Reading[] = [];
    const take = (step: Step | undefined, reading: (next: MatcherState) => Reading): void => {
      if (!step) return;
      rule ??= step.rule;
      readings.push(reading(step.next));
    };
    for (const reading of this.readings) {
      take(reading.state.child(symbol, name), (state) => ({ ...reading, state }));
      take(afterEarly(reading)?.child(symbol, name), (state) => ({ state }));
    }
    for (const { state, skipped = [] } of readings.length > 0 ? [] : this.readings) {
      const passed = skipped.find((earlier) => earlier.child(symbol, name));
      const rest = skipped.filter((earlier) => earlier !== passed);
      take(passed?.child(symbol, name), () => (rest.length > 0 ? { state, skipped: rest } : { state }));
    }
    return rule && { rule, next: uncertain(readings, this.patience - 1) };
  }

  afterText(): MatcherState | undefined {
    const past = (state: MatcherState | undefined): MatcherState | undefined =>
      state?.afterText ? state.afterText() : state;
    const readings = this.readings.flatMap((reading): Reading[] => {
      const [state, overtaken] = [past(reading.state), past(afterEarly(reading))];
      return [...(state ? [{ ...reading, state }] : []), ...(overtaken ? [{ state: overtaken }] : [])];
    });
    return readings.length > 0 ? uncertain(readings, this.patience) : undefined;
  }

  afterChild(end: MatcherState): MatcherState {
    const readings = this.readings.map((reading) => ({
      ...reading,
      state: reading.state.afterChild?.(end) ?? reading.state,
    }));
    return uncertain(readings, this.patience);
  }

  expected(): readonly Expected[] {
    return this.readings[0].state.expected();
  }

  equals(other: MatcherState): boolean {
    return (
      other instanceof Uncertain &&
      other.patience === this.patience &&
      other.readings.length === this.readings.length &&
      this.readings.every((reading, index) => same(reading, other.readings[index]))
    );
  }
}
