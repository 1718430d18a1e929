import type { Place, Problem, ProblemSource } from "../../syntax/problem";
import type { KeyConstraint, KeySink } from "../grammar";
import { toProblem } from "./findings";
import { KeyPlaces, type KeySet, pack, type PackedPlace, unpack } from "./key-places";

/** What validation tells the tables of keys. */
export interface KeyFacts extends KeySink {
  /** A value in a part of the document that could not be understood, and that may have been meant as a key. */
  excuse(value: string): void;
}

class Scope {
  readonly own = new KeyPlaces();
  /** For references: those whose key had not been seen when they were. */
  readonly waiting: [key: string, place: PackedPlace][] = [];
  /** For references: the keys that scopes within this one have passed up. */
  readonly visible: KeySet[] = [];
  /** Keys passed up from the scopes of the same constraint within this one. */
  readonly inherited: KeySet[] = [];
}

/** Finds duplicate keys and dangling references. Its memory grows with the keys, and with references that point forward. */
export class KeyTables implements KeyFacts {
  readonly duplicates: Problem[] = [];
  /** Every key that is defined twice or referred to in vain, excused or not. */
  readonly faultyKeys = new Set<string>();
  private readonly dangling: [KeyConstraint, string, PackedPlace][] = [];
  private readonly reported = new Set<string>();
  private readonly excused = new Set<string>();
  private readonly open = new Map<KeyConstraint, Scope[]>();
  /** The scopes of the constraints that span the document. */
  private readonly global = new Map<KeyConstraint, Scope>();

  constructor(private readonly source: ProblemSource) {}

  openScope(constraint: KeyConstraint): void {
    const scopes = this.open.get(constraint);
    if (scopes) scopes.push(new Scope());
    else this.open.set(constraint, [new Scope()]);
  }

  closeScope(constraint: KeyConstraint): void {
    const scopes = this.open.get(constraint)!;
    const scope = scopes.pop()!;
    const outer = scopes.at(-1);
    if (constraint.refers) {
      const keys = merged(scope.visible);
      this.resolve(constraint, scope, keys);
      outer?.visible.push(keys);
      return;
    }
    let table: KeySet = scope.own;
    if (scope.inherited.length > 0) table = new Set([...merged(scope.inherited).keys(), ...scope.own.keys()]);
    outer?.inherited.push(table);
    for (const [other, others] of this.open) {
      const user = other.refers === constraint ? others.at(-1) : undefined;
      if (!user) continue;
      // The tables of the scopes within this one are part of its own.
      const inner = new Set(scope.inherited);
      while (inner.has(user.visible.at(-1)!)) user.visible.pop();
      user.visible.push(table);
    }
  }

  add(constraint: KeyConstraint, key: string, place: Place, outward = 0): void {
    const scope = this.open.get(constraint)?.at(-1 - outward) ?? this.globalScope(constraint);
    if (constraint.refers) {
      const { refers, sharesScopes } = constraint;
      const keys = sharesScopes ? this.open.get(refers)?.at(-1 - outward) : this.global.get(refers);
      if (!keys?.own.has(key)) scope.waiting.push([key, pack(place)]);
      return;
    }
    const first = scope.own.add(key, pack(place));
    if (first !== undefined) {
      this.faultyKeys.add(key);
      if (!this.isFirstAt(place, key)) return;
      const fault = constraint.fault(key);
      const related = [{ ...unpack(first), message: "It is first used here." }, ...(fault.related ?? [])];
      this.duplicates.push(toProblem(this.source, place, { ...fault, related }));
    }
  }

  excuse(value: string): void {
    this.excused.add(value);
  }

  /** The references that lead nowhere, once the document has ended. */
  finish(): Problem[] {
    for (const [constraint, scope] of this.global) {
      if (constraint.refers) this.resolve(constraint, scope, this.global.get(constraint.refers)?.own);
    }
    for (const [, key] of this.dangling) this.faultyKeys.add(key);
    return this.dangling
      .filter(([constraint, key]) => !(constraint.values?.(key) ?? [key]).every((value) => this.excused.has(value)))
      .filter(([, key, place]) => this.isFirstAt(unpack(place), key))
      .map(([constraint, key, place]) => toProblem(this.source, unpack(place), constraint.fault(key)));
  }

  /** Several constraints may watch one value, and one mistake gives one error. */
  private isFirstAt({ start, file }: Place, key: string): boolean {
    return this.reported.size < this.reported.add(`${file?.uri} ${start} ${key}`).size;
  }

  private globalScope(constraint: KeyConstraint): Scope {
    let scope = this.global.get(constraint);
    if (!scope) this.global.set(constraint, (scope = new Scope()));
    return scope;
  }

  private resolve(constraint: KeyConstraint, scope: Scope, keys: KeySet | undefined): void {
    for (const [key, place] of scope.waiting) if (!keys?.has(key)) this.dangling.push([constraint, key, place]);
  }
}

/** XSD §3.11.5: a key that two tables have is in neither. */
function merged(tables: readonly KeySet[]): KeySet {
  if (tables.length === 1) return tables[0];
  const counts = new Map<string, number>();
  for (const table of tables) for (const key of table.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
  for (const [key, count] of counts) if (count > 1) counts.delete(key);
  return counts;
}
