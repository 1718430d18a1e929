/** Gives an element, and those inside it, the namespaces that the grammar wants. */
import { setAttributeValue } from "../../../edit/attributes";
import { spellName } from "../../../edit/namespaces";
import { checkTyped } from "../../../edit/targets";
import type { MatcherState } from "../../../schema/grammar";
import type { Scope } from "../../../syntax/scope";
import type { TextEdit } from "../../../syntax/text/edits";
import { Kind, type NodeId } from "../../../syntax/tree/node";
import { nameSpan } from "../../../syntax/tree/spans";
import type { NamedStep } from "../../sample/offers";
import { newPrefix } from "../../sample/prefixes";
import { rename } from "../edits";
import { attempt, type Fix, insert, safeIf } from "../fix";
import type { Scene } from "../scene";

/** Bounds the search for the names in a content model, whose states may be legion. */
const MOST_STATES = 200;
const namesByContent = new WeakMap<MatcherState, Map<string, NamedStep[]>>();

export function namespaceFixes(scene: Scene, element: NodeId, meant: readonly NamedStep[]): Fix[] {
  const { tree } = scene;
  const { prefix, qualified } = tree.name(element);
  // A prefix or a declaration was chosen by someone. It may be another version's, and would be lost.
  const wasChosen = prefix !== "" || declarationOf(scene, element, "") !== undefined;
  return meant.flatMap((step) => {
    const title = `Put <${qualified}> in ${step.name.uri ? `the namespace ${step.name.uri}` : "no namespace"}`;
    const confidence = meant.length === 1 ? safeIf(!wasChosen && scene.document.isWellFormed) : "possible";
    return attempt(title, () => requalify(scene, element, step), confidence);
  });
}

function declarationOf({ tree }: Scene, element: NodeId, prefix: string): NodeId | undefined {
  return tree.namespaceDeclarations(element).find((node) => tree.name(node).declares === prefix);
}

function requalify(scene: Scene, top: NodeId, meant: NamedStep): TextEdit[] {
  const { tree } = scene;
  const edits: TextEdit[] = [];
  const pending = [{ element: top, step: meant, outer: scene.editing.scopes.inside(tree.parent(top)) }];
  for (const { element, step, outer } of pending) {
    const inner = namesIn(step.rule.describe?.(step.name)?.content);
    const children = tree.children(element).flatMap((child) => {
      const { local, uri } = tree.name(child);
      const steps = tree.kind(child) === Kind.Element ? (inner.get(local) ?? []) : [];
      // A child with a prefix or a namespace of its own may be meant for a wildcard.
      const isAlike = uri === tree.name(element).uri || uri === "";
      const own = steps.find(({ name }) => name.uri === uri) ?? (isAlike ? steps.at(0) : undefined);
      return own ? [{ element: child, step: own }] : [];
    });
    const hasBareChild = children.some((child) => child.step.name.uri === "");
    const scope = qualify(scene, element, step.name.uri!, outer, hasBareChild, edits);
    for (const child of children) pending.push({ ...child, outer: scope });
  }
  return edits;
}

/** Adds the edits for one element's tags, and returns the scope inside it. */
function qualify(
  scene: Scene,
  element: NodeId,
  uri: string,
  outer: Scope,
  hasBareChild: boolean,
  edits: TextEdit[],
): Scope {
  const { tree, editing } = scene;
  const { prefix, local } = tree.name(element);
  const own = tree.namespaceDeclarations(element).map((node) => [tree.name(node).declares!, tree.value(node)] as const);
  const scope = own.length > 0 ? new Map([...outer, ...own]) : outer;
  if ((scope.get(prefix) ?? "") === uri) return scope;
  checkTyped(tree, element, "renamed");
  const ownsPrefix =
    declarationOf(scene, element, prefix) !== undefined && (prefix === "" ? !hasBareChild : uri !== "");
  // A default namespace would have to be undone on each child that is in none.
  const wish = hasBareChild && uri !== "" ? newPrefix(scope, uri) : "";
  const { qualified, declaration } = ownsPrefix
    ? { qualified: tree.name(element).qualified, declaration: [prefix, uri] as const }
    : spellName({ uri, local, prefix: wish }, scope);
  if (qualified !== tree.name(element).qualified) edits.push(...rename(tree, element, qualified));
  if (!declaration) return scope;
  const existing = declarationOf(scene, element, declaration[0]);
  if (existing !== undefined) edits.push(...setAttributeValue(editing, existing, uri));
  else edits.push(insert(nameSpan(tree, element).end, editing.writer.declaration(...declaration)));
  return new Map([...scope, declaration]);
}

/** By local name, the elements that may stand anywhere in some content. */
function namesIn(content: MatcherState | undefined): Map<string, NamedStep[]> {
  const known = content && namesByContent.get(content);
  if (known || !content) return known ?? new Map<string, NamedStep[]>();
  const names = new Map<string, NamedStep[]>();
  const states = new Set([content]);
  for (const state of states) {
    for (const step of state.expected()) {
      if (states.size < MOST_STATES) states.add(step.next);
      if (step.name === undefined) continue;
      const namesakes = names.get(step.name.local) ?? [];
      if (!namesakes.some(({ name }) => name.uri === step.name.uri)) names.set(step.name.local, [...namesakes, step]);
    }
  }
  namesByContent.set(content, names);
  return names;
}
