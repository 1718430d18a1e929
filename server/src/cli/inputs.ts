import { existsSync, statSync } from "node:fs";
import { fileErrorCause } from "../resources/node/file-errors";
import { findXmlFiles } from "../resources/node/find-files";
import { largeSize, readChunks, readWhole } from "../resources/node/input-file";
import { pathToUri } from "../resources/node/paths";
import { HTML_EXTENSIONS } from "../syntax/html/parse";
import type { CommonOptions } from "./options";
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

/** One file, or standard input. */
export function namedInput(name: string): Input {
  const file = name === STANDARD_INPUT ? undefined : name;
  return { name, file, uri: file === undefined ? undefined : pathToUri(file), isNamed: true };
}

/** Expands folders and globs; with `html`, to HTML files. With no argument, the input is standard input. */
export async function findInputs(
  args: readonly string[],
  onFailure: OnFailure = tellError,
  { html }: Pick<CommonOptions, "html"> = {},
): Promise<Input[]> {
  const inputs = new Map<string | undefined, Input>();
  for (const argument of args.length > 0 ? args : [STANDARD_INPUT]) {
    if (argument === STANDARD_INPUT) {
      inputs.set(undefined, namedInput(argument));
      continue;
    }
    const { files, failures } = await findXmlFiles([html ? htmlPattern(argument) : argument]);
    for (const { input, message } of failures) onFailure(new CommandError(message), input);
    for (const file of files) {
      const uri = pathToUri(file);
      if (!inputs.has(uri)) inputs.set(uri, { name: file, file, uri, isNamed: file === argument });
    }
  }
  return [...inputs.values()];
}

/** A folder, and a glob that ends in `*`, would give the XML files. */
function htmlPattern(argument: string): string {
  const extensions = `.{${HTML_EXTENSIONS.join(",")}}`;
  if (!existsSync(argument)) return argument.endsWith("*") ? argument.replace(/\*\*$/, "**/*") + extensions : argument;
  return statSync(argument).isDirectory() ? `${argument.replace(/\/$/, "")}/**/*${extensions}` : argument;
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

export function readInput({ file }: Input): Uint8Array {
  return file === undefined ? readStandardInput() : reading(file, () => readWhole(file));
}

/** The size and the pieces of a file that is worth reading so. */
export function inPieces({ file }: Input): { size: number; chunks: () => Generator<Uint8Array> } | undefined {
  const size = file === undefined ? undefined : reading(file, () => largeSize(file));
  if (size === undefined) return undefined;
  function* chunks(): Generator<Uint8Array> {
    try {
      yield* readChunks(file!);
    } catch (error) {
      throw unreadable(file!, error);
    }
  }
  return { size, chunks };
}

/** For use in a sentence. */
export function describeInput({ file }: Input): string {
  return file ?? "standard input";
}

function reading<Result>(file: string, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw unreadable(file, error);
  }
}

function unreadable(file: string, error: unknown): CommandError {
  return new CommandError(`Cannot read ${file}: ${fileErrorCause(error)}.`);
}
