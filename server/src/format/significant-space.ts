/** Where white space between elements is data. */
import { type Name, XML_NAMESPACE } from "../syntax/names";
import { isLineBreak } from "../syntax/text/characters";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import {
  endOf,
  endTagStart,
  hasChildElement,
  hasLineBreak,
  isBlank,
  isClosingRemark,
  markupFrom,
  startTagEnd,
} from "./markup";

/** An element this small is looked at again more cheaply than it is remembered. */
const FEW_NODES = 32;

/** Elements whose own specifications make every space in them count, by namespace. */
const VERBATIM_ELEMENTS = new Map([
  ["http://www.w3.org/1999/XSL/Transform", ["text", "comment", "processing-instruction"]],
  ["http://www.w3.org/2000/svg", ["text"]],
  ["urn:oasis:names:tc:opendocument:xmlns:text:1.0", ["p", "h"]],
]);

/** Whether elements of this name keep their content as it is, whatever it looks like. */
export function isVerbatim({ uri, local, qualified }: Name, preserveSpace: readonly string[]): boolean {
  return (
    preserveSpace.includes(local) || preserveSpace.includes(qualified) || !!VERBATIM_ELEMENTS.get(uri)?.includes(local)
  );
}

/** What an element's own `xml:space` says (XML 1.0 §2.10). A default from the DTD counts: ignoring it would lose data. */
export function declaredSpace(tree: Tree, element: NodeId): "preserve" | "default" | undefined {
  for (let node = element + 1; node < tree.count && isInTag(tree.kinds[node]); node++) {
    const { local, uri } = tree.name(node);
    if (local !== "space" || uri !== XML_NAMESPACE) continue;
    const value = tree.value(node).trim();
    return value === "preserve" || value === "default" ? value : undefined;
  }
  return undefined;
}

/** For each name id, whether elements of that name keep their content: it is verbatim, or mixed somewhere. */
export function namesToLeaveAlone(tree: Tree, preserveSpace: readonly string[]): boolean[] {
  const { names } = tree;
  const mixedIds = mixedNameIds(tree);
  const expanded = ({ uri, local }: Name): string => `${local} ${uri}`;
  const mixed = new Set(names.all.filter(({ id }) => mixedIds[id]).map(expanded));
  return names.all.map((name) => mixed.has(expanded(name)) || isVerbatim(name, preserveSpace));
}

/** Most gaps are indentation, so only the parents of the others are looked at closely. */
function mixedNameIds(tree: Tree): Uint8Array {
  const { kinds, flags, nameIds, starts, sizes, parentDistances, count } = tree;
  const { bytes } = tree.text;
  const mixedIds = new Uint8Array(tree.names.all.length);
  const seen = new Set<NodeId>();
  for (let node = DOCUMENT + 1; node < count; node++) {
    const kind: Kind = kinds[node];
    if (kind !== Kind.Text && kind !== Kind.EmptyText) continue;
    if (flags[node] & Flag.Blank && isLineBreak(bytes[starts[node]])) continue;
    const parent = node - parentDistances[node];
    const isOnlyChild =
      node + 1 === parent + sizes[parent] &&
      (node - 1 === parent || (isInTag(kinds[node - 1]) && tree.parent(node - 1) === parent));
    if (isOnlyChild || mixedIds[nameIds[parent]] || flags[parent] & Flag.Derived || seen.has(parent)) continue;
    if (hasChildElement(tree, parent) && looksMixed(tree, parent)) mixedIds[nameIds[parent]] = 1;
    else if (sizes[parent] > FEW_NODES) seen.add(parent);
  }
  return mixedIds;
}

/** Text, CDATA or a reference stands among the children; or they start tight and are spaced like words. */
function looksMixed(tree: Tree, element: NodeId): boolean {
  const { bytes } = tree.text;
  const limit = tree.after(element);
  const first = markupFrom(tree, element + 1, limit);
  let gapStart = startTagEnd(tree, element);
  const startsTight = gapStart === tree.starts[first];
  for (let child = first; child < limit; child = markupFrom(tree, tree.after(child), limit)) {
    const gapEnd = tree.starts[child];
    if (!isBlank(bytes, gapStart, gapEnd)) return true;
    const isWordSpace = startsTight && gapStart < gapEnd && !hasLineBreak(bytes, gapStart, gapEnd);
    if (isWordSpace && !isClosingRemark(tree, child)) return true;
    gapStart = endOf(tree, child);
  }
  return !isBlank(bytes, gapStart, endTagStart(tree, element));
}
