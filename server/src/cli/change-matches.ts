/** What `remove` and `edit` share: run an expression on each input, and print, diff or write the edits. */
import type { EditResult, OperationOptions } from "../edit/operations/run";
import { EditRefusal } from "../edit/refusal";
import { applyEdits } from "../syntax/text/edits";
import { NONE } from "../syntax/tree/node";
import { nodeSpan } from "../syntax/tree/spans";
import type { Query } from "../xpath/query/query";
import { type OpenDocument, openDocument, refusal } from "./documents";
import { Expression, Misses } from "./expression";
import { findInputs, forEachInput } from "./inputs";
import type { ExpressionOptions, RewriteOptions } from "./options";
import { Projects } from "./project";
import { checkWritable, deliver, printDiff } from "./rewrite";
import { CommandError } from "./status";
import { tellLine } from "./streams";
import { counted } from "./terminal";

export interface Change {
  edit(opened: OpenDocument, query: Query, options: OperationOptions): EditResult;
  /** Of what `--write` has done. It is given "2 matches" and "1 file". */
  summary(matches: string, files: string): string;
}

export async function changeMatches(
  text: string,
  args: readonly string[],
  options: ExpressionOptions & RewriteOptions,
  change: Change,
): Promise<void> {
  checkWritable(args, options);
  const projects = new Projects(options);
  const here = await projects.of(undefined);
  const expression = new Expression(text, options);
  expression.showingFaults(undefined, () => expression.queryFor(here));

  const inputs = await findInputs(args, undefined, options);
  const misses = new Misses();
  const written = { matches: 0, files: 0 };
  await forEachInput(inputs, async (input) => {
    const project = await projects.of(input.file);
    const opened = await openDocument(input, project, options);
    if (!opened) return;
    const { document, loader } = opened;
    const file = inputs.length > 1 ? input.name : undefined;
    const environment = { ...expression.environment(loader), encoding: document.encoding.name };
    const { edits, matches } = expression.showingFaults(file, () =>
      showingRefusal(opened, () => change.edit(opened, expression.queryFor(project), environment)),
    );
    expression.showingFaults(file, () => misses.note(matches, file));
    if (options.diff) return printDiff(opened, edits);
    if (options.write && edits.length === 0) return;
    deliver(opened, applyEdits(document.text, edits), options);
    written.matches += matches.nodes().length;
    written.files++;
  });
  if (options.write && written.files > 0) {
    tellLine(change.summary(counted(written.matches, "match", "matches"), counted(written.files, "file")));
  }
  misses.finish();
}

function showingRefusal(opened: OpenDocument, job: () => EditResult): EditResult {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof EditRefusal)) throw error;
    if (error.node === NONE) throw new CommandError(`${opened.input.name}: ${error.message}`);
    throw refusal(opened, nodeSpan(opened.document.tree, error.node), error.message);
  }
}
