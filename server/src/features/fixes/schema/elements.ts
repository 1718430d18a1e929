/** Elements and text that are not allowed where they stand. */
import { nearestFirst } from "../../../datatypes/nearest";
import { cutOf, joinCuts } from "../../../edit/cuts";
import { wrapEach } from "../../../edit/operations/wrap";
import { removeNodes } from "../../../edit/remove";
import { checkTyped } from "../../../edit/targets";
import type { DeclaredName } from "../../../schema/grammar";
import { localName } from "../../../schema/validation/recovery";
import { routeToEnd } from "../../../schema/validation/search";
import type { Problem } from "../../../syntax/problem";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../../syntax/tree/node";
import { contentSpan, nodeAt, nodeSpan } from "../../../syntax/tree/spans";
import { isNamed, isNamedLike, type NamedStep } from "../../sample/offers";
import { spellIn } from "../../sample/prefixes";
import { rename } from "../edits";
import { attempt, type Confidence, type Fix, fix, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { isSameWord, isSlip, misspellingsOf, MOST_SUGGESTIONS } from "../spelling";
import { commentOut } from "../syntax/markup";
import { insertAtEnd, insertBefore } from "./insertions";
import type { Child, Model, Position } from "./model";
import { namespaceFixes } from "./namespaces";
import { orderFixes } from "./order";
import { Trial } from "./trial";

export const ELEMENT_FIXERS: Fixers<[Model]> = {
  "unexpected-element": misfit,
  "missing-element": missingElement,
  "undeclared-element": replaceable,
  "abstract-element": replaceable,
  "unexpected-text": unexpectedText,
  "wrong-root": wrongRoot,
  "not-standalone": notStandalone,
};

/** The code is for an element that comes too early, and for one that ends too soon. An element can do both. */
function missingElement(problem: Problem, scene: Scene, model: Model): Fix[] {
  const element = scene.elementAt(problem.start);
  const position = model.positionOf(element);
  const isEarly = position?.siblings.diagnoses.get(position.index)?.kind === "early";
  const atEnd = scene.isFixingAll ? [] : insertAtEnd(scene, model, element);
  if (!isEarly) return atEnd;
  const link = problem.related?.at(0);
  const concerns = (parent: NodeId): boolean => model.childrenOf(parent)?.open.declaration?.start === link?.start;
  const isOwn = concerns(element);
  return [
    ...(concerns(position.siblings.parent) || !isOwn ? misfit(problem, scene, model) : []),
    ...(isOwn ? atEnd : []),
  ];
}

export function misfit(problem: Problem, scene: Scene, model: Model): Fix[] {
  const element = scene.elementAt(problem.start);
  const position = model.positionOf(element);
  const diagnosis = position?.siblings.diagnoses.get(position.index);
  if (!position || !diagnosis) return [];
  const offers = position.state.expected().filter((step) => step.name !== undefined);
  if (diagnosis.kind === "namespace") {
    return namespaceFixes(
      scene,
      element,
      offers.filter(({ name }) => name.local === diagnosis.meant.local),
    );
  }
  const isMisplaced = diagnosis.kind === "early" || diagnosis.kind === "late";
  const likely = isMisplaced
    ? orderFixes(scene, position)
    : diagnosis.kind === "unwrapped"
      ? []
      : respellings(scene, position, offers);
  if (scene.isFixingAll) return likely;
  const trial = new Trial(position);
  const insertions = diagnosis.kind === "early" ? insertBefore(scene, model, position) : [];
  const others =
    likely.length > 0
      ? []
      : substitutes(
          scene,
          element,
          offers.filter(({ next }) => trial.goesOnFrom(next)),
        );
  return [
    ...likely,
    // What is missing here may only be out of place.
    ...insertions.map((each) => ({ ...each, isPreferred: each.isPreferred && likely.length === 0 })),
    ...wrappers(scene, element, offers, trial),
    ...unwrapping(scene, model, element, trial),
    ...(trial.allowsInstead([]) || diagnosis.kind === "unknown" ? removal(scene, element) : []),
    ...others,
  ];
}

function renaming(scene: Scene, element: NodeId, name: DeclaredName, confidence?: Confidence): Fix[] {
  const { tree, editing } = scene;
  const { prefix, uri } = tree.name(element);
  const keepsPrefix = prefix !== "" && uri === name.uri;
  const qualified = keepsPrefix ? `${prefix}:${name.local}` : spellIn(editing.scopes.inside(element), name, "element");
  if (qualified === undefined) return [];
  return attempt(
    `Change <${tree.name(element).qualified}> to <${qualified}>`,
    () => {
      checkTyped(tree, element, "renamed");
      return rename(tree, element, editing.writer.literal(qualified));
    },
    confidence,
  );
}

function respellings(scene: Scene, { siblings, index, state }: Position, offers: readonly NamedStep[]): Fix[] {
  const { node, name } = siblings.children[index];
  if (offers.length === 0) return [];
  const written = localName(offers[0].name, name);
  const locals = misspellingsOf(
    written,
    offers.map((step) => step.name.local),
  );
  const meant = locals.flatMap((local) => offers.filter((step) => step.name.local === local));
  return meant.flatMap((step) => {
    if (meant.some((other) => !isNamedLike(other.name, step.name))) return renaming(scene, node, step.name);
    // A name that is merely near an optional one may be another element, which the schema does not know.
    const route = routeToEnd(state);
    const isNeeded = [...(route?.firsts ?? []), ...(route?.path ?? [])].some(
      (due) => due.name && isNamedLike(due.name, step.name),
    );
    const isSure = isSameWord(written, step.name.local) || (isSlip(written, step.name.local) && isNeeded);
    return renaming(scene, node, step.name, safeIf(isSure && (step.name.uri ?? name.uri) === name.uri));
  });
}

/** The allowed elements whose names are most like this one's. */
function substitutes(scene: Scene, element: NodeId, offers: readonly NamedStep[]): Fix[] {
  const name = scene.tree.name(element);
  const others = offers.filter((step) => !isNamed(name, step.name));
  return nearestFirst(name.local, new Set(others.map((step) => step.name.local)))
    .slice(0, MOST_SUGGESTIONS)
    .flatMap((local) => renaming(scene, element, others.find((step) => step.name.local === local)!.name));
}

/** The content model has a place for it, but no declaration does. */
function replaceable(problem: Problem, scene: Scene, model: Model): Fix[] {
  const element = scene.elementAt(problem.start);
  const position = model.positionOf(element);
  if (!position || scene.isFixingAll) return [];
  const trial = new Trial(position);
  const offers = position.state.expected().filter((step) => step.name !== undefined);
  return [
    ...substitutes(
      scene,
      element,
      offers.filter(({ next }) => trial.goesOnFrom(next)),
    ),
    ...(trial.allowsInstead([]) ? removal(scene, element) : []),
  ];
}

export function removal({ tree }: Scene, element: NodeId): Fix[] {
  return attempt(`Remove <${tree.name(element).qualified}>`, () => removeNodes(tree, [element]));
}

function unwrapping({ tree }: Scene, { grammar }: Model, element: NodeId, trial: Trial): Fix[] {
  const nodes = tree.children(element).filter((node) => !tree.has(node, Flag.Blank));
  const children = nodes
    .filter((node) => tree.kind(node) === Kind.Element)
    .map((node): Child => ({ node, name: tree.name(node), symbol: grammar.symbolOf(tree.name(node)) }));
  const hasText = nodes.some((node) => tree.kind(node) === Kind.Text);
  if (nodes.length === 0 || (hasText && !trial.allowsText) || !trial.allowsInstead(children)) return [];
  const title = `Remove <${tree.name(element).qualified}> but keep its content`;
  return attempt(title, () => removeNodes(tree, [element], { keepChildren: true }));
}

/** The element goes inside an allowed one that asks for nothing more. */
function wrappers(scene: Scene, element: NodeId, offers: readonly NamedStep[], trial: Trial): Fix[] {
  const { tree, editing } = scene;
  const { symbol, name } = trial.children[trial.index];
  if (tree.parent(element) === DOCUMENT) return [];
  const fitting = offers.filter((step) => {
    const description = step.rule.describe?.(step.name);
    const isNamedInside = description?.content.expected().some((inner) => inner.name && isNamed(name, inner.name));
    const isWhole = isNamedInside && description!.content.child(symbol, name)?.next.canEnd;
    return isWhole && !description!.attributes.some(({ isRequired }) => isRequired) && trial.goesOnFrom(step.next);
  });
  // Where many would do, none is likely.
  return (fitting.length > 2 ? [] : fitting).flatMap((step) => {
    const wrapper = spellIn(editing.scopes.inside(tree.parent(element)), step.name, "element");
    if (wrapper === undefined) return [];
    return attempt(`Put <${name.qualified}> inside <${wrapper}>`, () =>
      wrapEach(editing, [{ node: element, values: [[{ xml: `<${wrapper}/>` }]] }]),
    );
  });
}

function unexpectedText(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const parent = scene.elementAt(problem.start);
  const children = tree.children(parent);
  // The problem is on the element's name when all that it holds is white space.
  if (children.length > 0 && children.every((child) => tree.has(child, Flag.Blank))) {
    return [fix("Remove the white space", [replace(contentSpan(tree, parent), "")], "safe")];
  }
  if (tree.kind(node) === Kind.Element) return [];
  if (tree.kind(node) !== Kind.Text && tree.kind(node) !== Kind.EmptyText) {
    return attempt(`Remove the ${tree.kind(node) === Kind.Comment ? "comment" : "instruction"}`, () =>
      removeNodes(tree, [node]),
    );
  }
  const standsAlone = children.length === 1;
  const span = standsAlone || tree.has(node, Flag.Blank) ? nodeSpan(tree, node) : problem;
  const remove = fix("Remove the text", joinCuts(scene.text, [cutOf(span, !standsAlone)]));
  return standsAlone || tree.has(node, Flag.Blank) ? [remove] : [remove, commentOut(scene, problem)];
}

function wrongRoot(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const { rootName, elements } = tree.dialect.dtd!;
  const written = scene.source(problem);
  const doctype = tree.starts[tree.kinds.indexOf(Kind.Doctype)];
  const name = spanOf(scene.text.afterSpace(doctype + "<!DOCTYPE".length), rootName);
  return [
    ...(elements.has(written) ? [fix(`Name ${written} in the DOCTYPE`, [replace(name, written)], "likely")] : []),
    ...(elements.has(rootName) ? renaming(scene, tree.root, { local: rootName }) : []),
  ];
}

function notStandalone(_: Problem, scene: Scene): Fix[] {
  const before = /^<\?xml[^>]*standalone\s*=\s*["'](?=yes)/.exec(scene.ahead(0))?.[0];
  return before ? [fix('Change to standalone="no"', [replace(spanOf(before.length, "yes"), "no")], "likely")] : [];
}
