/** Mends what only validating a whole sample shows: references, keys and assertions. */
import type { AttributeDescription } from "../../schema/description";
import type { Grammar } from "../../schema/grammar";
import { Guide } from "../../schema/guide";
import { IncrementalValidation } from "../../schema/validation/incremental";
import type { Problem } from "../../syntax/problem";
import { DOCUMENT, Kind, type NodeId } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { keysFor } from "../completion/keys";
import { type Draft, type DraftAttribute, type Drafter, holdsIdKind } from "./draft";
import { isNamed, nameKey, stepByName } from "./offers";

/** A draft, and the tree of its text. */
export interface Attempt {
  readonly root: Draft;
  readonly tree: Tree;
  readonly grammar: Grammar;
  readonly drafter: Drafter;
}

/** For so many rounds values are changed and added. After that, what is still at fault is left out if it may be. */
const PATIENT_ROUNDS = 3;

/** Returns whether it changed anything. */
export function repair(attempt: Attempt, errors: readonly Problem[], round: number): boolean {
  const { tree, grammar } = attempt;
  const drafts = draftsByNode(attempt);
  const guide = new Guide(tree, grammar, new IncrementalValidation(tree, grammar));
  let hasChanged = false;
  for (const { start, code } of errors) {
    const node = nodeAt(tree, start);
    const element = tree.kind(node) === Kind.Element ? node : tree.parent(node);
    const draft = drafts.get(element);
    if (!draft) continue;
    const isAttribute = tree.kind(node) === Kind.Attribute;
    const attribute = draft.attributes.find(({ name }) => isAttribute && isNamed(tree.name(node), name));
    const isReference = code === "unknown-id" || code === "unknown-key";
    const mend = (): boolean =>
      isReference ? mendReference(attempt, guide, element, drafts) : vary(attempt.drafter, draft, attribute);
    if ((round < PATIENT_ROUNDS && mend()) || leaveOut(grammar, draft, attribute) || mend()) hasChanged = true;
  }
  return hasChanged;
}

/** Returns whether there were any. */
export function addOptionalAttributes(
  draft: Draft,
  drafter: Drafter,
  isWanted: (attribute: AttributeDescription) => boolean,
): boolean {
  const present = new Set(draft.attributes.map(({ name }) => nameKey(name)));
  const added = (draft.shape.description?.attributes ?? []).filter(
    (attribute) => !attribute.isForeign && !present.has(nameKey(attribute.name)) && isWanted(attribute),
  );
  draft.attributes.push(...added.map((attribute) => drafter.attribute(attribute)));
  return added.length > 0;
}

function draftsByNode({ root, tree }: Attempt): Map<NodeId, Draft> {
  const drafts = new Map<NodeId, Draft>();
  const waiting = [root];
  for (let node = DOCUMENT; node < tree.count; node++) {
    if (tree.kind(node) !== Kind.Element) continue;
    const draft = waiting.pop()!;
    drafts.set(node, draft);
    waiting.push(...draft.children.toReversed());
  }
  return drafts;
}

/** Points each of the element's references at the first key that there is, or else gives some element an ID. */
function mendReference({ drafter }: Attempt, guide: Guide, element: NodeId, drafts: Map<NodeId, Draft>): boolean {
  const draft = drafts.get(element)!;
  const description = guide.describe(element);
  const described = (wanted: DraftAttribute): AttributeDescription | undefined =>
    description?.attributes.find(({ name }) => nameKey(name) === nameKey(wanted.name));
  const values = [
    { value: draft.value, described: description?.value },
    ...draft.attributes.map((attribute) => ({ value: attribute.value, described: described(attribute)?.value })),
  ];
  let hasChanged = false;
  for (const { value, described } of values) {
    if (!value || !described) continue;
    const key = keysFor(guide, described, element).find((text) => described.accepts(text));
    if (key === undefined && holdsIdKind(described, "IDREF")) {
      const isId = (attribute: AttributeDescription): boolean => holdsIdKind(attribute.value, "ID");
      hasChanged ||= [...drafts.values()].some((other) => addOptionalAttributes(other, drafter, isId));
    }
    if (key === undefined || key === value.text) continue;
    value.text = key;
    hasChanged = true;
  }
  return hasChanged;
}

/** Tries other values. A fault of the element as a whole may also be for want of an attribute. */
function vary(drafter: Drafter, draft: Draft, attribute: DraftAttribute | undefined): boolean {
  if (!attribute && addOptionalAttributes(draft, drafter, () => true)) return true;
  const holders = attribute ? [attribute] : [draft, ...draft.attributes.slice(-1), ...draft.children.slice(-1)];
  let hasChanged = false;
  for (const holder of holders) {
    const { value } = holder;
    if (!value?.description) continue;
    holder.value = drafter.value(value.description, "shape" in holder ? holder.shape.name : holder.name);
    hasChanged ||= holder.value.text !== value.text;
  }
  return hasChanged;
}

/** Removes the attribute, or the nearest element around the fault that its parent can do without. */
function leaveOut(grammar: Grammar, draft: Draft, attribute: DraftAttribute | undefined): boolean {
  if (attribute?.isOptional) {
    draft.attributes = draft.attributes.filter((other) => other !== attribute);
    return true;
  }
  for (let child = draft; child.parent; child = child.parent) {
    if (!child.isOptional) continue;
    const others = child.parent.children.filter((other) => other !== child);
    let state = child.parent.shape.description?.content;
    for (const { shape } of others) state &&= stepByName(grammar, state, shape.name)?.next;
    if (!state?.canEnd) continue;
    child.parent.children = others;
    return true;
  }
  return false;
}
