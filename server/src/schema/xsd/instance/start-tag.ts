/** Start tags written out anew, for XPath to see attributes that the document does not have there. */
import { XML_NAMESPACE } from "../../../syntax/names";
import { escapeAttribute } from "../../../syntax/serialize";
import type { NodeId } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import type { SeenAttribute } from "./attributes";

export interface AddedAttribute {
  readonly uri: string;
  readonly local: string;
  readonly text: string;
}

/** The inheritable attributes of an element and its ancestors: XSD 1.1 part 1 §3.3.5.6. */
export interface Inherited {
  readonly attributes: readonly AddedAttribute[];
  /** Equal when the attributes are. */
  readonly key: string;
}

export function inherit(outer: Inherited | undefined, seen: readonly SeenAttribute[]): Inherited | undefined {
  const own = seen.flatMap(({ name: { uri, local }, declaration, value }) =>
    declaration?.isInheritable && value ? [{ uri, local, text: value.text }] : [],
  );
  if (own.length === 0) return outer;
  const kept = outer?.attributes.filter(
    ({ uri, local }) => !own.some((each) => each.uri === uri && each.local === local),
  );
  const attributes = [...own, ...(kept ?? [])];
  return { attributes, key: JSON.stringify(attributes) };
}

/** With every namespace in scope, its own attributes, and then the added ones. It lacks the closing `>`. */
export function writeStartTag(tree: Tree, element: NodeId, added: readonly AddedAttribute[]): string {
  const scope = tree.namespacesInScope(element);
  const attributes = tree.attributes(element).map((node) => [tree.name(node).qualified, tree.value(node)]);
  for (const { uri, local, text } of added)
    attributes.push([uri === "" ? local : `${prefixFor(uri, scope)}:${local}`, text]);
  if (!scope.has("")) scope.set("", "");
  for (const [prefix, uri] of scope)
    if (uri !== XML_NAMESPACE) attributes.push([prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri]);
  return `<${tree.name(element).qualified}${attributes.map(([name, text]) => ` ${name}="${escapeAttribute(text)}"`).join("")}`;
}

/** Declares a new prefix if need be. */
function prefixFor(uri: string, scope: Map<string, string>): string {
  for (const [prefix, bound] of scope) if (bound === uri && prefix !== "") return prefix;
  let prefix = "ns";
  while (scope.has(prefix)) prefix += "_";
  scope.set(prefix, uri);
  return prefix;
}
