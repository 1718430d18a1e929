import { refuseValue } from "../edit/checks";
import { editMatches } from "../edit/operations/run";
import { type OperationName, OPERATIONS, takesMarkup } from "../edit/operations/table";
import { parse } from "../syntax/document";
import { isSyntaxError } from "../syntax/problem";
import { applyEdits, type TextEdit } from "../syntax/text/edits";
import type { QueryResult } from "../xpath/query/query";
import { changeMatches } from "./change-matches";
import type { OpenDocument } from "./documents";
import { usageOf } from "./help";
import type { EditCommandOptions } from "./options";
import { CommandError } from "./status";
import { tellLine } from "./streams";

/** `rest` is the operation's values, and then the inputs. */
export async function edit(
  operation: OperationName,
  text: string,
  rest: readonly string[],
  options: EditCommandOptions,
): Promise<void> {
  checkUsage(operation, rest, options);
  const values = rest.slice(0, OPERATIONS[operation].values.length);
  const { xml, computed, descending } = options;
  const sorted = { hasMatches: false, hasSiblings: false };
  await changeMatches(text, rest.slice(values.length), options, {
    edit(opened, query, environment) {
      const result = editMatches(
        opened.document.tree,
        query,
        { operation, values, xml, computed, descending },
        environment,
      );
      checkResult(opened, result.edits);
      if (operation === "sort") {
        sorted.hasMatches ||= result.matches.count > 0;
        sorted.hasSiblings ||= hasSiblings(result.matches);
      }
      return result;
    },
    summary: (matches, files) => `Edited ${matches} in ${files}.`,
  });
  if (sorted.hasMatches && !sorted.hasSiblings) {
    tellLine('No two matches are siblings, so nothing moved. To sort their children, end the expression with "/*".');
  }
}

function checkUsage(operation: OperationName, rest: readonly string[], options: EditCommandOptions): void {
  const info = OPERATIONS[operation];
  if (rest.length < info.values.length) {
    throw new CommandError(`A value is missing. Write: xylem edit ${usageOf(operation)} [INPUT]...`);
  }
  const misfits = {
    xml: !takesMarkup(info),
    computed: info.values.length === 0,
    descending: operation !== "sort",
    css: operation === "ensure",
  };
  for (const [option, isMisfit] of Object.entries(misfits)) {
    if (isMisfit && option in options) throw new CommandError(`--${option} does not apply to ${operation}.`);
  }
}

/** A DTD can make sound markup unsound in its new place, with a default that has an undeclared prefix, say. */
function checkResult({ document: { tree }, loader }: OpenDocument, edits: readonly TextEdit[]): void {
  if (edits.length === 0 || tree.dialect.html) return;
  const problem = parse(applyEdits(tree.text, edits), { uri: tree.uri, loader }).problems.find(isSyntaxError);
  if (problem) refuseValue("markup", `The result would not be well-formed, so nothing is changed. ${problem.message}`);
}

function hasSiblings(matches: QueryResult): boolean {
  const nodes = matches.nodes();
  return new Set(nodes.map((node) => matches.tree!.parent(node))).size < nodes.length;
}
