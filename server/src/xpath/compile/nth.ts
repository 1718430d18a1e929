import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Syntax } from "../grammar/ast";
import { type Code, condition } from "./code";

/** CSS's `an+b`. The children of a parent are all numbered at once, so that a wide document stays linear. */
export function compileNth(expression: Syntax<"nth">): Code {
  const { period, offset } = expression;
  const newPlaces = (): Map<Tree, Int32Array> => new Map();
  return condition(expression, (context) => {
    const { tree, id } = context.requireNode();
    const known = context.run.session.keep(newPlaces, newPlaces);
    let places = known.get(tree);
    if (!places) known.set(tree, (places = new Int32Array(tree.count)));
    if (places[id] === 0) numberChildren(tree, tree.parent(id), expression, places);
    const distance = places[id] - offset;
    return period === 0 ? distance === 0 : distance % period === 0 && distance / period >= 0;
  });
}

function numberChildren(tree: Tree, parent: NodeId, { fromEnd, ofType }: Syntax<"nth">, places: Int32Array): void {
  const elements = tree.children(parent).filter((child) => tree.kind(child) === Kind.Element);
  const counts = new Map<string, number>();
  for (const element of fromEnd ? elements.reverse() : elements) {
    const { uri, local } = tree.name(element);
    const type = ofType ? `${local} ${uri}` : "";
    places[element] = (counts.get(type) ?? 0) + 1;
    counts.set(type, places[element]);
  }
}
