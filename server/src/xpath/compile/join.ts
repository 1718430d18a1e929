import type { Expression, Syntax } from "../grammar/ast";
import { type Atomic, familyOf, isTextFamily, valueOf } from "../model/atomic";
import type { Context } from "../model/context";
import { concatMap, type Sequence } from "../model/items";
import { unparenthesized } from "./analysis";
import type { Code } from "./code";
import type { Scope } from "./scope";
import { Uses } from "./uses";

/** Below this many items a scan is as quick as an index. */
const MIN_INDEXED = 16;

interface Index {
  items: Sequence | undefined;
  /** Positions by key; `null` if some key is not text. */
  positions: Map<string, number[]> | null | undefined;
}

/** The sides of `key = probe`, where the key depends on the item alone and the probe on variables but not the item. */
function sidesOf(predicate: Expression, { analysis }: Scope): [Expression, Expression] | undefined {
  const comparison = unparenthesized(predicate);
  if (comparison.kind !== "generalComparison" && comparison.kind !== "valueComparison") return undefined;
  if (comparison.operator !== "eq") return undefined;
  const { left, right } = comparison;
  const [key, probe] = analysis.uses(left, Uses.Item) ? [left, right] : [right, left];
  const { uses, variables } = analysis.dependencies(key);
  const isKey = uses === Uses.Item && variables.size === 0;
  const isProbe = !analysis.uses(probe, Uses.Focus) && analysis.dependencies(probe).variables.size > 0;
  return isKey && isProbe ? [key, probe] : undefined;
}

export function isJoin(predicate: Expression, scope: Scope): boolean {
  return scope.depth > 0 && sidesOf(predicate, scope) !== undefined;
}

/**
 * `$items[@id = $id]` by a hash table, which is built when the same items are filtered a second time.
 * The function returns undefined if the items must be scanned after all.
 */
export function compileJoin(
  { predicate }: Syntax<"filter">,
  scope: Scope,
): ((context: Context, items: Sequence) => Sequence | undefined) | undefined {
  if (!isJoin(predicate, scope)) return undefined;
  const [keySide, probeSide] = sidesOf(predicate, scope)!;
  const key = scope.inFocus().compile(keySide);
  const probe = scope.compile(probeSide);
  const most = unparenthesized(predicate).kind === "valueComparison" ? 1 : Infinity;
  const newIndex = (): Index => ({ items: undefined, positions: undefined });
  return (context, items) => {
    if (items.length < MIN_INDEXED) return undefined;
    const index = context.run.session.keep(newIndex, newIndex);
    if (index.items !== items) {
      Object.assign(index, { items, positions: undefined });
      return undefined;
    }
    if (index.positions === undefined) index.positions = positionsByKey(context, items, key, most);
    const { positions } = index;
    const wanted = positions && textsOf(context.run.atomize(probe.all(context)), most);
    if (!wanted) return undefined;
    const found = new Set(concatMap(wanted, (text) => positions.get(text) ?? []));
    context.run.tick(found.size);
    return [...found].sort((left, right) => left - right).map((position) => items[position]);
  };
}

/** `null` if comparing them might be an error, or needs a cast. */
function textsOf(atoms: readonly Atomic[], most: number): string[] | null {
  return atoms.length <= most && atoms.every((atom) => isTextFamily(familyOf(atom)))
    ? atoms.map((atom) => valueOf(atom) as string)
    : null;
}

function positionsByKey(context: Context, items: Sequence, key: Code, most: number): Map<string, number[]> | null {
  const positions = new Map<string, number[]>();
  const focus = context.fork(items.length);
  for (let position = 0; position < items.length; position++) {
    focus.item = items[position];
    const texts = textsOf(context.run.atomize(key.all(focus)), most);
    if (!texts) return null;
    for (const text of texts) {
      const known = positions.get(text);
      if (known) known.push(position);
      else positions.set(text, [position]);
    }
  }
  return positions;
}
