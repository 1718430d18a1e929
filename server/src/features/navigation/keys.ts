/** An ID or a key, with the references to it. A key of several fields is known by its first. */
import { prefixesAt } from "../../schema/xsd/instance/values";
import { escapeAttribute } from "../../syntax/serialize";
import { describeCharacter, isCharacter } from "../../syntax/text/characters";
import { Kind, NONE } from "../../syntax/tree/node";
import { nodeAt, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { touches } from "../typing/tag-pair";
import { describeValue, type Guides, valueNodeAt } from "./described";
import { append, reachable } from "./graph";
import {
  fieldsOf,
  fragmentFacts,
  fragmentNames,
  FRAGMENTS,
  isVisible,
  type KeyFact,
  keyFacts,
  keysOf,
} from "./key-facts";
import { Passage } from "./passage";
import { type Occurrence, RenameRefusal, requireNCName, type Subject } from "./subject";

export function keySubject(tree: Tree, offset: number, guides: Guides): Subject | undefined {
  const node = valueNodeAt(tree, offset);
  if (node === NONE || !touches(valueSpan(tree, node), offset)) return undefined;
  const isAtCursor = (fact: KeyFact): boolean =>
    touches(fact.place, offset) && placesOf(tree, fact).some((place) => touches(place, offset));
  const told = keyFacts(guides(), isAtCursor).at(0);
  const value = told ? fieldsOf(told)[0] : fragmentNames(tree, node).find((word) => touches(word, offset))?.text;
  if (value === undefined) return undefined;
  const facts = keyFacts(guides(), (fact) => fieldsOf(fact)[0] === value).concat(
    fragmentFacts(tree, value, "pointed-at"),
  );
  const here = facts.filter(isAtCursor);
  if (here.length === 0) return undefined;
  const keys = facts.filter(isKey);
  const places = (some: readonly KeyFact[]): Occurrence[] => some.flatMap((fact) => placesOf(tree, fact));
  return {
    span: places(here).find((place) => touches(place, offset))!,
    definitions: () => places(here.every(isKey) ? here : here.flatMap((fact) => keysOf(fact, keys))),
    occurrences: () => places(connected(here, facts)),
    spell(newName) {
      const renamed = connected(here, facts);
      requireValid(tree, renamed, newName, guides);
      requireUnused(tree, renamed.filter(isKey), newName, guides);
      return escapeAttribute(newName).replaceAll("'", "&apos;").replaceAll(">", "&gt;");
    },
  };
}

function isKey({ constraint }: KeyFact): boolean {
  return !constraint.refers;
}

/** All that must change together. One value may be a key under one constraint, and a reference under another. */
function connected(first: readonly KeyFact[], facts: readonly KeyFact[]): KeyFact[] {
  const keys = facts.filter(isKey);
  const byStart = new Map<number, KeyFact[]>();
  for (const fact of facts) append(byStart, fact.place.start, fact);
  return reachable(first, (fact) => {
    const linked = isKey(fact)
      ? facts.filter((reference) => isVisible(fact, reference) && keysOf(reference, keys).includes(fact))
      : keysOf(fact, keys);
    return linked.concat(byStart.get(fact.place.start)!);
  });
}

/** Where the value itself stands: a grammar may give the place of the whole list. */
function placesOf(tree: Tree, fact: KeyFact): Occurrence[] {
  const { start, end } = fact.place;
  const [value] = fieldsOf(fact);
  const isDefinition = isKey(fact);
  const node = nodeAt(tree, start);
  const source = Passage.of(tree.text, fact.place);
  const holder = valueSpan(tree, node);
  const isWritten = [Kind.Attribute, Kind.Text].includes(tree.kind(node)) && holder.start <= start && end <= holder.end;
  if (!isWritten || source.text.includes("<")) return [{ start, end, isDefinition, isIndirect: true }];
  if (source.text.includes("&")) return [{ start, end, isDefinition, isIndirect: tree.value(node).trim() !== value }];
  const items = source.words().filter(({ text }) => text === value);
  return (items.length > 0 ? items : [fact.place]).map((item) => ({ start: item.start, end: item.end, isDefinition }));
}

function requireValid(tree: Tree, facts: readonly KeyFact[], value: string, guides: Guides): void {
  if (facts.some(({ constraint }) => !constraint.values)) requireNCName(value, "an ID");
  if (value.trim() === "") throw new RenameRefusal("A key cannot be empty.");
  const illegal = [...value].map((character) => character.codePointAt(0)!).find((code) => !isCharacter(code, false));
  if (illegal !== undefined) throw new RenameRefusal(`XML does not allow ${describeCharacter(illegal)}.`);
  // Asking the grammar is dear, and nodes that are named alike, in parents that are, have one type.
  const asked = new Set<string>();
  for (const { place } of facts) {
    const node = nodeAt(tree, place.start);
    const names = `${tree.nameIds[tree.parent(node)]} ${tree.nameIds[node]}`;
    if (asked.has(names)) continue;
    asked.add(names);
    const refusing = describeValue(tree, guides, node).find(
      (described) =>
        described.accepts(tree.value(node), prefixesAt(tree, node)) &&
        !described.accepts(value, prefixesAt(tree, node)),
    );
    if (refusing) throw new RenameRefusal(`"${value}" is not a valid ${refusing.typeName ?? "value for this key"}.`);
  }
}

function requireUnused(tree: Tree, keys: readonly KeyFact[], value: string, guides: Guides): void {
  for (const key of keys) {
    const { constraint, scope, place } = key;
    // 07 and 7 are one key if they are numbers.
    const types = describeValue(tree, guides, nodeAt(tree, place.start)).flatMap((described) => described.types);
    const typed = constraint.values && types.find((type) => type.accepts(value))?.key(value);
    const [first] = typed === undefined ? [value] : fieldsOf({ constraint, key: typed });
    const fields = JSON.stringify([first, ...fieldsOf(key).slice(1)]);
    const isRival = (other: KeyFact): boolean =>
      other.constraint === constraint &&
      other.scope.opens === scope.opens &&
      other.place.start !== place.start &&
      JSON.stringify(fieldsOf(other)) === fields;
    const rivals =
      constraint === FRAGMENTS ? fragmentFacts(tree, value, "all").filter(isRival) : keyFacts(guides(), isRival);
    if (rivals.length === 0) continue;
    const line = tree.text.lines.positionAt(rivals[0].place.start).line + 1;
    throw new RenameRefusal(`"${value}" is already used on line ${line}.`);
  }
}
