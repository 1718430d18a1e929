import type { Loader } from "../../syntax/loader";
import type { NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { ItemFactory, QueryItem } from "./item";

export type VariableValue = string | number | boolean;

export interface Environment {
  /** For `doc()` and its like. Without one, no file is read. */
  readonly loader?: Loader;
  /** Receives the lines of `trace()`. */
  readonly trace?: (message: string) => void;
  /** Called often while a query runs. It stops the query by throwing, and what it throws comes through as it is. */
  readonly checkpoint?: () => void;
}

/** The context of an evaluation: a node of a tree, or an item of an earlier result from the same engine. */
export type Focus = { readonly tree: Tree; readonly node: NodeId } | { readonly of: Items; readonly index: number };

/** A result as an engine holds it. */
export interface Items {
  readonly count: number;
  item(index: number, factory: ItemFactory): QueryItem;
}

/** An expression compiled by one of the engines, for one set of namespaces. */
export interface Evaluator {
  evaluate(focus: Focus | undefined, environment: Environment): Items;
}
