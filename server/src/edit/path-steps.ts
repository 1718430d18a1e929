/** Paths that say all there is to say about the elements on them, so that a missing one can be created. */
import { fail } from "../xpath/errors";
import { type Expression, isDoubleSlash, type Syntax } from "../xpath/grammar/ast";
import { parseXPath } from "../xpath/grammar/parser";
import type { NameOptions } from "../xpath/grammar/token-stream";
import type { ExpandedName } from "./namespaces";

export interface PathAttribute extends ExpandedName {
  /** Left out if any value will do. A new attribute is then empty. */
  readonly value?: string;
}

/** `name[@a = "1" and @b = "2"][@c = "3"]` */
export interface PathStep {
  readonly local: string;
  /** As it is written. */
  readonly prefix: string;
  /** The namespaces in which the name matches: one, unless it has no prefix. */
  readonly uris: readonly string[];
  readonly attributes: readonly PathAttribute[];
}

export interface CreatablePath {
  /** The start of the path, which only selects: empty for the context node, `/` for the document, else an XPath. */
  readonly base: string;
  readonly steps: readonly PathStep[];
  /** A last step such as `@id`. */
  readonly attribute?: PathAttribute;
}

const RULE = "A step that can be created is a name, with attributes if any: item[@type='a'].";

/**
 * Splits a path before the longest run of steps at its end that can be created. The first `selecting` steps of a
 * path without a base are left in the base all the same.
 * @throws XPathError if the last step cannot be created
 */
export function parseCreatablePath(text: string, names: NameOptions, selecting = 0): CreatablePath {
  const parts: Expression[] = [];
  let rest = parseXPath(text, names);
  for (; rest.kind === "path"; rest = rest.left) parts.push(rest.right);
  parts.push(rest);
  parts.reverse();

  const last = parts.at(-1)!;
  const lowest = (parts[0].kind === "root" || parts[0].kind === "context" ? 1 : 0) + selecting;
  const follows = (index: number): boolean => index === 0 || !isDoubleSlash(parts[index - 1]);
  const attribute = follows(parts.length - 1) ? attributeOf(text, last) : undefined;
  const steps: PathStep[] = [];
  let first = parts.length - (attribute ? 1 : 0);
  for (let step; first > lowest && follows(first - 1) && (step = stepOf(text, parts[first - 1])); first--) {
    steps.push(step);
  }
  const isOnlySelecting = parts.length <= lowest && stepOf(text, last) !== undefined;
  if (first === parts.length && !isOnlySelecting) {
    const message = follows(first - 1) ? RULE : 'After "//" it is not clear where to create this. Name its parent.';
    fail("XPST0003", message, last);
  }
  const before = first === parts.length ? text : text.slice(0, parts[first].start).trim();
  const base = first === 0 || (first === 1 && parts[0].kind === "context") ? "" : before.replace(/(?<=.)\/$/s, "");
  return { base, steps: steps.reverse(), attribute };
}

/** Whether an element is one that the step selects. */
export function matchesStep(
  step: PathStep,
  { uri, local }: ExpandedName,
  attributeValue: (name: ExpandedName) => string | undefined,
): boolean {
  if (local !== step.local || !step.uris.includes(uri)) return false;
  return step.attributes.every((wanted) => {
    const value = attributeValue(wanted);
    return value !== undefined && value === (wanted.value ?? value);
  });
}

/** The name of a new element for a step. Without a prefix it joins the default namespace of its place. */
export function nameToCreate({ local, prefix, uris }: PathStep, defaultNamespace: string): ExpandedName {
  return { local, prefix, uri: uris.includes(defaultNamespace) ? defaultNamespace : uris[0] };
}

function stepOf(text: string, step: Expression): PathStep | undefined {
  if (step.kind !== "step" || step.axis !== "child" || step.test.nodeKind !== "element") return undefined;
  const { local, uris } = step.test;
  if (local === undefined || uris === undefined) return undefined;
  const attributes = new Map<string, PathAttribute>();
  for (const condition of step.predicates.flatMap(conditionsOf)) {
    const attribute = attributeOf(text, condition) ?? comparisonOf(text, condition);
    if (!attribute) return undefined;
    const key = `${attribute.local} ${attribute.uri}`;
    const earlier = attributes.get(key)?.value;
    if (earlier === undefined) attributes.set(key, attribute);
    else if (earlier !== (attribute.value ?? earlier)) fail("XPST0003", "No attribute can have two values.", condition);
  }
  return { local, prefix: writtenPrefix(text, step), uris, attributes: [...attributes.values()] };
}

function conditionsOf(predicate: Expression): readonly Expression[] {
  const isConjunction = predicate.kind === "logical" && predicate.operator === "and";
  return isConjunction ? predicate.operands.flatMap(conditionsOf) : [predicate];
}

function comparisonOf(text: string, condition: Expression): PathAttribute | undefined {
  if (condition.kind !== "generalComparison" && condition.kind !== "valueComparison") return undefined;
  const { left, right, operator } = condition;
  const attribute = attributeOf(text, left) ?? attributeOf(text, right);
  const literal = [left, right].find((side) => side.kind === "string" || side.kind === "number");
  if (operator !== "eq" || !attribute || !literal) return undefined;
  return { ...attribute, value: literal.kind === "string" ? literal.value : literal.text };
}

function attributeOf(text: string, step: Expression): PathAttribute | undefined {
  if (step.kind !== "step" || step.axis !== "attribute" || step.predicates.length > 0) return undefined;
  const { local, uris } = step.test;
  return local === undefined || !uris ? undefined : { local, uri: uris[0], prefix: writtenPrefix(text, step) };
}

function writtenPrefix(text: string, { start, end }: Syntax<"step">): string {
  return /^(?:@|[a-z]+\s*::)?\s*([^\s:@{[]+):(?!:)/.exec(text.slice(start, end))?.[1] ?? "";
}
