/** The IDs and keys of a document that a value may refer to. */
import type { ValueDescription } from "../../schema/description";
import type { KeyConstraint } from "../../schema/grammar";
import type { Guide } from "../../schema/guide";
import { DOCUMENT, type NodeId } from "../../syntax/tree/node";
import { holdsIdKind } from "../sample/draft";

/** The keys of one scope, and the range of the text in which they stand. */
interface KeyScope {
  readonly keys: string[];
  start: number;
  end: number;
}

/** A guide lasts only until the next edit. */
const knownScopes = new WeakMap<Guide, Map<KeyConstraint, KeyScope[]>>();

/** In the order of the document. Nothing for a value that is no reference. `element` holds the value. */
export function keysFor(guide: Guide, value: ValueDescription, element: NodeId): string[] {
  if (!value.refers) return holdsIdKind(value, "IDREF") ? idsOf(guide) : [];
  const { key: wanted, field } = value.refers;
  const known = knownScopes.get(guide) ?? new Map<KeyConstraint, KeyScope[]>();
  const scopes = known.get(wanted) ?? scopesOf(guide, wanted);
  knownScopes.set(guide, known.set(wanted, scopes));
  // The keys that count are those of the scopes inside the nearest ancestor that has any.
  const { starts, lengths } = guide.tree;
  for (let around = element; around > DOCUMENT; around = guide.tree.parent(around)) {
    const inside = scopes.filter(
      ({ start, end }) => start >= starts[around] && end <= starts[around] + lengths[around],
    );
    const keys = inside.flatMap((scope) => scope.keys);
    if (keys.length > 0) return keys.map((key) => wanted.values?.(key)[field] ?? key);
  }
  return [];
}

function scopesOf(guide: Guide, wanted: KeyConstraint): KeyScope[] {
  const scopes: KeyScope[] = [];
  const open: KeyScope[] = [];
  guide.replayKeys({
    openScope(constraint) {
      if (constraint === wanted) open.push({ keys: [], start: Infinity, end: 0 });
    },
    closeScope(constraint) {
      if (constraint === wanted) scopes.push(open.pop()!);
    },
    add(constraint, key, { start, end }, outward = 0) {
      const scope = constraint === wanted ? open.at(-1 - outward) : undefined;
      if (!scope) return;
      scope.keys.push(key);
      scope.start = Math.min(scope.start, start);
      scope.end = end;
    },
    excuse() {},
  });
  return scopes;
}

/** IDs are the keys that no scope holds. */
export function idsOf(guide: Guide): string[] {
  const ids: string[] = [];
  const scoped = new Set<KeyConstraint>();
  guide.replayKeys({
    openScope: (constraint) => scoped.add(constraint),
    closeScope() {},
    add(constraint, key) {
      if (!constraint.refers && !scoped.has(constraint)) ids.push(key);
    },
    excuse() {},
  });
  return ids;
}
