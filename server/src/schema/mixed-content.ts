/** Which elements a schema calls mixed, for the formatter. */
import type { XmlDocument } from "../syntax/document";
import { DOCUMENT, Kind, type NodeId, NONE } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { bind, type BindOptions } from "./binding/bind";
import { type Grammar, type MatcherState, type OpenElement, TextRule } from "./grammar";
import { Context } from "./validation/context";
import { KeyLog } from "./validation/key-log";
import { validateOnce } from "./validation/validate";
import { XSI_NAMESPACE } from "./xsd/names";

type Observe = (element: NodeId, seen: Pick<OpenElement, "text" | "declaration">) => void;

/** Nothing if no schema can be used. */
export function mixedContent(document: XmlDocument, options: BindOptions): ((element: NodeId) => boolean) | undefined {
  const { tree } = document;
  if (tree.root === NONE) return undefined;
  const mixed = new Uint8Array(tree.count);
  const observe: Observe = (element, seen) => {
    if (seen.text >= TextRule.Any && seen.declaration) mixed[element] = 1;
  };
  const hasTypes = tree.names.all.some(({ uri, local }) => uri === XSI_NAMESPACE && local === "type");
  for (const [{ grammar, laxRoot, xsdVersion }] of bind(tree, options).entries) {
    if (!grammar) continue;
    const namesDecide = !grammar.isContextual && xsdVersion !== "1.1" && !hasTypes;
    if (!namesDecide || !followNames(tree, grammar, observe)) validateOnce(tree, grammar, { laxRoot, observe });
  }
  return mixed.includes(1) ? (element) => mixed[element] === 1 : undefined;
}

/** Ten times as fast as validation, as it looks at no value. Returns false at an element that it cannot place. */
function followNames(tree: Tree, grammar: Grammar, observe: Observe): boolean {
  const { kinds, sizes, count } = tree;
  const symbols: number[] = [];
  const states: MatcherState[] = [
    grammar.openDocument(tree.root, new Context(grammar.source, tree, new KeyLog(0))).content,
  ];
  const ends = [count];
  for (let node = DOCUMENT + 1, depth = 0; node < count; node++) {
    if (kinds[node] !== Kind.Element) continue;
    while (node >= ends[depth]) depth--;
    const name = tree.name(node);
    const step = states[depth].child((symbols[name.id] ??= grammar.symbolOf(name)), name);
    const description = step?.rule.describe?.(name);
    if (!description) return false;
    states[depth++] = step!.next;
    states[depth] = description.content;
    ends[depth] = node + sizes[node];
    observe(node, description);
  }
  return true;
}
