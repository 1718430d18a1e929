import { readFileSync } from "node:fs";
import { fileErrorCause } from "../resources/node/file-errors";
import { findXmlFiles } from "../resources/node/find-files";
import { pathToUri } from "../resources/node/paths";
import { CommandError } from "./status";
import { readStandardInput, showProgress, tellError } from "./streams";

export const STANDARD_INPUT = "-";

export interface Input {
  /** As the user gave it, or as found below a folder that they gave. */
  readonly name: string;
  /** Neither is there for standard input. */
  readonly file: string | undefined;
  readonly uri: string | undefined;
  /** False for a file that a folder or a glob gave. */
  readonly isNamed: boolean;
}

/** Tells of an input that gave no file, or of a file that could not be dealt with. */
export type OnFailure = (error: CommandError, name: string) => void;

/** Expands folders and globs. With no argument, the input is standard input. */
export async function findInputs(args: readonly string[], onFailure: OnFailure = tellError): Promise<Input[]> {
  const inputs = new Map<string | undefined, Input>();
  for (const argument of args.length > 0 ? args : [STANDARD_INPUT]) {
    if (argument === STANDARD_INPUT) {
      inputs.set(undefined, { name: argument, file: undefined, uri: undefined, isNamed: true });
      continue;
    }
    const { files, failures } = await findXmlFiles([argument]);
    for (const { input, message } of failures) onFailure(new CommandError(message), input);
    for (const file of files) {
      const uri = pathToUri(file);
      if (!inputs.has(uri)) inputs.set(uri, { name: file, file, uri, isNamed: file === argument });
    }
  }
  return [...inputs.values()];
}

/** One bad input does not stop the rest. */
export async function forEachInput(
  inputs: readonly Input[],
  job: (input: Input) => Promise<void>,
  onFailure: OnFailure = tellError,
): Promise<void> {
  for (const [index, input] of inputs.entries()) {
    if (inputs.length > 1) showProgress(`${index + 1} of ${inputs.length} files`);
    try {
      await job(input);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      onFailure(error, input.name);
    }
  }
  showProgress("");
}

/** The user chose the file, so it may be anywhere, and may be a pipe. */
export function readInput({ file }: Input): Uint8Array {
  if (file === undefined) return readStandardInput();
  try {
    return readFileSync(file);
  } catch (error) {
    throw new CommandError(`Cannot read ${file}: ${fileErrorCause(error)}.`);
  }
}

/** For use in a sentence. */
export function describeInput({ file }: Input): string {
  return file ?? "standard input";
}
