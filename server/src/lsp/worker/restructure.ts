/** The edit operations. A value may be an XPath, so they run here, under the time limit. */
import { editMatches as editAll } from "../../edit/operations/run";
import { type OperationInfo, OPERATIONS } from "../../edit/operations/table";
import { removeNodes } from "../../edit/remove";
import { selectionAfterMove } from "../../features/refactor/follow";
import { refactor as refactorAt } from "../../features/refactor/refactor";
import { checkStaysWellFormed } from "../../features/refactor/rewrite";
import { REFACTORINGS } from "../../features/refactor/table";
import { applyEdits, type TextEdit } from "../../syntax/text/edits";
import { TextBuffer } from "../../syntax/text/text-buffer";
import type { Tree } from "../../syntax/tree/tree";
import { Query } from "../../xpath/query/query";
import { asDeclined, declined } from "../failure";
import type { Edit, Params, Result } from "../protocol";
import { toProtocolEdits, toRange, toSpan } from "../ranges";
import type { Evaluations } from "./evaluations";
import { requireWellFormed } from "./sources";

export function refactor(evaluations: Evaluations, params: Params<"xylem/refactor">): Result<"xylem/refactor"> {
  const operation = operationOf(REFACTORINGS, params);
  const names = evaluations.optionsFor({ expression: "" }, params);
  // The main thread has seen to it that this is an open document.
  const { xml, version, options } = evaluations.prepare(params)!;
  const { tree, text } = xml;
  const selections = params.selections.map((range) => toSpan(text, range));
  const edits = checked(tree, () => refactorAt(tree, selections, { ...params, operation }, { ...names, ...options }));
  const result = { version: version!, edits: toProtocolEdits(text, edits) };
  if (operation !== "move-up" && operation !== "move-down") return result;
  const after = new TextBuffer(applyEdits(text, edits));
  const moved = selections.map((span) =>
    selectionAfterMove(tree, span, operation === "move-up" ? "up" : "down", edits),
  );
  return { ...result, selections: moved.map((span) => toRange(after, span)) };
}

export function editMatches(
  evaluations: Evaluations,
  params: Params<"xylem/editMatches">,
): Result<"xylem/editMatches"> {
  const operation = params.operation === "remove" ? undefined : operationOf(OPERATIONS, params);
  const query = new Query(params.expression, evaluations.optionsFor(params, params));
  const setting = evaluations.prepare(params);
  if (!setting) return { version: null, count: 0, edits: [] };
  const { xml, version = null, options } = setting;
  const { tree, text } = xml;
  requireWellFormed(xml);
  let count = 0;
  const edits = checked(tree, () => {
    const result = operation && editAll(tree, query, { ...params, operation }, options);
    const nodes = (result?.matches ?? query.run(tree, options)).nodes();
    count = nodes.length;
    return result?.edits ?? removeNodes(tree, nodes, {});
  });
  return { version, count, edits: toProtocolEdits(text, edits) };
}

function operationOf<Name extends string>(table: Record<Name, OperationInfo>, { operation, values = [] }: Edit): Name {
  if (!Object.hasOwn(table, operation)) {
    throw declined(`"${operation}" is not an operation. Use ${Object.keys(table).join(", ")}.`, { reason: "refused" });
  }
  const wanted = table[operation as Name].values;
  if (Array.isArray(values) && values.length === wanted.length && values.every((value) => typeof value === "string")) {
    return operation as Name;
  }
  const list = wanted.map(({ name }) => `a ${name}`).join(" and ") || "no value";
  throw declined(`"${operation}" takes ${list}.`, { reason: "refused" });
}

/** A DTD can make sound markup unsound in its new place, with a default that has an undeclared prefix, say. */
function checked(tree: Tree, compute: () => readonly TextEdit[]): readonly TextEdit[] {
  try {
    const edits = compute();
    if (tree.dialect.dtd && edits.length > 0) checkStaysWellFormed(tree, edits);
    return edits;
  } catch (error) {
    throw asDeclined(error, tree);
  }
}
