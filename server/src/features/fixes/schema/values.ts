/** Values of elements and attributes that the schema does not allow. */
import { builtinType } from "../../../datatypes/builtin-types";
import { nearestFirst, quoted } from "../../../datatypes/nearest";
import { splitList } from "../../../datatypes/values/white-space";
import { setAttribute, setAttributeValue } from "../../../edit/attributes";
import { inContent } from "../../../edit/insert";
import { checkWhole } from "../../../edit/targets";
import type { ValueDescription } from "../../../schema/description";
import { XSI_NAMESPACE } from "../../../schema/xsd/names";
import type { Problem } from "../../../syntax/problem";
import type { TextEdit } from "../../../syntax/text/edits";
import { Flag, isInTag, Kind, type NodeId } from "../../../syntax/tree/node";
import { contentSpan, nodeAt, nodeSpan, trimmed, valueSpan } from "../../../syntax/tree/spans";
import { idsOf, keysFor } from "../../completion/keys";
import { exampleValues } from "../../sample/example-values";
import { isNamed } from "../../sample/offers";
import { spellIn } from "../../sample/prefixes";
import { attributeRemoval } from "../edits";
import { attempt, type Confidence, type Fix, replace, safeIf } from "../fix";
import type { Fixers, Scene } from "../scene";
import { misspellingsOf, MOST_SUGGESTIONS } from "../spelling";
import { repairsOf, type ValueRule } from "../values/repair";
import { removal } from "./elements";
import type { Model } from "./model";
import { Trial } from "./trial";

export const VALUE_FIXERS: Fixers<[Model]> = {
  "invalid-value": invalidValue,
  "no-matching-member": invalidValue,
  "not-in-enumeration": invalidValue,
  "pattern-mismatch": invalidValue,
  "wrong-length": invalidValue,
  "out-of-range": invalidValue,
  "too-many-digits": invalidValue,
  "wrong-timezone": invalidValue,
  "fixed-value": invalidValue,
  "unknown-id": unknownReference,
  "unknown-key": unknownReference,
  "duplicate-id": duplicateId,
  "duplicate-key": duplicateKey,
};

/** `xsi:nil` is allowed everywhere, so no description has it. */
const NIL: ValueDescription = {
  types: [builtinType("boolean", "1.0")!],
  choices: [],
  accepts: (text) => NIL.types[0].accepts(text),
};

/** An attribute, or an element with simple content. */
interface Holder {
  readonly node: NodeId;
  readonly element: NodeId;
  readonly written: string;
  readonly value: ValueDescription;
  readonly rule: ValueRule;
  readonly isOptional: boolean;
}

function holderAt(problem: Problem, scene: Scene, model: Model): Holder | undefined {
  const node = nodeAt(scene.tree, problem.start);
  return holderOf(isInTag(scene.tree.kind(node)) ? node : scene.elementAt(problem.start), scene, model);
}

function holderOf(node: NodeId, scene: Scene, model: Model): Holder | undefined {
  const { tree } = scene;
  const element = isInTag(tree.kind(node)) ? tree.parent(node) : node;
  const description = model.describe(element);
  const declared =
    node === element ? undefined : description?.attributes.find(({ name }) => isNamed(tree.name(node), name));
  const isNil = isNamed(tree.name(node), { uri: XSI_NAMESPACE, local: "nil" });
  const value = node === element ? description?.value : isNil ? NIL : declared?.value;
  if (!value) return undefined;
  const scope = scene.editing.scopes.inside(element);
  const rule: ValueRule = {
    types: value.types,
    choices: value.choices.flatMap(({ text, name }) => (name ? (spellIn(scope, name, "element") ?? []) : text)),
    accepts: (text) => value.accepts(text, (prefix) => scope.get(prefix)),
  };
  return {
    node,
    element,
    written: tree.value(node),
    value,
    rule,
    isOptional: node !== element && !declared?.isRequired,
  };
}

