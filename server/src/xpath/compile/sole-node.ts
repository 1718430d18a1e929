import { isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Expression } from "../grammar/ast";
import { NamespaceItem, NodeItem } from "../model/node";
import { unparenthesized } from "./analysis";
import type { Reader } from "./code";
import { NameTest } from "./name-test";

/** There are several nodes, or something else is unusual: evaluate the expression in the ordinary way. */
export const UNDECIDED: NodeId = -2;

/**
 * `.`, `price` and `@id` are the operands of most predicates. This finds their one node, in the context node's tree,
 * without making any object. It gives `NONE` if there is no node. Other expressions have no such reader.
 */
export function compileSoleNode(operand: Expression): Reader<NodeId> | undefined {
  const expression = unparenthesized(operand);
  if (expression.kind === "context")
    return ({ item, run }) => (isPlainNode(item) && !run.hasTypes ? item.id : UNDECIDED);
  if (expression.kind !== "step" || expression.predicates.length > 0 || expression.test.annotation) return undefined;
  const { axis, test } = expression;
  const isAttribute = axis === "attribute" && test.nodeKind === "attribute";
  if (!isAttribute && (axis !== "child" || test.nodeKind !== "element")) return undefined;
  const wanted = isAttribute ? Kind.Attribute : Kind.Element;
  const nameTest = new NameTest(test);
  return ({ item, run }) => {
    if (!isPlainNode(item) || run.hasTypes) return UNDECIDED;
    const { tree, id } = item;
    const { kinds, nameIds, sizes } = tree;
    const names = nameTest.namesIn(tree.names);
    let found = NONE;
    let hops = 0;
    for (let node = id + 1, end = id + sizes[id]; node < end; node += sizes[node], hops++) {
      if (isAttribute && !isInTag(kinds[node])) break;
      if (names[nameIds[node]] === 0 || kinds[node] !== wanted) continue;
      if (found !== NONE) return UNDECIDED;
      found = node;
    }
    run.tick(hops);
    return found;
  };
}

function isPlainNode(item: unknown): item is NodeItem {
  return item instanceof NodeItem && !(item instanceof NamespaceItem);
}
