import { byPlace, type Problem } from "../../syntax/problem";
import { NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Grammar } from "../grammar";
import { KeyTables } from "./keys";
import { Validator, type WalkOptions } from "./validator";

export interface Validation {
  readonly problems: readonly Problem[];
  /** References to keys and IDs that the document lacks. */
  readonly dangling: readonly Problem[];
}

export function validateOnce(tree: Tree, grammar: Grammar, options?: WalkOptions): Validation {
  if (tree.root === NONE) return { problems: [], dangling: [] };
  const keys = new KeyTables(grammar.source);
  const validator = new Validator(grammar, tree, keys, options);
  validator.begin();
  validator.finish();
  return { problems: validator.context.problems.concat(keys.duplicates), dangling: keys.finish() };
}

/** All that a grammar finds in a well-formed tree, in the order of the text. */
export function validateTree(tree: Tree, grammar: Grammar): Problem[] {
  const { problems, dangling } = validateOnce(tree, grammar);
  return problems.concat(dangling).sort(byPlace);
}
