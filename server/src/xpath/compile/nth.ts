import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Syntax } from "../grammar/ast";
import { SiblingPlaces } from "../model/sibling-places";
import { type Code, condition } from "./code";

/** CSS's `an+b`. */
export function compileNth(expression: Syntax<"nth">): Code {
  const { period, offset, ofType, fromEnd } = expression;
  const groupOf = (tree: Tree, node: NodeId): unknown =>
    tree.kind(node) === Kind.Element && (!ofType || `${tree.name(node).local} ${tree.name(node).uri}`);
  const newPlaces = (): SiblingPlaces => new SiblingPlaces(groupOf, fromEnd);
  return condition(expression, (context) => {
    const { tree, id } = context.requireNode();
    const distance = context.run.session.keep(newPlaces, newPlaces).of(tree, id) - offset;
    return period === 0 ? distance === 0 : distance % period === 0 && distance / period >= 0;
  });
}
