import { DOCUMENT, Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { declaredOn, type NamespaceBinding, NOTHING } from "../../xpath/serialization/events";

/** The namespaces in scope at each element of a tree, without a walk to the root for each. */
export class NamespaceScopes {
  /** For each element, an index into `scopes`. */
  private readonly indexes: Int32Array;
  private readonly scopes: (readonly NamespaceBinding[])[] = [NOTHING];

  constructor(tree: Tree) {
    const indexes = (this.indexes = new Int32Array(tree.count));
    for (let node = DOCUMENT + 1; node < tree.count; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      indexes[node] = indexes[tree.parent(node)];
      if (!tree.has(node, Flag.Declares)) continue;
      const own = declaredOn(tree, node);
      const inherited = this.at(node).filter(([prefix]) => !own.some(([other]) => other === prefix));
      indexes[node] = this.scopes.push([...own, ...inherited]) - 1;
    }
  }

  at(element: NodeId): readonly NamespaceBinding[] {
    return this.scopes[this.indexes[element]];
  }
}
