import { parse } from "../../syntax/document";
import { DOCUMENT } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { parentlessTrees, type Run } from "../model/context";
import { NodeItem } from "../model/node";

/** Trees that a function made. They have a base URI, but no document URI. */
export const madeTrees = new WeakSet<Tree>();

/** The document node of markup that is known to be well-formed. */
export function newDocument(markup: string, run: Run): NodeItem {
  const { tree } = parse(markup, { uri: run.statics.baseUri });
  madeTrees.add(tree);
  return new NodeItem(tree, DOCUMENT);
}

/** Its root element, with no parent. */
export function newElement(markup: string, run: Run): NodeItem {
  const { tree } = newDocument(markup, run);
  parentlessTrees.add(tree);
  return new NodeItem(tree, tree.root);
}
