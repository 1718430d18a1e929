/** What is said about structure, for every kind of grammar, in the document's own prefixes. */
import { listAlternatives, nearestFirst, nearMiss } from "../../datatypes/nearest";
import type { Place, Related } from "../../syntax/problem";
import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import {
  type AttributeFaults,
  type DeclaredName,
  type Expected,
  type Fault,
  type MatcherState,
  type OpenElement,
  TextRule,
} from "../grammar";
import { type Diagnosis, localName } from "./recovery";
import { routeToEnd } from "./search";

/** The element, or with no name the document, in which something is not allowed. */
interface Parent {
  readonly name: string;
  readonly open: OpenElement;
  readonly state: MatcherState;
}

export function spell(
  tree: Tree,
  { uri, local }: DeclaredName,
  element: NodeId,
  kind: "element" | "attribute",
): string {
  if (uri === undefined) return local;
  const scope = tree.namespacesInScope(element);
  const prefixes = [...scope].filter(([, bound]) => bound === uri).map(([prefix]) => prefix);
  if (kind === "attribute" ? uri === "" : (scope.get("") ?? "") === uri) return local;
  const prefix = prefixes.find((candidate) => candidate !== "");
  if (prefix !== undefined) return `${prefix}:${local}`;
  return kind === "element" ? `${local} xmlns="${uri}"` : `{${uri}}${local}`;
}

function tag(tree: Tree, element: NodeId): string {
  return `<${tree.name(element).qualified}>`;
}

function inSchema(declaration: Place | undefined): Related[] | undefined {
  return declaration && [{ ...declaration, message: "The schema describes it here." }];
}

function namespaceWords(uri: string | undefined): string {
  return uri ? `the namespace "${uri}"` : "no namespace";
}

/** `<a>, <b> or the end of <p>`; a long list has those nearest to `written` first. */
function alternatives(tree: Tree, scope: NodeId, steps: readonly Expected[], written?: string): string[] {
  const names = new Map(steps.flatMap(({ name }) => (name ? [[`${name.local} ${name.uri}`, name] as const] : [])));
  const byLocal = [...names.values()];
  const order =
    written === undefined || names.size <= 8
      ? undefined
      : nearestFirst(
          written,
          byLocal.map(({ local }) => local),
        );
  if (order) byLocal.sort((a, b) => order.indexOf(a.local) - order.indexOf(b.local));
  // Only the first few are shown, and spelling a name costs a walk up the tree.
  const tags = byLocal.map((name, index) => (index < 8 ? `<${spell(tree, name, scope, "element")}>` : ""));
  return [...tags, ...new Set(steps.flatMap((step) => (step.name ? [] : [step.words])))];
}

export function unexpectedElement(tree: Tree, element: NodeId, parent: Parent, diagnosis: Diagnosis): Fault {
  const name = tree.name(element);
  const { open, state } = parent;
  const own = tag(tree, element);
  const related = inSchema(open.declaration);
  const fault = (code: string, message: string): Fault => ({ code, message, related });
  const list = (steps: readonly Expected[]): string[] => alternatives(tree, element, steps, name.local);
  const where = parent.name === "" ? "as the root" : `in <${parent.name}>`;
  switch (diagnosis.kind) {
    case "namespace": {
      const { meant } = diagnosis;
      const advice = `Write <${spell(tree, meant, element, "element")}>.`;
      return fault(
        "wrong-namespace",
        `${own} is in ${namespaceWords(name.uri)}, but must be in ${namespaceWords(meant.uri)}. ${advice}`,
      );
    }
    case "misspelt":
      return fault(
        "unexpected-element",
        `${own} is not allowed ${where}. Expected <${spell(tree, diagnosis.meant, element, "element")}>.`,
      );
    case "unwrapped":
      return fault(
        "unexpected-element",
        `${own} is not allowed directly ${where}. It belongs in <${spell(tree, diagnosis.wrapper, element, "element")}>.`,
      );
    case "early":
      return fault(
        "missing-element",
        `${own} cannot come yet ${where}. Expected ${listAlternatives(list(diagnosis.missing))} before it.`,
      );
  }
  if (open.content.expected().length === 0 && parent.name !== "") {
    const why = open.whyEmpty
      ? `: ${open.whyEmpty}`
      : `, which ${open.text >= TextRule.Any ? "holds only text" : "must be empty"}`;
    return fault("unexpected-element", `${own} is not allowed ${where}${why}.`);
  }
  if (diagnosis.kind === "late" && hasChosenText(parent)) {
    return fault("unexpected-element", `${own} is not allowed ${where} together with the text or elements before it.`);
  }
  // Of a long list, what the parent still needs is of most use. An element that is merely late is not misspelt.
  const steps = state.expected();
  const needed = steps.length > 8 ? (routeToEnd(state)?.firsts ?? []) : [];
  const keepsOrder = diagnosis.kind === "late" || (needed.length > 0 && needed.length < steps.length);
  const expected = expectation(keepsOrder ? alternatives(tree, element, [...needed, ...steps]) : list(steps), parent);
  const verdict =
    diagnosis.kind === "late" ? `is out of order ${where}, or there once too often` : `is not allowed ${where}`;
  const undeclared =
    parent.name === "" && state.expected().every((step) => step.name && (step.name.uri ?? name.uri) !== name.uri);
  const why = undeclared ? ` The schema declares no element in ${namespaceWords(name.uri)}.` : "";
  return fault("unexpected-element", `${own} ${verdict}.${why}${expected && ` Expected ${expected}.`}`);
}

