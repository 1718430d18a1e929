import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail } from "../errors";
import { isAtomic } from "./atomic";
import type { Collation } from "./collation";
import { isSameValue } from "./compare";
import type { Run } from "./context";
import { ArrayItem, FunctionItem, type Item, type Sequence } from "./items";
import { MapItem } from "./map";
import { NodeItem } from "./node";

/** F&O 3.1 §14.2.3. */
export function deepEqual(left: Sequence, right: Sequence, run: Run, collation: Collation): boolean {
  run.tick(left.length);
  return left.length === right.length && left.every((item, index) => itemsEqual(item, right[index], run, collation));
}

function itemsEqual(left: Item, right: Item, run: Run, collation: Collation): boolean {
  if (left instanceof FunctionItem || right instanceof FunctionItem) fail("FOTY0015", "Functions cannot be compared.");
  if (isAtomic(left)) return isAtomic(right) && isSameValue(left, right, run, collation);
  if (left instanceof NodeItem) return right instanceof NodeItem && subtreesEqual(left, right, run, collation);
  if (left instanceof ArrayItem) {
    if (!(right instanceof ArrayItem) || left.members.length !== right.members.length) return false;
    return left.members.every((member, index) => deepEqual(member, right.members[index], run, collation));
  }
  if (!(right instanceof MapItem) || left.size !== right.size) return false;
  return left.entries().every(({ key, value }) => {
    const other = right.get(key);
    return other !== undefined && deepEqual(value, other, run, collation);
  });
}

function subtreesEqual(left: NodeItem, right: NodeItem, run: Run, collation: Collation): boolean {
  const pending: [NodeItem, NodeItem][] = [[left, right]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [one, other] = pair;
    run.tick();
    if (
      one.kind !== other.kind ||
      one.name?.local !== other.name?.local ||
      one.name?.namespace !== other.name?.namespace
    )
      return false;
    if (one.kind !== "element" && one.kind !== "document") {
      if (collation.compare(one.value, other.value) !== 0) return false;
      continue;
    }
    const parts = partsOf(one.tree, one.id);
    const otherParts = partsOf(other.tree, other.id);
    if (parts.length !== otherParts.length) return false;
    parts.forEach((part, index) =>
      pending.push([new NodeItem(one.tree, part), new NodeItem(other.tree, otherParts[index])]),
    );
  }
  return true;
}

/** The attributes by name, then the children that count: not comments and instructions. */
function partsOf(tree: Tree, node: NodeId): NodeId[] {
  const key = (attribute: NodeId): string => `${tree.name(attribute).local} ${tree.name(attribute).uri}`;
  const attributes = tree.attributes(node).sort((left, right) => (key(left) < key(right) ? -1 : 1));
  return attributes.concat(tree.children(node).filter((child) => tree.kind(child) <= Kind.Text));
}
