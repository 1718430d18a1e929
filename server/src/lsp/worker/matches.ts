import type { Range } from "vscode-languageserver";
import { removeNodes } from "../../edit/remove";
import { suggest } from "../../features/complete-query";
import { preview } from "../../features/preview";
import { isSyntaxError } from "../../syntax/problem";
import type { QueryItem } from "../../xpath/query/query";
import { asDeclined } from "../failure";
import type { Finding, Page, Params, Result } from "../protocol";
import { toProtocolEdits, toRange } from "../ranges";
import type { Evaluations } from "./evaluations";
import type { Markup } from "./sources";

export function query(evaluations: Evaluations, params: Params<"xylem/query">): Result<"xylem/query"> {
  const evaluation = evaluations.run(params, params, params.offset !== undefined);
  if (!evaluation) return { count: 0, items: [] };
  const { xml, version, result } = evaluation;
  const items = pageIndexes(params, result.count).map((index) => {
    evaluations.supervisor.checkpoint();
    const item = result.item(index);
    const value = params.preview ? preview(item) : item.value;
    return { kind: item.kind, value, path: item.path, range: rangeOf(item, xml) };
  });
  const explanation = params.explain ? result.explain() : undefined;
  return { count: result.count, items, version, explanation, malformed: firstSyntaxError(xml) };
}

export function completeQuery(
  evaluations: Evaluations,
  params: Params<"xylem/completeQuery">,
): Result<"xylem/completeQuery"> {
  const options = evaluations.optionsFor(params, params);
  const setting = evaluations.prepare(params);
  return setting ? suggest(setting.xml.tree, params.expression, options, setting.options) : [];
}

export function removeMatches(
  evaluations: Evaluations,
  params: Params<"xylem/removeMatches">,
): Result<"xylem/removeMatches"> {
  // The main thread has seen to it that this is an open document.
  const { xml, version, result } = evaluations.run(params, params)!;
  const nodes = result.nodes();
  try {
    const edits = removeNodes(xml.tree, nodes, { keepChildren: params.keepChildren });
    return { version: version!, count: nodes.length, edits: toProtocolEdits(xml.text, edits) };
  } catch (error) {
    throw asDeclined(error, xml.tree);
  }
}

export function pageIndexes({ offset = 0, limit = Infinity }: Page, count: number): number[] {
  const first = Math.max(Math.floor(offset), 0);
  return Array.from({ length: Math.min(limit ?? Infinity, count - first) }, (_, index) => first + index);
}

/** A node that `doc()` brought in has no place in this document. */
export function rangeOf(item: QueryItem, xml: Markup): Range | undefined {
  const span = item.tree === xml.tree ? item.span : undefined;
  return span && toRange(xml.text, span);
}

function firstSyntaxError({ problems, text }: Markup): Finding | undefined {
  const problem = problems.find(isSyntaxError);
  return problem && { message: problem.message, range: toRange(text, problem.file ? { start: 0, end: 0 } : problem) };
}
