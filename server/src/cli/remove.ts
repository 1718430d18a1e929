import { EditRefusal, removeNodes } from "../edit/remove";
import { applyEdits, type TextEdit } from "../syntax/text/edits";
import type { NodeId } from "../syntax/tree/node";
import { nodeSpan } from "../syntax/tree/spans";
import { type OpenDocument, openDocument, refusal } from "./documents";
import { Expression, Misses } from "./expression";
import { findInputs, forEachInput } from "./inputs";
import type { RemoveCommandOptions } from "./options";
import { Projects } from "./project";
import { checkWritable, deliver, printDiff } from "./rewrite";
import { tellLine } from "./streams";
import { counted } from "./terminal";

export async function remove(text: string, args: readonly string[], options: RemoveCommandOptions): Promise<void> {
  checkWritable(args, options);
  const projects = new Projects(options);
  const here = await projects.of(undefined);
  const expression = new Expression(text, options);
  expression.showingFaults(undefined, () => expression.queryFor(here));

  const inputs = await findInputs(args);
  const misses = new Misses();
  const written = { matches: 0, files: 0 };
  await forEachInput(inputs, async (input) => {
    const project = await projects.of(input.file);
    const opened = await openDocument(input, project, options);
    if (!opened) return;
    const { tree } = opened.document;
    const file = inputs.length > 1 ? input.name : undefined;
    const nodes = expression.showingFaults(file, () => {
      const result = expression.run(project, tree, opened.loader);
      misses.note(result, file);
      return result.nodes();
    });
    const edits = removalEdits(opened, nodes, options);
    if (options.diff) return printDiff(opened, edits);
    if (options.write && edits.length === 0) return;
    deliver(opened, applyEdits(tree.text, edits), options);
    written.matches += nodes.length;
    written.files++;
  });
  if (options.write && written.files > 0) {
    tellLine(`Removed ${counted(written.matches, "match", "matches")} from ${counted(written.files, "file")}.`);
  }
  misses.finish();
}

function removalEdits(
  opened: OpenDocument,
  nodes: readonly NodeId[],
  { keepChildren }: RemoveCommandOptions,
): TextEdit[] {
  const { tree } = opened.document;
  try {
    return removeNodes(tree, nodes, { keepChildren });
  } catch (error) {
    throw error instanceof EditRefusal ? refusal(opened, nodeSpan(tree, error.node), error.message) : error;
  }
}
