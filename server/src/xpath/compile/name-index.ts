/** A search that is being typed asks a large tree for the same names again and again. One pass serves until an edit. */
import type { NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

interface Index {
  readonly revision: number;
  readonly count: number;
  readonly byNames: Map<Uint8Array, Int32Array>;
  /** How many more nodes may be listed before it starts anew. */
  room: number;
}

const indexes = new WeakMap<Tree, Index>();

/** A pass over fewer nodes takes a tenth of a millisecond. */
const FEW_NODES = 50_000;

export function isWorthIndexing(tree: Tree, from: NodeId, to: NodeId): boolean {
  return to - from > Math.max(FEW_NODES, tree.count / 2);
}

/** The tree's nodes of any kind at whose name's id `names` is not zero. */
export function nodesNamed(tree: Tree, names: Uint8Array): Int32Array {
  const { revision, count, nameIds } = tree;
  let index = indexes.get(tree);
  if (index?.revision !== revision || index.count !== count || index.room < 0) {
    indexes.set(tree, (index = { revision, count, byNames: new Map(), room: count }));
  }
  const known = index.byNames.get(names);
  if (known) return known;
  // Pages that are never written take no memory.
  const all = new Int32Array(count);
  let length = 0;
  for (let node = 0; (node = nextNamed(nameIds, names, node, count)) < count;) all[length++] = node++;
  const nodes = all.slice(0, length);
  index.byNames.set(names, nodes);
  index.room -= length;
  return nodes;
}

/** A loop with no call in it, which the JavaScript engine makes several times as fast. */
export function nextNamed(nameIds: Int32Array, names: Uint8Array, from: NodeId, to: NodeId): NodeId {
  let node = from;
  while (node < to && names[nameIds[node]] === 0) node++;
  return node;
}
