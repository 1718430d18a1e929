import type { Resolver } from "../resources/resolver";
import type { Span } from "../syntax/text/text-buffer";
import { DOCUMENT, Kind, NONE } from "../syntax/tree/node";
import { nameSpan, valueSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

/** Those of XSD and of XInclude. */
const INCLUDING_ELEMENTS = new Set(["include", "import", "redefine", "override"]);

/** Where a problem of another file is shown: on the include that names it, else the DOCTYPE, else the root's name. */
export function waysToFiles(tree: Tree | undefined, loader: Resolver): (uri: string) => Span {
  if (!tree) return () => ({ start: 0, end: 0 });
  const includes = includesOf(tree, loader);
  return (uri) => includes.get(uri) ?? topOf(tree);
}

function includesOf(tree: Tree, loader: Resolver): Map<string | undefined, Span> {
  const places = new Map<string | undefined, Span>();
  const used = tree.nameIds.subarray(0, tree.count);
  for (const { id } of tree.names.all.filter(({ local }) => INCLUDING_ELEMENTS.has(local))) {
    for (let node = used.indexOf(id); node >= 0; node = used.indexOf(id, node + 1)) {
      if (tree.kind(node) !== Kind.Element) continue;
      const attribute = ["schemaLocation", "href"].map((name) => tree.attribute(node, name)).find((at) => at !== NONE);
      if (attribute === undefined) continue;
      const uri = loader.resolve({ location: tree.value(attribute), base: tree.uri, purpose: "grammar" });
      if (!places.has(uri)) places.set(uri, valueSpan(tree, attribute));
    }
  }
  return places;
}

function topOf(tree: Tree): Span {
  for (let node = DOCUMENT + 1; node < tree.count; node++) {
    const start = tree.starts[node];
    if (tree.kind(node) === Kind.Doctype) return { start, end: start + "<!DOCTYPE".length };
    if (tree.kind(node) === Kind.Element) return nameSpan(tree, node);
  }
  return { start: 0, end: 0 };
}
