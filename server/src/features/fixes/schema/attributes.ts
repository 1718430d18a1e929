/** Attributes that are missing, or not allowed. */
import { addAttribute, setAttribute } from "../../../edit/attributes";
import { spellName } from "../../../edit/namespaces";
import { checkTyped, isDefault } from "../../../edit/targets";
import type { AttributeDescription } from "../../../schema/description";
import type { DeclaredName } from "../../../schema/grammar";
import { localName } from "../../../schema/validation/recovery";
import { XSI_NAMESPACE } from "../../../schema/xsd/names";
import type { Problem } from "../../../syntax/problem";
import type { TextEdit } from "../../../syntax/text/edits";
import { isInTag, type NodeId, NONE } from "../../../syntax/tree/node";
import { nameSpan, nodeAt, nodeSpan } from "../../../syntax/tree/spans";
import { isNamed } from "../../sample/offers";
import { newPrefix, spellIn } from "../../sample/prefixes";
import { skeletonAttributes } from "../../sample/skeleton";
import { attributeRemoval, rename } from "../edits";
import { attempt, type Fix, insert, safeIf } from "../fix";
import type { Fixers, Scene } from "../scene";
import { isSameWord, isSlip, misspellingsOf } from "../spelling";
import { listed, valueOptions } from "./insertions";
import type { Model } from "./model";

export const ATTRIBUTE_FIXERS: Fixers<[Model]> = {
  "unexpected-attribute": unexpectedAttribute,
  "undeclared-attribute": unexpectedAttribute,
  "missing-attribute": missingAttributes,
  "not-nillable": removeAttribute,
  "second-id": removeAttribute,
  "abstract-type": chooseType,
};

/** A longer list is easier to search in completion. */
const MOST_TYPES = 12;

function removeAttribute(problem: Problem, scene: Scene): Fix[] {
  const node = nodeAt(scene.tree, problem.start);
  return isInTag(scene.tree.kind(node)) ? [attributeRemoval(scene, node)] : [];
}

/** Those that the element may have, and has not. A DTD declares `xmlns` attributes like any other. */
function unused({ tree }: Scene, model: Model, element: NodeId): AttributeDescription[] {
  const present = [...tree.attributes(element), ...tree.namespaceDeclarations(element)]
    .filter((node) => !isDefault(tree, node))
    .map((node) => tree.name(node));
  return (model.describe(element)?.attributes ?? []).filter(({ name }) => !present.some((each) => isNamed(each, name)));
}

export function unexpectedAttribute(problem: Problem, scene: Scene, model: Model): Fix[] {
  const { tree } = scene;
  const attribute = nodeAt(tree, problem.start);
  if (!isInTag(tree.kind(attribute))) return [];
  const name = tree.name(attribute);
  const free = unused(scene, model, tree.parent(attribute));
  const written = free.length > 0 ? localName(free[0].name, name) : "";
  const all = free.map((each) => each.name.local);
  const locals = all.includes(written) ? [written] : misspellingsOf(written, all);
  const meant = locals.flatMap((local) => free.filter((each) => each.name.local === local));
  const renamings = meant.flatMap(({ name: right, isRequired }) => {
    const isSure = isSameWord(written, right.local) || (isRequired && isSlip(written, right.local));
    // A foreign attribute's prefix is no slip.
    const keepsMeaning =
      (right.uri ?? name.uri) === name.uri || name.prefix === "" || name.uri === tree.name(tree.parent(attribute)).uri;
    const { qualified, edits } = respell(scene, attribute, right);
    return attempt(
      `Change ${name.qualified} to ${qualified}`,
      edits,
      meant.length === 1 ? safeIf(isSure && keepsMeaning) : "possible",
    );
  });
  return [...renamings, attributeRemoval(scene, attribute)];
}

function respell(
  { tree, editing }: Scene,
  attribute: NodeId,
  { uri, local }: DeclaredName,
): { qualified: string; edits: () => TextEdit[] } {
  const scope = editing.scopes.inside(tree.parent(attribute));
  const known = spellIn(scope, { uri, local }, "attribute");
  const prefix = known === undefined ? newPrefix(scope, uri!) : undefined;
  const qualified = known ?? `${prefix}:${local}`;
  const edits = (): TextEdit[] => [
    ...rename(tree, attribute, editing.writer.literal(qualified)),
    ...(prefix ? [insert(nodeSpan(tree, attribute).end, editing.writer.declaration(prefix, uri!))] : []),
  ];
  return { qualified, edits };
}

/** The problems of one element all have one place, so each gets the fix for them all. */
function missingAttributes(problem: Problem, scene: Scene, model: Model): Fix[] {
  const { tree, editing } = scene;
  const element = scene.elementAt(problem.start);
  const missing = unused(scene, model, element).filter(({ isRequired }) => isRequired);
  const isFixed = missing.every(({ value }) => value.isFixed);
  if (missing.length === 0 || (scene.isFixingAll && !isFixed)) return [];
  const attributes = skeletonAttributes(missing, editing.scopes.inside(element), valueOptions(model));
  const names = attributes.slice(0, missing.length).map(({ name }) => name);
  const edits = (): TextEdit[] => {
    checkTyped(tree, element, "given an attribute");
    const added = attributes.map(({ name, value }) => addAttribute(editing, element, name, value.text));
    return [{ ...added[0], text: added.map(({ text }) => text).join("") }];
  };
  // A value that the schema fixes is not invented.
  return attempt(`Add the ${names.length === 1 ? "attribute" : "attributes"} ${listed(names)}`, edits, safeIf(isFixed));
}

/** Sets `xsi:type`, for an element that needs one or has one that will not do. */
export function chooseType(problem: Problem, scene: Scene, model: Model): Fix[] {
  const { tree, editing } = scene;
  const element = scene.elementAt(problem.start);
  const name = tree.name(element);
  const rule = model.positionOf(element)?.state.child(model.grammar.symbolOf(name), name)?.rule;
  const subtypes = rule?.describe?.(name)?.subtypes ?? [];
  const current = tree.attribute(element, "type", XSI_NAMESPACE);
  const written = current === NONE ? "" : tree.value(current).trim().replace(/^.*:/, "");
  const all = subtypes.map(({ local }) => local);
  const near = all.includes(written) ? [written] : misspellingsOf(written, all);
  const offered = near.length > 0 ? subtypes.filter(({ local }) => near.includes(local)) : subtypes;
  const scope = editing.scopes.inside(element);
  return offered.slice(0, MOST_TYPES).flatMap(({ uri = "", local }) => {
    if (uri === "" && scope.get("")) return [];
    const { qualified, declaration } = spellName(
      { uri, local, prefix: spellIn(scope, { uri, local }, "element") ? "" : newPrefix(scope, uri) },
      scope,
    );
    const edits = (): TextEdit[] => [
      ...(declaration ? [insert(nameSpan(tree, element).end, editing.writer.declaration(...declaration))] : []),
      ...setAttribute(editing, element, { uri: XSI_NAMESPACE, local: "type", prefix: "xsi" }, qualified),
    ];
    return attempt(
      `Set xsi:type to ${qualified}`,
      edits,
      offered.length === 1 ? safeIf(isSameWord(written, local)) : "possible",
    );
  });
}
