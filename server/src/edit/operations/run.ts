/** Runs an operation, for the command and the editor alike. Edits are in order, and do not touch each other. */
import type { TextEdit } from "../../syntax/text/edits";
import { DOCUMENT, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import {
  itemQuery,
  Query,
  queryNames,
  type QueryOptions,
  type QueryResult,
  type RunOptions,
} from "../../xpath/query/query";
import { refuseValue } from "../checks";
import { EditContext } from "../context";
import { type Cut, joinCuts } from "../cuts";
import { checkHtmlEdits } from "../html-check";
import { parseCreatablePath } from "../path-steps";
import { removeNodes } from "../remove";
import { checkKind, isElement } from "../targets";
import { cleanNamespaces } from "./clean-namespaces";
import { collapseWhitespace } from "./collapse-whitespace";
import { insertAll, replaceAll, setAttributes, setTexts } from "./contents";
import { ensure } from "./ensure";
import { intendedChanges } from "./html-changes";
import type { Match } from "./match";
import { rename } from "./rename";
import { sort } from "./sort";
import { type OperationName, OPERATIONS } from "./table";
import { type EditRequest, valueReader } from "./values";
import { wrapEach } from "./wrap";

export type { EditRequest };

export interface OperationOptions extends RunOptions {
  /** The name of the file's encoding. By default, the one that it declares. */
  readonly encoding?: string;
}

export interface EditResult {
  readonly edits: TextEdit[];
  /** What the query found; for `ensure`, the start of the path. */
  readonly matches: QueryResult;
}

/** On all that a query finds. For `ensure`, the query is the path. @throws EditRefusal, XPathError */
export function editMatches(
  tree: Tree,
  query: Query,
  request: EditRequest,
  options: OperationOptions = {},
): EditResult {
  const context = contextFor(tree, request, query.options, options);
  if (request.operation === "ensure") {
    if (query.options.language === "css") refuseValue("markup", "A path to ensure is an XPath, not a CSS selector.");
    const isFromDocument = (options.context ?? DOCUMENT) === DOCUMENT;
    const path = parseCreatablePath(query.expression, queryNames(tree, query.options), isFromDocument ? 1 : 0);
    const matches = new Query(path.base || ".", query.options).run(tree, options);
    return { edits: finish(tree, ensure(context, matches.nodes(), path)), matches };
  }
  const matches = query.run(tree, options);
  const indexes = new Map<NodeId | undefined, number>();
  const nodes = matches.nodes();
  for (let index = matches.count - 1; index >= 0; index--) indexes.set(matches.item(index).node, index);
  const valuesAt = valueReader(request, (expression) => matches.forEachItem(expression));
  const valued = nodes.map((node) => ({ node, values: valuesAt(indexes.get(node)!) }));
  return { edits: apply(context, request.operation, valued, request), matches };
}

/**
 * On given nodes, in any order. For `ensure`, the one value is the path from each.
 * @throws EditRefusal, XPathError
 */
export function editNodes(
  tree: Tree,
  given: Iterable<NodeId>,
  request: EditRequest,
  options: OperationOptions & QueryOptions = {},
): TextEdit[] {
  const context = contextFor(tree, request, options, options);
  const nodes = [...new Set(given)].sort((a, b) => a - b);
  if (request.operation === "ensure") {
    const text = request.values?.[0] ?? "";
    const path = parseCreatablePath(text, queryNames(tree, options), text.trimStart().startsWith("/") ? 1 : 0);
    const base = new Query(path.base || ".", { ...options, language: "xpath" });
    const starts = new Set(nodes.flatMap((node) => base.run(tree, { ...options, context: node }).nodes()));
    return finish(tree, ensure(context, [...starts], path));
  }
  const valuesAt = valueReader(request, (expression) => {
    const query = itemQuery(expression, options);
    return (index) => query.run(tree, { ...options, context: nodes[index] });
  });
  return apply(
    context,
    request.operation,
    nodes.map((node, index) => ({ node, values: valuesAt(index) })),
    request,
  );
}

function contextFor(
  tree: Tree,
  { operation }: EditRequest,
  { namespaces }: QueryOptions,
  { encoding }: OperationOptions,
): EditContext {
  if (tree.dialect.html && !OPERATIONS[operation].html)
    refuseValue("wrong-kind", `"${operation}" works on XML, not on HTML.`);
  return new EditContext(tree, { namespaces, encoding });
}

type Operation = (context: EditContext, matches: readonly Match[], request: EditRequest) => Cut[];

const IMPLEMENTATIONS: Readonly<Record<Exclude<OperationName, "ensure" | "unwrap">, Operation>> = {
  rename,
  wrap: wrapEach,
  clear: setTexts,
  "set-text": setTexts,
  "set-attribute": setAttributes,
  append: (context, matches) => insertAll(context, "append", matches),
  prepend: (context, matches) => insertAll(context, "prepend", matches),
  "insert-before": (context, matches) => insertAll(context, "before", matches),
  "insert-after": (context, matches) => insertAll(context, "after", matches),
  replace: replaceAll,
  sort: (context, matches, { descending = false }) => sort(context, matches, descending),
  "clean-namespaces": cleanNamespaces,
  "collapse-whitespace": collapseWhitespace,
};

function apply(
  context: EditContext,
  operation: Exclude<OperationName, "ensure">,
  matches: readonly Match[],
  request: EditRequest,
): TextEdit[] {
  const { tree } = context;
  if (operation === "unwrap") {
    for (const { node } of matches) checkKind(tree, node, "unwrapped", isElement);
    return removeNodes(
      tree,
      matches.map(({ node }) => node),
      { ...context.options, keepChildren: true },
    );
  }
  const edits = finish(tree, IMPLEMENTATIONS[operation](context, matches, request));
  if (tree.dialect.html) checkHtmlEdits(tree, edits, intendedChanges(tree, operation, matches));
  return edits;
}

function finish(tree: Tree, cuts: Cut[]): TextEdit[] {
  return joinCuts(tree.text, cuts).filter(({ start, end, text }) => text !== tree.text.slice(start, end));
}
