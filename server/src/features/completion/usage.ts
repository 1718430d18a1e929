/** What a document already uses in a kind of place, for want of a schema. */
import type { DeclaredName } from "../../schema/grammar";
import type { Name } from "../../syntax/names";
import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

/** Values are read from so many nodes at the most. */
const MOST_VALUES_READ = 10_000;
const LONGEST_VALUE = 100;

/** A name whose prefix is not declared is kept as it is written. */
export function declaredName({ uri, local, prefix, qualified }: Name): DeclaredName {
  return uri === "" && prefix !== "" ? { local: qualified } : { uri, local };
}

/** Calls `visit` for each node of a kind in the elements that are named like `model`. */
function visitLike(tree: Tree, model: NodeId, kind: Kind, visit: (node: NodeId) => void): void {
  const { kinds, nameIds, parentDistances, flags, count } = tree;
  const wanted = nameIds[model];
  for (let node = 1; node < count; node++) {
    if (kinds[node] === kind && nameIds[node - parentDistances[node]] === wanted && !(flags[node] & Flag.Broken))
      visit(node);
  }
}

/** One node for each name among the children, or the attributes, of such elements. */
export function usedIn(tree: Tree, model: NodeId, kind: Kind.Element | Kind.Attribute, except: NodeId): NodeId[] {
  const isSeen = new Uint8Array(tree.names.all.length);
  const nodes: NodeId[] = [];
  visitLike(tree, model, kind, (node) => {
    if (node === except || isSeen[tree.nameIds[node]]) return;
    isSeen[tree.nameIds[node]] = 1;
    nodes.push(node);
  });
  return nodes;
}

/** The short values that other such elements have in an attribute, or with no name as their only content. */
export function usedValues(tree: Tree, model: NodeId, attribute?: string): string[] {
  const values = new Set<string>();
  let read = 0;
  visitLike(tree, model, attribute === undefined ? Kind.Text : Kind.Attribute, (node) => {
    const element = tree.parent(node);
    if (read > MOST_VALUES_READ || element === model) return;
    const isWanted =
      attribute === undefined
        ? tree.afterAttributes(element) === node && tree.after(element) === node + 1
        : tree.name(node).qualified === attribute;
    if (!isWanted || tree.lengths[node] > 4 * LONGEST_VALUE) return;
    read++;
    values.add(tree.value(node).trim());
  });
  return [...values].filter((value) => value !== "" && value.length <= LONGEST_VALUE && !value.includes("\n"));
}
