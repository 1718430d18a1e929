/** Tries another sequence of children in place of those around one that is not allowed. */
import { type MatcherState, TextRule } from "../../../schema/grammar";
import type { Child, Position } from "./model";

/** How many siblings on either side take part, so that a trial costs the same in any parent. */
const RADIUS = 200;

export class Trial {
  /** The siblings that take part. They start after the last earlier fault. */
  readonly children: readonly Child[];
  /** Of the element in question, in `children`. */
  readonly index: number;
  readonly allowsText: boolean;
  private readonly start: MatcherState;
  private readonly reachesEnd: boolean;
  /** How many of `children`, and of the parent's end, came after the next fault. */
  private readonly excused: number;

  constructor({ siblings, index }: Position) {
    const { children, diagnoses, states } = siblings;
    let from = index;
    while (from > Math.max(index - RADIUS, 0) && !diagnoses.has(from - 1)) from--;
    const to = Math.min(index + RADIUS, children.length);
    let fault = index + 1;
    while (fault < to && !diagnoses.has(fault)) fault++;
    this.children = children.slice(from, to);
    this.index = index - from;
    this.allowsText = siblings.open.text >= TextRule.Any;
    this.start = states[from];
    this.reachesEnd = to === children.length;
    this.excused = fault < to ? to - fault + 1 : this.reachesEnd && !states[to].canEnd ? 1 : 0;
  }

  /** How many of the children, and of the parent's end, the grammar does not get to. Nothing if that is a new fault. */
  shortfall(children: readonly Child[], start = this.start): number | undefined {
    let state = start;
    let taken = 0;
    for (const { symbol, name } of children) {
      const step = state.child(symbol, name);
      if (!step) break;
      state = step.next;
      taken++;
    }
    const isWhole = taken === children.length && (state.canEnd || !this.reachesEnd);
    const shortfall = isWhole ? 0 : children.length - taken + 1;
    return shortfall <= this.excused ? shortfall : undefined;
  }

  /** Whether these children in place of the element in question bring no new fault. */
  allowsInstead(children: readonly Child[]): boolean {
    return (
      this.shortfall(this.children.slice(0, this.index).concat(children, this.children.slice(this.index + 1))) !==
      undefined
    );
  }

  /** Whether the children after the one in question would bring no new fault, if it led to `state`. */
  goesOnFrom(state: MatcherState): boolean {
    return this.shortfall(this.children.slice(this.index + 1), state) !== undefined;
  }
}
