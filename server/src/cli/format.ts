import { formatOptions } from "../features/settings/format";
import { formatBytes, formatEdits, FormatError, type FormatRequest } from "../format/format";
import { readEditorConfig } from "../resources/node/editorconfig";
import { mixedContent } from "../schema/check";
import { bindOptions } from "./binding";
import type { XmlDocument } from "../syntax/document";
import { type OpenDocument, openForLayout } from "./documents";
import { describeInput, findInputs, forEachInput } from "./inputs";
import type { FormatCommandOptions } from "./options";
import { type Project, Projects } from "./project";
import { checkWritable, deliver, printDiff } from "./rewrite";
import { CommandError, raiseStatus, Status } from "./status";
import { stdout, tellLine } from "./streams";
import { counted } from "./terminal";

export async function format(args: readonly string[], options: FormatCommandOptions): Promise<void> {
  checkWritable(args, options);
  const projects = new Projects(options);
  let files = 0;
  let changed = 0;
  await forEachInput(await findInputs(args), async (input) => {
    const project = await projects.of(input.file);
    const opened = openForLayout(input, project, options);
    if (!opened) return;
    const request = await requestFor(opened, project, options);
    try {
      if (formatOne(opened, request, options)) changed++;
      files++;
    } catch (error) {
      throw error instanceof FormatError ? new CommandError(`${describeInput(input)}: ${error.message}`) : error;
    }
  });
  if (files === 0 || !(options.check || options.write)) return;
  const outcome = options.write ? "reformatted" : "would be reformatted";
  tellLine(
    changed > 0
      ? `${changed} of ${counted(files, "file")} ${outcome}.`
      : `${counted(files, "file")} already formatted.`,
  );
}

async function requestFor(
  opened: OpenDocument<XmlDocument>,
  project: Project,
  options: FormatCommandOptions,
): Promise<FormatRequest> {
  const { minify, fast, indent } = options;
  const editorConfig = await readEditorConfig(opened.input.file ?? "standard-input.xml");
  const isMixed = mixedContent(opened.document, bindOptions(opened.input, project, opened.loader));
  return {
    minify,
    fast,
    isMixed,
    options: formatOptions({ editorConfig, settings: project.settings, flags: { indent } }),
  };
}

/** Returns whether the document changes. */
function formatOne(opened: OpenDocument<XmlDocument>, request: FormatRequest, options: FormatCommandOptions): boolean {
  if (options.diff) {
    const edits = formatEdits(opened.document, request);
    if (options.check && edits.length > 0) raiseStatus(Status.No);
    printDiff(opened, edits);
    return edits.length > 0;
  }
  // A check applies nothing, so it needs no second reader.
  const { bytes, changed } = formatBytes(opened.document, options.check ? { ...request, fast: true } : request);
  if (!options.check && (changed || !options.write)) deliver(opened, bytes, options);
  if (options.check && changed) {
    raiseStatus(Status.No);
    stdout.data(`${opened.input.name}\n`);
  }
  return changed;
}
