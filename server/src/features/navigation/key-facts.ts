/** The IDs, keys and references of a document that have one value. */
import type { KeyConstraint } from "../../schema/grammar";
import type { Guide } from "../../schema/guide";
import { XML_NAMESPACE } from "../../syntax/names";
import type { Place } from "../../syntax/problem";
import { isNCName } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import { trimmed, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { Passage, type Word } from "./passage";

/** When a scope opens and closes, on a clock that counts such events. */
export interface Scope {
  readonly opens: number;
  closes: number;
}

const WHOLE_DOCUMENT: Scope = { opens: -Infinity, closes: Infinity };

export interface KeyFact {
  readonly constraint: KeyConstraint;
  readonly key: string;
  readonly scope: Scope;
  /** The value of the first field, or the whole list that holds it. */
  readonly place: Span;
}

/** `id` and `xml:id`, and the `#name` that points at them in SVG, TEI and many others, whatever the schema says. */
export const FRAGMENTS: KeyConstraint = { fault: (key) => ({ code: "duplicate-id", message: key }) };
const POINTERS: KeyConstraint = { ...FRAGMENTS, refers: FRAGMENTS };

export function fieldsOf({ constraint, key }: Pick<KeyFact, "constraint" | "key">): readonly string[] {
  return constraint.values?.(key) ?? [key];
}

/** Those that the grammars tell of, and that pass a test. */
export function keyFacts(guides: readonly Guide[], wanted: (fact: KeyFact) => boolean): KeyFact[] {
  const facts: KeyFact[] = [];
  for (const guide of guides) {
    const open = new Map<KeyConstraint, Scope[]>();
    let clock = 0;
    guide.replayKeys({
      openScope(constraint) {
        if (!open.has(constraint)) open.set(constraint, []);
        open.get(constraint)!.push({ opens: clock++, closes: Infinity });
      },
      closeScope(constraint) {
        open.get(constraint)!.pop()!.closes = clock++;
      },
      add(constraint, key, place: Place, outward = 0) {
        const fact = { constraint, key, place, scope: open.get(constraint)?.at(-1 - outward) ?? WHOLE_DOCUMENT };
        if (!place.file && wanted(fact)) facts.push(fact);
      },
      excuse() {},
    });
  }
  return facts;
}

/** The keys that a reference finds. XSD §3.11.5: those in or below its own scope, the outer ones first. */
export function keysOf(reference: KeyFact, keys: readonly KeyFact[]): KeyFact[] {
  const visible = keys.filter((key) => isVisible(key, reference));
  const outermost = visible.reduce((latest, { scope }) => Math.max(latest, scope.closes), -Infinity);
  return visible.filter(({ scope }) => scope.closes === outermost);
}

export function isVisible({ constraint, key, scope }: KeyFact, reference: KeyFact): boolean {
  if (constraint !== reference.constraint.refers || key !== reference.key) return false;
  return scope.closes > reference.scope.opens && scope.closes <= reference.scope.closes;
}

/** The names in an attribute that are, or point at, a fragment. */
export function fragmentNames(tree: Tree, attribute: NodeId): Word[] {
  if (tree.kind(attribute) !== Kind.Attribute) return [];
  const words = isIdAttribute(tree, attribute)
    ? [{ ...trimmed(tree, valueSpan(tree, attribute)), text: tree.value(attribute).trim() }]
    : Passage.ofValue(tree, attribute).words(/(?<=(?:^|\s|url\(['"]?)#)[^\s)'"]+/g);
  return words.filter(({ text }) => isNCName(text));
}

/** A plain `id` counts only if something points at it, as it need not be an ID at all. */
export function fragmentFacts(tree: Tree, name: string, plainIds: "pointed-at" | "all"): KeyFact[] {
  const facts: KeyFact[] = [];
  let isId = plainIds === "all";
  for (let node = 0; node < tree.count; node++) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const isShort = !tree.has(node, Flag.Derived | Flag.Escaped) && tree.lengths[node] < name.length;
    if (isShort || !tree.value(node).includes(name)) continue;
    for (const place of fragmentNames(tree, node).filter(({ text }) => text === name)) {
      const constraint = isIdAttribute(tree, node) ? FRAGMENTS : POINTERS;
      isId ||= constraint === POINTERS || tree.name(node).uri === XML_NAMESPACE;
      facts.push({ constraint, key: name, scope: WHOLE_DOCUMENT, place });
    }
  }
  return isId && facts.some(({ constraint }) => constraint === FRAGMENTS) ? facts : [];
}

function isIdAttribute(tree: Tree, attribute: NodeId): boolean {
  const { uri, local } = tree.name(attribute);
  return local === "id" && (uri === "" || uri === XML_NAMESPACE);
}
