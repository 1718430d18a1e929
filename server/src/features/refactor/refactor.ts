/** The operations, and a few more edits, at cursors and selections. */
import { EditContext } from "../../edit/context";
import { joinCuts } from "../../edit/cuts";
import { editNodes, type EditRequest, type OperationOptions } from "../../edit/operations/run";
import { type OperationName, OPERATIONS } from "../../edit/operations/table";
import { valueReader } from "../../edit/operations/values";
import { wrap } from "../../edit/operations/wrap";
import { EditRefusal } from "../../edit/refusal";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { itemQuery, type QueryOptions } from "../../xpath/query/query";
import { duplicate, shift } from "./arrange";
import { checkStaysWellFormed, commentOut, escape, toCdata, unescape } from "./rewrite";
import { runAt } from "./selection";
import { REFACTORINGS, type RefactoringName } from "./table";
import { targetsOf } from "./targets";

export interface RefactorRequest extends Omit<EditRequest, "operation"> {
  readonly operation: RefactoringName;
}

export type RefactorOptions = OperationOptions & QueryOptions;

/**
 * The ordered edits for all selections together. A cursor is an empty selection.
 * @throws EditRefusal, or XPathError for a computed value, a key or a path
 */
export function refactor(
  tree: Tree,
  selections: readonly Span[],
  request: RefactorRequest,
  options: RefactorOptions = {},
): TextEdit[] {
  const { operation } = request;
  if (isOperation(operation)) {
    const nodes = selections.flatMap((selection) => targetsOf(tree, selection, operation));
    return editNodes(tree, nodes, { ...request, operation }, options);
  }
  if (tree.dialect.html)
    throw new EditRefusal("wrong-kind", NONE, `${REFACTORINGS[operation].title} works on XML, not on HTML.`);
  const context = new EditContext(tree, options);
  if (operation === "move-up" || operation === "move-down") {
    const nodes = selections.flatMap((selection) => targetsOf(tree, selection, operation));
    return shift(context, nodes, operation === "move-up" ? "up" : "down");
  }
  if (operation === "escape" || operation === "unescape") {
    const spans = apart(selections.map((span) => ({ span })));
    const edits = spans.map(({ span }) => (operation === "escape" ? escape : unescape)(context, span));
    checkStaysWellFormed(tree, edits);
    return edits.filter(({ start, end, text }) => text !== tree.text.slice(start, end));
  }
  const runs = apart(selections.map((selection) => runAt(tree, selection)));
  switch (operation) {
    case "duplicate":
      return joinCuts(
        tree.text,
        runs.map((run) => duplicate(context, run)),
      );
    case "surround-with-comment":
      return joinCuts(
        tree.text,
        runs.flatMap((run) => commentOut(context, run)),
      );
    case "surround-with-cdata":
      return joinCuts(
        tree.text,
        runs.map((run) => toCdata(context, run)),
      );
    case "surround-with-tag": {
      const valuesAt = valueReader({ ...request, operation: "wrap" }, (expression) => {
        const query = itemQuery(expression, options);
        return (index) => query.run(tree, { ...options, context: runs[index].nodes[0] });
      });
      const wrappings = runs.map(({ nodes, span }, index) => ({
        node: nodes[0],
        siblings: nodes,
        span,
        values: valuesAt(index),
      }));
      return joinCuts(tree.text, wrap(context, wrappings));
    }
  }
}

function isOperation(name: RefactoringName): name is OperationName {
  return Object.hasOwn(OPERATIONS, name);
}

/** In order, and without those that overlap an earlier or a larger one. */
function apart<Each extends { readonly span: Span }>(items: Each[]): Each[] {
  let reached = 0;
  return items
    .sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end)
    .filter(({ span }) => span.start >= reached && (reached = span.end) >= 0);
}
