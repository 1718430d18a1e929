import type { NodeId } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { walk } from "../graph";
import { attributeText } from "../passage";

const restrictions = new WeakMap<Tree, { readonly revision: number; readonly bases: Map<string, string> }>();

/** Whether the values that a declaration or a facet gives are of a built-in type, as far as its own file tells. */
export function hasValuesOf(tree: Tree, element: NodeId, builtins: readonly string[]): boolean {
  const type = attributeText(tree, element, "type") ?? attributeText(tree, tree.parent(element), "base");
  if (type === undefined) return false;
  const bases = basesIn(tree);
  const ancestry = walk([localPart(type)], (name) => (bases.has(name) ? [bases.get(name)!] : []));
  return [...ancestry].some((name) => builtins.includes(name));
}

/** By local names, what each global simple type restricts. */
function basesIn(tree: Tree): Map<string, string> {
  const known = restrictions.get(tree);
  if (known?.revision === tree.revision) return known.bases;
  const bases = new Map<string, string>();
  for (const type of tree.children(tree.root).filter((node) => tree.name(node).local === "simpleType")) {
    const base = tree.children(type).flatMap((child) => attributeText(tree, child, "base") ?? []);
    if (base.length > 0) bases.set(attributeText(tree, type, "name") ?? "", localPart(base[0]));
  }
  restrictions.set(tree, { revision: tree.revision, bases });
  return bases;
}

function localPart(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
