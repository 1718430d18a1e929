import { DOCUMENT, Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { declaredOn, type NamespaceBinding, NOTHING } from "../../xpath/serialization/events";

/** Longer lists are not kept: one for each declaring element would fill the memory. */
const LONGEST_KEPT = 100;

/** The namespaces in scope at each element of a tree, without a walk to the root for each. */
export class NamespaceScopes {
  /** For each element, the nearest one at or above it that declares a namespace. */
  private readonly declaring: Int32Array;
  private readonly kept = new Map<NodeId, readonly NamespaceBinding[]>([[DOCUMENT, NOTHING]]);
  private readonly own = new Map<NodeId, readonly NamespaceBinding[]>();

  constructor(private readonly tree: Tree) {
    const declaring = (this.declaring = new Int32Array(tree.count));
    for (let node = DOCUMENT + 1; node < tree.count; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      declaring[node] = tree.has(node, Flag.Declares) ? node : declaring[tree.parent(node)];
      if (declaring[node] === node) this.own.set(node, declaredOn(tree, node));
    }
  }

  /** Inner declarations come first. */
  at(element: NodeId): readonly NamespaceBinding[] {
    const { declaring, kept, tree } = this;
    const known = kept.get(declaring[element]);
    if (known) return known;
    const found = new Map<string, NamespaceBinding>();
    for (let node = declaring[element]; node !== DOCUMENT;) {
      const whole = kept.get(node);
      for (const binding of whole ?? this.own.get(node)!) if (!found.has(binding[0])) found.set(binding[0], binding);
      node = whole ? DOCUMENT : declaring[tree.parent(node)];
    }
    const bindings = [...found.values()];
    if (bindings.length <= LONGEST_KEPT) kept.set(declaring[element], bindings);
    return bindings;
  }
}
