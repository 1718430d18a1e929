import { pathToUri } from "../resources/node/paths";
import { WriteError, writeFileAtomically } from "../resources/node/write-file";
import { type OpenDocument, openDocument } from "./documents";
import { findInputs, forEachInput, namedInput, readInput } from "./inputs";
import type { TransformCommandOptions } from "./options";
import { type Project, Projects } from "./project";
import { checkWritable } from "./rewrite";
import { CommandError } from "./status";
import { stdout, tellLine } from "./streams";
import { counted } from "./terminal";

export interface Transformed {
  readonly text: string;
  bytes(): Uint8Array;
  /** It may take the place of its input. */
  readonly isDocument: boolean;
}

export type Transform = (opened: OpenDocument, project: Project) => Promise<Transformed>;

export async function transform(
  name: string,
  args: readonly string[],
  options: TransformCommandOptions,
): Promise<void> {
  checkWritable(args, options);
  const projects = new Projects(options);
  const content = readInput({ ...namedInput(name), file: name });
  const run = /\.[cm]?js$/i.test(name)
    ? (await import("./transform-rules")).byRules(name, options)
    : (await import("./transform-xslt")).byStylesheet(
        { uri: pathToUri(name), content },
        await projects.of(name),
        options,
      );
  let written = 0;
  await forEachInput(await findInputs(args, undefined, options), async (input) => {
    // A folder may hold the stylesheet too.
    if (!input.isNamed && input.uri === pathToUri(name)) return;
    const project = await projects.of(input.file);
    const opened = await openDocument(input, project, options);
    if (!opened) return;
    const result = await run(opened, project);
    if (!options.write) return print(result);
    if (replace(opened, result)) written++;
  });
  if (options.write) tellLine(`Changed ${counted(written, "file")}.`);
}

function print(result: Transformed): void {
  if (stdout.isTerminal || !result.isDocument)
    stdout.data(stdout.isTerminal ? result.text.replace(/(?<!\n)$/, "\n") : result.text);
  else stdout.bytes(result.bytes());
}

/** Returns whether the file has changed. */
function replace({ input, bytes: old }: OpenDocument, result: Transformed): boolean {
  if (!result.isDocument) {
    throw new CommandError(
      `${input.name} stays as it is: the result is not a document. Leave --write out to print it.`,
    );
  }
  const bytes = result.bytes();
  if (Buffer.compare(bytes, old) === 0) return false;
  try {
    writeFileAtomically(input.file!, bytes);
  } catch (error) {
    throw error instanceof WriteError ? new CommandError(error.message) : error;
  }
  return true;
}
