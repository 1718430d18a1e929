import type { NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

/** Positions among like siblings. The children of a parent are numbered at once, so a wide document stays linear. */
export class SiblingPlaces {
  private readonly places = new Map<Tree, Int32Array>();

  /** Siblings are alike if `groupOf` gives the same for them. */
  constructor(
    private readonly groupOf: (tree: Tree, node: NodeId) => unknown,
    private readonly fromEnd = false,
  ) {}

  /** Counts from 1. */
  of(tree: Tree, node: NodeId): number {
    let places = this.places.get(tree);
    if (!places) this.places.set(tree, (places = new Int32Array(tree.count)));
    if (places[node] !== 0) return places[node];
    const siblings = tree.children(tree.parent(node));
    const counts = new Map<unknown, number>();
    for (const sibling of this.fromEnd ? siblings.reverse() : siblings) {
      const group = this.groupOf(tree, sibling);
      places[sibling] = (counts.get(group) ?? 0) + 1;
      counts.set(group, places[sibling]);
    }
    return places[node];
  }
}
