import type { Place } from "../../syntax/problem";
import type { KeyConstraint } from "../grammar";
import type { KeyFacts } from "./keys";

const OPEN = -1;
const CLOSE = -2;
const EXCUSE = -3;

interface Fact {
  /** One of the three above, or for a key the `outward` of its scope. */
  readonly action: number;
  readonly constraint: KeyConstraint | undefined;
  readonly key: string;
  readonly start: number;
  readonly length: number;
  readonly file: Place["file"];
}

/** Records what a part of a document says about keys, with offsets that count from `origin`. */
export class KeyLog implements KeyFacts {
  /** It has a key that is placed before `origin`. */
  reachesBack = false;
  private facts: Fact[] = [];

  constructor(private readonly origin: number) {}

  /** Whether two runs of logs say the same, places aside. */
  static areAlike(some: readonly KeyLog[], others: readonly KeyLog[]): boolean {
    const [a, b] = [some, others].map((logs) => logs.flatMap(({ facts }) => facts));
    const isAlike = ({ action, constraint, key }: Fact, index: number): boolean =>
      action === b[index].action && constraint === b[index].constraint && key === b[index].key;
    return a.length === b.length && a.every(isAlike);
  }

  openScope(constraint: KeyConstraint): void {
    this.note(OPEN, constraint, "");
  }

  closeScope(constraint: KeyConstraint): void {
    this.note(CLOSE, constraint, "");
  }

  excuse(value: string): void {
    this.note(EXCUSE, undefined, value);
  }

  add(constraint: KeyConstraint, key: string, { start, end, file }: Place, outward = 0): void {
    this.reachesBack ||= !file && start < this.origin;
    this.facts.push({
      action: outward,
      constraint,
      key,
      start: file ? start : start - this.origin,
      length: end - start,
      file,
    });
  }

  /** Both logs as one, fit only to be compared. */
  followedBy(other: KeyLog): KeyLog {
    for (const fact of other.facts) this.facts.push(fact);
    return this;
  }

  replay(sink: KeyFacts, origin: number): void {
    for (const { action, constraint, key, start, length, file } of this.facts) {
      if (action === OPEN) sink.openScope(constraint!);
      else if (action === CLOSE) sink.closeScope(constraint!);
      else if (action === EXCUSE) sink.excuse(key);
      else if (file) sink.add(constraint!, key, { start, end: start + length, file } as Place, action);
      else sink.add(constraint!, key, { start: origin + start, end: origin + start + length }, action);
    }
  }

  private note(action: number, constraint: KeyConstraint | undefined, key: string): void {
    this.facts.push({ action, constraint, key, start: 0, length: 0, file: undefined });
  }
}
