/** The elements that may come at a place. */
import { bind } from "../../schema/binding/bind";
import type { DeclaredName, Grammar, MatcherState } from "../../schema/grammar";
import type { Guide } from "../../schema/guide";
import { routeToChild } from "../../schema/validation/search";
import { parse } from "../../syntax/document";
import type { Scope } from "../../syntax/scope";
import { Byte } from "../../syntax/text/characters";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { endTagNameSpan, startTagSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { type NamedStep, namedOffers, rootOffers, stepByName } from "../sample/offers";
import { spellIn } from "../sample/prefixes";
import { type Skeleton, skeletonOf, Speller } from "../sample/skeleton";
import { writeAttributes, writeSkeleton } from "../sample/write";
import type { Candidate, CompletionItem } from "./items";
import { idsOf } from "./keys";
import { type Scene, writing } from "./scene";
import type { ContentSite, ElementSite, Gap } from "./site";
import { declaredName, usedIn } from "./usage";

/** An element that can be inserted, whatever knows of it. */
export interface ElementOffer {
  readonly name: DeclaredName;
  skeleton(scope: Scope): Skeleton;
  about?(): Pick<CompletionItem, "detail" | "documentation">;
}

type InsertionSite = ElementSite | ContentSite;

/** A snippet with more elements than this is no help. */
const MOST_IN_SNIPPET = 60;
const SIBLINGS_CONSIDERED = 64;

export function elementCandidates(scene: Scene, site: InsertionSite, offers: readonly ElementOffer[]): Candidate[] {
  const { tree } = scene;
  const element = site.kind === "element" ? site.element : NONE;
  const isRenamed = element !== NONE && isWritten(tree, element);
  const scope = tree.namespacesInScope(isRenamed ? element : site.parent);
  return offers.map((offer) => ({
    label: spellIn(scope, offer.name, "element") ?? offer.name.local,
    make: () => ({
      kind: "element",
      ...offer.about?.(),
      ...(isRenamed ? renaming(tree, element, site, offer.name, scope) : insertion(scene, site, offer.skeleton(scope))),
    }),
  }));
}

/** Whether there is more to the element than the name that is being typed. */
function isWritten(tree: Tree, element: NodeId): boolean {
  for (let node = element + 1, end = tree.afterAttributes(element); node < end; node++) {
    if (!tree.has(node, Flag.Derived | Flag.Broken)) return true;
  }
  return !tree.has(element, Flag.Broken | Flag.Unclosed | Flag.SelfClosed);
}

type Change = Pick<CompletionItem, "span" | "text" | "isSnippet" | "otherEdits">;

function renaming(tree: Tree, element: NodeId, { span }: InsertionSite, name: DeclaredName, scope: Scope): Change {
  const speller = new Speller(scope);
  const spelt = speller.name(name, "element", scope.get(""));
  const end = endTagNameSpan(tree, element);
  return { span, text: spelt + writeAttributes(speller.declarations), otherEdits: end && [{ ...end, text: spelt }] };
}

function insertion(scene: Scene, site: InsertionSite, skeleton: Skeleton): Change {
  const { tree, offset } = scene;
  const options = writing(scene);
  const markup = writeSkeleton(skeleton, options);
  const { start } = site.span;
  if (site.kind === "content") return { span: { start, end: offset }, text: markup, isSnippet: options.snippet };
  // The bracket that is there already is replaced. In `<|word`, with none, the word is text.
  const tagEnd = site.element === NONE ? offset + 1 : startTagSpan(tree, site.element).end;
  const isBare = /^[ /]*>$/.test(tree.text.slice(Math.min(site.span.end, tagEnd), tagEnd));
  const end = isBare && tree.text.bytes[tagEnd - 1] === Byte.Greater ? tagEnd : offset;
  return { span: { start, end }, text: markup.slice("<".length), isSnippet: options.snippet };
}

/** `isOpen`: names that no schema knows may come too. */
export function offersAt(scene: Scene, site: InsertionSite): { offers: ElementOffer[]; isOpen: boolean } {
  const { tree } = scene;
  const own = site.kind === "element" ? site.element : NONE;
  if (site.parent === DOCUMENT) {
    const isFree = tree.root === NONE || tree.root === own;
    return { offers: isFree ? offersOfRoot(scene, site) : [], isOpen: false };
  }
  const used = (): ElementOffer[] => usedIn(tree, site.parent, Kind.Element, own).map((node) => modelledOn(tree, node));
  for (const guide of scene.check.guides()) {
    const { grammar } = guide;
    const state = guide.levelAt(site.parent, site.limit)?.state;
    if (!state || (state.expected().length === 0 && !guide.describe(site.parent))) continue;
    const fits = fitsBefore(grammar, state, tree, siblingsAfter(tree, site, own));
    const steps = namedOffers(grammar, state).filter(({ next }) => fits(next));
    const isOpen = state.expected().some(({ name, next }) => !name && fits(next));
    const isUndeclared = ({ name }: ElementOffer): boolean => {
      const step = stepByName(grammar, state, name);
      return step !== undefined && !step.rule.describe?.(name);
    };
    const hasId = idTest(guide);
    const declared = steps.map((step) => declaredOffer(grammar, step, hasId));
    return { offers: isOpen ? [...used().filter(isUndeclared), ...declared] : declared, isOpen };
  }
  return { offers: used(), isOpen: true };
}

function idTest(guide: Guide): (id: string) => boolean {
  let ids: Set<string> | undefined;
  return (id) => (ids ??= new Set(idsOf(guide))).has(id);
}

function declaredOffer(grammar: Grammar, { name, rule }: NamedStep, hasId?: (id: string) => boolean): ElementOffer {
  return {
    name,
    skeleton: (scope) => skeletonOf(grammar, rule, name, scope, { most: MOST_IN_SNIPPET, hasId }),
    about() {
      const description = rule.describe?.(name);
      return { detail: description?.typeName, documentation: description?.documentation };
    },
  };
}

/** Like an element that the document has, with the same attributes. */
function modelledOn(tree: Tree, model: NodeId): ElementOffer {
  const name = declaredName(tree.name(model));
  return {
    name,
    skeleton(scope) {
      const speller = new Speller(scope);
      const spelt = speller.name(name, "element", scope.get(""));
      const attributes = tree
        .attributes(model)
        .filter((node) => !tree.has(node, Flag.Derived))
        .map((node) => ({ name: speller.name(declaredName(tree.name(node)), "attribute"), value: { text: "" } }));
      const undeclared =
        name.uri === "" && scope.has("") ? [{ name: "xmlns", value: { text: "", isFixed: true } }] : [];
      const first = tree.firstChild(model);
      const content = tree.has(model, Flag.SelfClosed)
        ? "nothing"
        : first !== NONE && tree.has(first, Flag.Blank)
          ? "elements"
          : "text";
      return {
        name: spelt,
        attributes: [...undeclared, ...speller.declarations, ...attributes],
        children: [],
        content,
      };
    },
  };
}

/** Schemas are bound by way of the root, so a document with none is given one. */
function offersOfRoot({ tree, check, options }: Scene, site: InsertionSite): ElementOffer[] {
  const rootName = tree.dialect.dtd?.rootName;
  let grammars = check.guides().map(({ grammar }) => grammar);
  if (tree.root === NONE) {
    const prolog = tree.text.slice(0, site.span.start - (site.kind === "element" ? "<".length : 0));
    const probe = parse(`${prolog}<_/>`, { uri: tree.uri, loader: options.loader }).tree;
    const entries = probe.root === NONE ? [] : bind(probe, options).entries;
    grammars = entries.flatMap(([{ grammar }]) => grammar ?? []);
  }
  return grammars.flatMap((grammar) => rootOffers(grammar, rootName).map((step) => declaredOffer(grammar, step)));
}

function siblingsAfter(tree: Tree, { parent, limit }: Gap, own: NodeId): NodeId[] {
  const siblings: NodeId[] = [];
  for (let node = limit; node < tree.after(parent) && siblings.length < SIBLINGS_CONSIDERED; node = tree.after(node)) {
    if (tree.kind(node) === Kind.Element && node !== own) siblings.push(node);
  }
  return siblings;
}

/**
 * Tells whether an element that leads to a state leaves room for the siblings that follow, if need be after others that
 * are still to be typed. Siblings that are not allowed as it is do not count.
 */
function fitsBefore(
  grammar: Grammar,
  current: MatcherState,
  tree: Tree,
  siblings: NodeId[],
): (next: MatcherState) => boolean {
  const children = siblings.map((node) => [grammar.symbolOf(tree.name(node)), tree.name(node)] as const);
  const counts = new Map<MatcherState, number>();
  const countTaken = (from: MatcherState): number => {
    let state: MatcherState | undefined = from.child(...children[0]) ? from : routeToChild(from, ...children[0])?.end;
    let count = 0;
    while (count < children.length && (state = state?.child(...children[count])?.next)) count++;
    return count;
  };
  const needed = children.length === 0 ? 0 : countTaken(current);
  return (next) => {
    if (needed > 0 && !counts.has(next)) counts.set(next, countTaken(next));
    return needed === 0 || counts.get(next)! >= needed;
  };
}