function invalidValue(problem: Problem, scene: Scene, model: Model): Fix[] {
  const holder = holderAt(problem, scene, model);
  if (!holder || holder.rule.accepts(holder.written)) return [];
  const repairs = repairsOf(holder.written, holder.rule);
  // An entity may be used elsewhere too, and its name says something.
  const usesEntity = /&(?!#|(lt|gt|amp|quot|apos);)/.test(scene.source(valueSpan(scene.tree, holder.node)));
  const repaired = repairs.flatMap(({ text, gloss, isSafe, isAmbiguous }) =>
    repairs.length === 1 && !isAmbiguous
      ? change(scene, holder, text, safeIf(isSafe && !usesEntity))
      : change(scene, holder, text, "possible", gloss),
  );
  if (repaired.length > 0 || scene.isFixingAll) return repaired;
  return [...replacements(scene, holder), ...omissions(scene, model, holder)];
}

function change(scene: Scene, holder: Holder, text: string, confidence?: Confidence, gloss?: string): Fix[] {
  const title = `Change ${quoted(holder.written, 30)} to ${quoted(text, 40)}${gloss ? ` (${gloss})` : ""}`;
  return attempt(title, () => setValue(scene, holder, text), confidence);
}

/** Comments in an element stay, and so does the white space around its value if the type ignores that. */
function setValue({ tree, editing }: Scene, { node, element, written, rule }: Holder, text: string): TextEdit[] {
  if (node !== element) return setAttributeValue(editing, node, text);
  checkWhole(tree, element, "changed");
  const escaped = editing.writer.text(text);
  const texts = tree.children(element).filter((child) => tree.kind(child) === Kind.Text);
  const filled = texts.filter((child) => !tree.has(child, Flag.Blank));
  const isPadded = written !== written.trim();
  if (filled.length === 1 && (!isPadded || rule.accepts(`\n${text} `))) {
    return [replace(trimmed(tree, nodeSpan(tree, filled[0])), escaped)];
  }
  const { end } = contentSpan(tree, element);
  if (texts.length === 0) return [inContent(tree, element, { start: end, end, text: escaped })];
  return texts.map((child, index) => replace(nodeSpan(tree, child), index === 0 ? escaped : ""));
}

/** For a value that cannot be read as one of its type: what the schema lists, or else an example. */
function replacements(scene: Scene, holder: Holder): Fix[] {
  const { written, rule, value } = holder;
  const isBoolean = rule.types.some((type) => type.variety === "atomic" && type.builtin.name === "boolean");
  const choices = (isBoolean ? ["true", "false"] : rule.choices).filter((choice) => rule.accepts(choice));
  const near = misspellingsOf(written.trim(), choices);
  const ranked = choices.length > MOST_SUGGESTIONS ? nearestFirst(written.trim(), choices) : choices;
  const offered = near.length > 0 ? near : ranked.slice(0, MOST_SUGGESTIONS);
  if (offered.length > 0) {
    return offered.flatMap((text) => change(scene, holder, text, offered.length === 1 ? "likely" : "possible"));
  }
  for (const example of exampleValues(value, scene.tree.name(holder.node).local)) {
    if (rule.accepts(example)) return change(scene, holder, example, "possible", "an example");
  }
  return [];
}

function omissions(scene: Scene, model: Model, { node, element, written, isOptional }: Holder): Fix[] {
  if (node !== element) return isOptional ? [attributeRemoval(scene, node)] : [];
  if (written !== "") return [];
  const nil = { uri: XSI_NAMESPACE, local: "nil", prefix: "xsi" };
  return [
    ...(model.describe(element)?.isNillable
      ? attempt('Add xsi:nil="true"', () => setAttribute(scene.editing, element, nil, "true"), "likely")
      : []),
    ...removalIfAllowed(scene, model, element),
  ];
}

/** Which key was meant is a guess, however near it is. */
function unknownReference(problem: Problem, scene: Scene, model: Model): Fix[] {
  if (scene.isFixingAll) return [];
  const marked = holderAt(problem, scene, model);
  // Of a reference with several fields, only one is marked.
  const fields = scene.tree
    .attributes(scene.elementAt(problem.start))
    .flatMap((node) => holderOf(node, scene, model) ?? []);
  const key = marked?.value.refers?.key;
  const others = fields.filter(
    ({ node, value }) => node !== marked?.node && value.refers && (!marked || value.refers.key === key),
  );
  const holders = marked ? [marked, ...others] : others;
  return holders.flatMap((holder) => {
    const keys = new Set(keysFor(model.guide, holder.value, holder.element));
    const { written } = holder;
    const items = problem.code === "unknown-id" ? splitList(written) : [written.trim()];
    const word = items.find((item) => !keys.has(item));
    if (word === undefined) return [];
    const near = misspellingsOf(word, keys);
    return (near.length > 0 ? near : nearestFirst(word, keys).slice(0, 3)).flatMap((meant) => {
      const mended = items.map((item) => (item === word ? meant : keys.has(item) ? item : nearestFirst(item, keys)[0]));
      return change(scene, holder, mended.join(" "), near.length === 1 ? "likely" : "possible");
    });
  });
}

/** What a key should be instead cannot be told, but the element may be a copy. */
function duplicateKey(problem: Problem, scene: Scene, model: Model): Fix[] {
  return scene.isFixingAll ? [] : removalIfAllowed(scene, model, scene.elementAt(problem.start));
}

function removalIfAllowed(scene: Scene, model: Model, element: NodeId): Fix[] {
  const position = model.positionOf(element);
  return position && new Trial(position).allowsInstead([]) ? removal(scene, element) : [];
}

function duplicateId(problem: Problem, scene: Scene, model: Model): Fix[] {
  const holder = scene.isFixingAll ? undefined : holderAt(problem, scene, model);
  if (!holder) return [];
  const ids = new Set(idsOf(model.guide));
  const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(holder.written.trim())!;
  const numbered = (number: number): string => stem + String(number).padStart(digits.length, "0");
  let number = Number(digits || 1) + 1;
  while (ids.has(numbered(number))) number++;
  return holder.rule.accepts(numbered(number)) ? change(scene, holder, numbered(number)) : [];
}
