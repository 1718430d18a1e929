import type { Place } from "../../syntax/problem";
import { firstSlot, hashText } from "../../syntax/text/hashing";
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
  readonly hash: number;
  readonly start: number;
  readonly length: number;
  readonly file: Place["file"];
}

const HASHES = 1 << 16;

function hashOf(key: string): number {
  return firstSlot(hashText(key), HASHES - 1);
}

/** A few keys among many. What is found about a key depends on no other, so these can be judged alone. */
export class KeyFilter {
  private readonly hashes = new Uint8Array(HASHES);

  constructor(private readonly keys: ReadonlySet<string>) {
    for (const key of keys) this.hashes[hashOf(key)] = 1;
  }

  takes(fact: Fact): boolean {
    return fact.action < 0 || (this.hashes[fact.hash] === 1 && this.keys.has(fact.key));
  }
}

/** Records what a part of a document says about keys, with offsets that count from `origin`. */
export class KeyLog implements KeyFacts {
  /** It has a key that is placed before `origin`. */
  reachesBack = false;
  private facts: Fact[] = [];

  constructor(private readonly origin: number) {}

  /**
   * Adds the keys about which two runs of logs differ, places aside, to `changed`.
   * Returns false if the difference puts other keys into other scopes too.
   */
  static noteChanges(old: readonly KeyLog[], fresh: readonly KeyLog[], changed: Set<string>): boolean {
    const [a, b] = [old, fresh].map((logs) => logs.flatMap(({ facts }) => facts));
    while (a.length > 0 && b.length > 0 && areAlike(a[a.length - 1], b[b.length - 1])) {
      a.pop();
      b.pop();
    }
    let same = 0;
    while (same < a.length && same < b.length && areAlike(a[same], b[same])) same++;
    const differing = [a.slice(same), b.slice(same)];
    for (const { action, key } of differing.flat()) if (action >= 0) changed.add(key);
    return differing.every(hasWholeScopes);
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
      hash: hashOf(key),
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

  replay(sink: KeyFacts, origin: number, only?: KeyFilter): void {
    for (const fact of this.facts) {
      if (only && !only.takes(fact)) continue;
      const { action, constraint, key, start, length, file } = fact;
      if (action === OPEN) sink.openScope(constraint!);
      else if (action === CLOSE) sink.closeScope(constraint!);
      else if (action === EXCUSE) sink.excuse(key);
      else if (file) sink.add(constraint!, key, { start, end: start + length, file } as Place, action);
      else sink.add(constraint!, key, { start: origin + start, end: origin + start + length }, action);
    }
  }

  private note(action: number, constraint: KeyConstraint | undefined, key: string): void {
    this.facts.push({ action, constraint, key, hash: 0, start: 0, length: 0, file: undefined });
  }
}

function areAlike(a: Fact, b: Fact): boolean {
  return a.action === b.action && a.constraint === b.constraint && a.key === b.key;
}

/** Whether these facts close the scopes that they open, and no other. */
function hasWholeScopes(facts: readonly Fact[]): boolean {
  let depth = 0;
  for (const { action } of facts) {
    if (action === OPEN) depth++;
    else if (action === CLOSE && --depth < 0) return false;
  }
  return depth === 0;
}
