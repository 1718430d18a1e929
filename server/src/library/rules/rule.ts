import { brand } from "../brand";
import { refuse } from "../refusals";
import type { TagNode } from "../tag-node";
import type { TraversalOrder } from "../traversal";
import { type Condition, type Test, toTest } from "./conditions";
import type { Symbols, Transformation } from "./transformation";

/** What it returns is the next handler's `previousResult`. A transformation runs on the node, in place. */
export type Handler = ((symbols: Symbols & { readonly node: TagNode }) => unknown) | Transformation;

export interface RuleOptions {
  readonly name?: string;
  /** In place of the transformation's. */
  readonly traversalOrder?: TraversalOrder;
}

/** A step that calls its handlers for each tag node that meets its conditions. */
export class Rule {
  static {
    brand(this, "Rule");
  }

  readonly name: string | undefined;
  readonly traversalOrder: TraversalOrder | undefined;
  readonly test: Test;
  readonly handlers: readonly Handler[];
  /** How many nodes it handles at most. */
  readonly limit: number = Infinity;

  constructor(conditions: Condition, handlers: Handler | readonly Handler[], options: RuleOptions = {}) {
    this.test = toTest(conditions);
    this.handlers = [handlers].flat();
    this.name = options.name;
    this.traversalOrder = options.traversalOrder;
    if (!this.handlers.every(isHandler)) refuse("A handler is a function or a Transformation.");
  }
}

/** A rule for the first match alone. */
export class Once extends Rule {
  override readonly limit: number = 1;
}

/** @internal */
export function isHandler(value: unknown): boolean {
  return typeof value === "function" || typeof (value as Partial<Transformation> | undefined)?.run === "function";
}