/** The choices, and the end tag if that may come too. */
function expectation(choices: readonly string[], { name, state }: Parent): string {
  return listAlternatives(state.canEnd && name !== "" && choices.length < 8 ? [...choices, `</${name}>`] : choices);
}

/** Content that may be either running text or other elements has turned out to be the first. */
function hasChosenText({ open, state }: Parent): boolean {
  const text = open.content.afterText?.();
  return text !== undefined && state.afterText?.()?.equals(text) === true && !text.equals(open.content);
}

export function incompleteElement(tree: Tree, element: NodeId, open: OpenElement, state: MatcherState): Fault {
  const route = routeToEnd(state);
  const first = listAlternatives(alternatives(tree, element, route?.firsts ?? state.expected()));
  const then = route?.firsts.length === 1 ? alternatives(tree, element, route.path.slice(1, 6)) : [];
  const expected = [first, ...then].join(", then ");
  const attributes = state.equals(open.content) ? (open.attributesForContent?.() ?? []) : [];
  const instead = listAlternatives(attributes.map((name) => `"${spell(tree, name, element, "attribute")}"`));
  const advice = instead ? `Expected the attribute ${instead}, or else ${expected}.` : `Expected ${expected}.`;
  const message = `${tag(tree, element)} is incomplete. ${first ? advice : "The schema allows no way to complete it."}`;
  return { code: "missing-element", message, related: inSchema(open.declaration) };
}

/** For text, or for a comment or instruction in what must hold nothing at all. */
export function unexpectedText(tree: Tree, node: NodeId, parent: Parent, isSpace: boolean): Fault {
  const { name, open, state } = parent;
  const fault = (message: string): Fault => ({ code: "unexpected-text", message, related: inSchema(open.declaration) });
  if (open.text >= TextRule.Any) {
    const expected = expectation(alternatives(tree, node, state.expected()), parent);
    return fault(`Text is not allowed at this place in <${name}>.${expected && ` Expected ${expected}.`}`);
  }
  const kind = tree.kind(node);
  const holdsElements =
    open.text === TextRule.LiteralSpace || (open.text === TextRule.Space && open.content.expected().length > 0);
  let what = isSpace ? "White space" : "Text";
  if (kind === Kind.Comment || kind === Kind.Instruction) what = kind === Kind.Comment ? "A comment" : "An instruction";
  else if (isSpace && holdsElements) what = "A CDATA section or character reference";
  const why = open.whyEmpty
    ? `: ${open.whyEmpty}`
    : `, which ${holdsElements ? "holds only elements" : "must be empty"}`;
  return fault(`${what} is not allowed in <${name}>${why}.`);
}

/** Each fault with the node whose name it goes on. */
export function attributeFaults(tree: Tree, element: NodeId, faults: AttributeFaults): [NodeId, Fault][] {
  const related = inSchema(faults.declaration);
  const spelled = (name: DeclaredName): string => `"${spell(tree, name, element, "attribute")}"`;
  const present = tree.attributes(element).map((node) => tree.name(node));
  const unused = faults.allowed.filter(
    (allowed) =>
      !present.some((name) => localName(allowed, name) === allowed.local && (allowed.uri ?? name.uri) === name.uri),
  );
  let { missing } = faults;
  const found = faults.unexpected.map((node): [NodeId, Fault] => {
    const name = tree.name(node);
    const written = unused.length > 0 ? localName(unused[0], name) : name.local;
    const locals = unused.map(({ local }) => local);
    const local = locals.includes(written) ? written : nearMiss(written, locals);
    const meant = unused.find((allowed) => allowed.local === local);
    missing = missing.filter((required) => required.local !== meant?.local || required.uri !== meant.uri);
    if (meant?.local === written) {
      const message = `The attribute "${name.qualified}" is in ${namespaceWords(name.uri)}, but must be in ${namespaceWords(meant.uri)}. Write ${spelled(meant)}.`;
      return [node, { code: "wrong-namespace", message, related }];
    }
    const nearest = nearestFirst(written, locals).map((each) => unused.find((allowed) => allowed.local === each)!);
    const expected = listAlternatives(
      (meant ? [meant] : nearest).map((each, index) => (index < 8 ? spelled(each) : "")),
    );
    const advice = expected
      ? `Expected ${expected}.`
      : `It takes no ${faults.allowed.length > 0 ? "other " : ""}attributes.`;
    const message = `The attribute "${name.qualified}" is not allowed on ${tag(tree, element)}. ${advice}`;
    return [node, { code: "unexpected-attribute", message, related }];
  });
  for (const name of missing) {
    found.push([
      element,
      { code: "missing-attribute", message: `${tag(tree, element)} needs the attribute ${spelled(name)}.`, related },
    ]);
  }
  return found;
}
