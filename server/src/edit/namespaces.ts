/** Which prefix a name takes in its new place, and which declarations a node needs there. */
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax/names";
import { type Scope, withDeclarations } from "../syntax/scope";
import { DOCUMENT, Flag, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { checkNCName, refuseValue, splitQName } from "./checks";
import { usesPrefix } from "./inheritance";

export type Declaration = readonly [prefix: string, uri: string];

/** `prefix` is a wish. */
export interface ExpandedName {
  readonly uri: string;
  readonly local: string;
  readonly prefix?: string;
}

export interface SpeltName {
  readonly qualified: string;
  /** What the element must declare for it. */
  readonly declaration?: Declaration;
}

/** A tree's scopes. It remembers, so a deep node costs no more than its parent. */
export class Scopes {
  private readonly known = new Map<NodeId, Scope>([[DOCUMENT, new Map([["xml", XML_NAMESPACE]])]]);

  constructor(private readonly tree: Tree) {}

  /** What is in force in an element's tags and content. */
  inside(element: NodeId): Scope {
    const { tree, known } = this;
    const unknown: NodeId[] = [];
    let node = element;
    for (; !known.has(node); node = tree.parent(node)) unknown.push(node);
    let scope = known.get(node)!;
    for (const inner of unknown.reverse()) {
      if (tree.has(inner, Flag.Declares)) scope = withDeclarations(scope, ownDeclarations(tree, inner));
      known.set(inner, scope);
    }
    return scope;
  }
}

export function ownDeclarations(tree: Tree, element: NodeId): Map<string, string> {
  return new Map(tree.namespaceDeclarations(element).map((node) => [tree.name(node).declares!, tree.value(node)]));
}

/**
 * Reads `local`, `prefix:local`, `{uri}local` or `Q{uri}local`. A bare `local` is in the namespace `unprefixed`.
 * @throws EditRefusal
 */
export function readName(
  text: string,
  lookUp: (prefix: string) => string | undefined,
  unprefixed: string,
): ExpandedName {
  const [, braced, rest] = /^Q?\{([^{}]*)\}(.*)$/s.exec(text) ?? [];
  if (braced !== undefined) {
    checkNCName(rest);
    return { uri: braced, local: rest };
  }
  const { prefix, local } = splitQName(text);
  if (prefix === "") return { uri: unprefixed, local, prefix };
  if (prefix === "xmlns") refuseDeclaration();
  return { uri: lookUp(prefix) || refusePrefix(prefix), local, prefix };
}

/** HTML has no prefixes, and allows names such as `@click` (HTML §13.1.2.3). */
export function readHtmlName(text: string): ExpandedName {
  if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(text)) refuseValue("name", `${JSON.stringify(text)} is not an HTML name.`);
  return { uri: "", local: text };
}

export function refusePrefix(prefix: string): never {
  refuseValue("name", `The prefix "${prefix}" is not bound to a namespace.`);
}

/**
 * Writes a name with a prefix that is in scope, else with a free one that it declares, so that no other name
 * changes its meaning. An element that wishes for no prefix declares the default namespace instead.
 * @throws EditRefusal
 */
export function spellName({ uri, local, prefix = "" }: ExpandedName, scope: Scope, isAttribute = false): SpeltName {
  if (uri === XMLNS_NAMESPACE || (isAttribute && uri === "" && local === "xmlns")) refuseDeclaration();
  if (uri === XML_NAMESPACE) return { qualified: `xml:${local}` };
  if (prefix !== "" && uri !== "" && scope.get(prefix) === uri) return { qualified: `${prefix}:${local}` };
  if (uri === (isAttribute ? "" : (scope.get("") ?? ""))) return { qualified: local };
  if (uri === "") return { qualified: local, declaration: ["", ""] };
  for (const [known, bound] of scope) if (known !== "" && bound === uri) return { qualified: `${known}:${local}` };
  if (prefix === "" && !isAttribute) return { qualified: local, declaration: ["", uri] };
  let free = prefix || "ns1";
  for (let count = 1; scope.get(free); count++) free = `${prefix || "ns"}${count}`;
  return { qualified: `${free}:${local}`, declaration: [free, uri] };
}

/**
 * What an element must declare to mean in the scope `to` what it meant in `from`, the scope around it. The default
 * namespace is always passed on, as any word in a value may be a name in it.
 */
export function neededDeclarations(tree: Tree, element: NodeId, from: Scope, to: Scope): Declaration[] {
  if (from === to) return [];
  const own = ownDeclarations(tree, element);
  return [...new Map([["", ""], ...from])].filter(([prefix, uri]) => {
    if (own.has(prefix) || (to.get(prefix) ?? "") === uri) return false;
    return prefix === "" || (uri !== "" && usesPrefix(tree, element, prefix, () => false));
  });
}

function refuseDeclaration(): never {
  refuseValue("name", '"xmlns" declares a namespace, and names no node. Give a name its namespace as {uri}name.');
}
