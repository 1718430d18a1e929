import type { NodeBase } from "./node-base";

export type XPathValue = string | number | bigint | boolean | null | undefined | readonly XPathValue[];

/** The first argument of a custom XPath function. */
export interface EvaluationContext {
  readonly node: NodeBase;
  /** The node's place among those that the step found, from 1. */
  readonly position: number;
  readonly size: number;
  readonly namespaces: Readonly<Record<string, string>>;
}

/**
 * An attribute or a text node arrives as its text, nothing as `""`, other nodes as they are, and several as an array.
 * The function must not change the tree.
 */
export type XPathFunction = (context: EvaluationContext, ...args: never[]) => XPathValue;

export interface NamespaceOptions {
  /** More prefixes, which win over the document's. The empty prefix adds a namespace for unprefixed element names. */
  readonly namespaces?: Readonly<Record<string, string>>;
}

export interface QueryOptions extends NamespaceOptions {
  /** Values for `$name`. Pass text this way, and no quote in it can change the expression. */
  readonly variables?: Readonly<Record<string, XPathValue>>;
  /** Functions for this query alone, by name or Clark name. */
  readonly functions?: Readonly<Record<string, XPathFunction>>;
}

/** @internal */
export const registeredFunctions: Map<string, XPathFunction> = new Map();

/** Makes a function callable in all later queries. It hides a built-in function of the same name. */
export function registerXPathFunction(name: string, implementation: XPathFunction): void {
  registeredFunctions.set(name, implementation);
}
