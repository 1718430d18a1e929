/** A whole document that is valid by a grammar. */
import type { DeclaredName, Expected, Grammar, MatcherState } from "../../schema/grammar";
import { validateOnce } from "../../schema/validation/validate";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { parse } from "../../syntax/document";
import { XML_NAMESPACE } from "../../syntax/names";
import { escapeAttribute } from "../../syntax/serialize";
import { type Draft, Drafter, isNamespaceDeclaration } from "./draft";
import { isNamedLike, type NamedStep, nameKey, rootOffers, stepByName } from "./offers";
import { addOptionalAttributes, repair } from "./repair";
import { type Shape, ShapeFinder } from "./shapes";
import { spellDraft } from "./skeleton";
import { writeSkeleton } from "./write";

export interface SampleOptions {
  /** Also writes optional attributes and elements: those of each type once, the outer ones first. */
  readonly optional?: boolean;
  /** How the sample is to refer to its schema: a URI, perhaps relative. By default it does not. */
  readonly schemaLocation?: string;
  readonly indent?: string;
}

export interface Sample {
  readonly text: string;
  /** What is still wrong with it, as no general method meets every assertion and key. Usually nothing. */
  readonly errors: readonly string[];
}

/** The optional parts of a large vocabulary have no end, so they stop at about this many elements. */
const MOST_OPTIONAL = 1000;
const MOST_ELEMENTS = 20_000;
const MOST_REPAIRS = 30;

/** The names that a sample's root may have. */
export function sampleRoots(grammar: Grammar): DeclaredName[] {
  return rootOffers(grammar).map(({ name: { uri, local } }) => ({ uri, local }));
}

/** A root with no `uri` is found by its local name. Nothing if the grammar has no such root. */
export function generateSample(grammar: Grammar, root: DeclaredName, options: SampleOptions = {}): Sample | undefined {
  const step = rootOffers(grammar, root.local).find(({ name }) => isNamedLike(name, root));
  if (!step) return undefined;
  const finder = new ShapeFinder(grammar);
  const drafter = new Drafter({ inventsText: true });
  const shape = finder.shapeOf(step) ?? { name: step.name, description: step.rule.describe?.(step.name), children: [] };
  const draft = drafter.tree(shape, MOST_ELEMENTS);
  if (options.optional) addOptionalParts(draft, grammar, finder, drafter);
  const write = (): string =>
    writeSkeleton(spellDraft(draft, new Map([["xml", XML_NAMESPACE]])), { indent: options.indent ?? "  " });
  for (let round = 0; ; round++) {
    const { tree, problems: syntax } = parse(write());
    const { problems, dangling } = validateOnce(tree, grammar, {});
    const errors = [...syntax, ...problems, ...dangling].filter(({ severity }) => severity === "error");
    if (errors.length > 0 && round < MOST_REPAIRS && repair({ root: draft, tree, grammar, drafter }, errors, round))
      continue;
    const prolog = bindTo(draft, grammar, options.schemaLocation);
    const text = `<?xml version="1.0" encoding="UTF-8"?>\n${prolog}${write()}\n`;
    return { text, errors: errors.map(({ message }) => message) };
  }
}

/** Returns what must stand before the root. */
function bindTo(root: Draft, { source }: Grammar, location: string | undefined): string {
  if (location === undefined) return "";
  const { uri, local } = root.shape.name;
  const reference = location.replace(/[\s"<>]/g, encodeURIComponent);
  if (source === "dtd") return `<!DOCTYPE ${local} SYSTEM "${reference}">\n`;
  if (source !== "xsd") return `<?xml-model href="${escapeAttribute(reference)}"?>\n`;
  root.attributes.unshift({
    name: { uri: XSI_NAMESPACE, local: uri ? "schemaLocation" : "noNamespaceSchemaLocation" },
    value: { text: uri ? `${uri} ${reference}` : reference },
    isOptional: false,
  });
  return "";
}

function addOptionalParts(root: Draft, grammar: Grammar, finder: ShapeFinder, drafter: Drafter): void {
  const filled = new Set<MatcherState>();
  const drafts = [root];
  for (const draft of drafts) {
    const { description } = draft.shape;
    if (!description || drafts.length > MOST_OPTIONAL) continue;
    const isFirst = filled.size < filled.add(description.content).size;
    const isLeaf = description.content.expected().length === 0;
    if (isFirst || isLeaf) addOptionalAttributes(draft, drafter, ({ name }) => !isNamespaceDeclaration(name));
    const shapes = isFirst && !isLeaf ? everyChild(description.content, grammar, finder) : undefined;
    if (shapes && shapes.length > 0) {
      draft.value = undefined;
      draft.children = shapes.map((shape) => drafter.tree(shape, MOST_ELEMENTS, draft, true));
    }
    drafts.push(...draft.children);
  }
}

/** Goes through a content model and takes each name once, as far as its choices allow. */
function everyChild(start: MatcherState, grammar: Grammar, finder: ShapeFinder): Shape[] | undefined {
  const shapes: Shape[] = [];
  const tried = new Set<string>();
  const isNew = (step: Expected): step is NamedStep => !!step.name && !tried.has(nameKey(step.name));
  for (let state = start; ;) {
    const step = state.expected().find(isNew);
    if (!step && state.canEnd) return shapes;
    if (step) tried.add(nameKey(step.name));
    const shape = step ? finder.shapeOf(step) : finder.shapesToEnd(state)?.[0];
    if (!shape && !step) return undefined;
    const next = shape && stepByName(grammar, state, shape.name)!.next;
    if (!next || (step && !finder.shapesToEnd(next))) continue;
    shapes.push(shape);
    state = next;
  }
}
