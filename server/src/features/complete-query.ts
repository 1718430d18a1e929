import { DOCUMENT } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { complete, type Completion } from "../xpath/complete";
import { NodeItem } from "../xpath/engine";
import { queryNames, type QueryOptions, type RunOptions } from "../xpath/query/query";
import { CORE_FUNCTIONS } from "../xpath/xpath1/functions";

export interface QuerySuggestion {
  readonly kind: Completion["kind"];
  readonly label: string;
  readonly detail?: string;
  /** The whole expression with the suggestion in it. */
  readonly expression: string;
}

const XPATH_1_OPERATORS = ["and", "or", "div", "mod"];

/** What can come next at the end of a half-typed query, the document's own names first. */
export function suggest(
  tree: Tree,
  expression: string,
  options: QueryOptions,
  run: RunOptions = {},
): QuerySuggestion[] {
  const statics = {
    ...queryNames(tree, options),
    baseUri: tree.uri,
    variables: [...(options.variables?.keys() ?? [])],
  };
  const dynamics = {
    item: new NodeItem(tree, run.context ?? DOCUMENT),
    loader: run.loader,
    checkpoint: run.checkpoint,
  };
  const language = options.language === "css" ? "css" : "xpath";
  const { start, items } = complete(expression, expression.length, language, statics, dynamics);
  return (options.language === "xpath-1.0" ? items.flatMap(inXPath1) : items)
    .map(({ kind, text, detail }) => ({ kind, label: text, detail, expression: expression.slice(0, start) + text }))
    .filter((suggestion) => suggestion.expression !== expression);
}

/** The signatures are those of XPath 3.1, so they are left out. */
function inXPath1(item: Completion): Completion[] {
  const { kind, text } = item;
  if (kind === "function") return CORE_FUNCTIONS.has(text.replace(/\(\)?$/, "")) ? [{ kind, text }] : [];
  return kind !== "keyword" || XPATH_1_OPERATORS.includes(text) ? [item] : [];
}
