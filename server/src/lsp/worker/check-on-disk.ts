import { validationSettings } from "../../features/settings/validation";
import { largeSize, readChunks } from "../../resources/node/input-file";
import { isRegularFile, readRegularFile } from "../../resources/node/local-file";
import { checkFile, type InputFile } from "../../schema/check";
import { LoadError } from "../../syntax/loader";
import { Tree } from "../../syntax/tree/tree";
import { kindOf } from "../document-kind";
import { pathOnDisk } from "../failure";
import type { Loaders } from "../loaders";
import { NO_PROBLEMS, toReport, unchecked } from "../report";
import type { FileJobs } from "./messages";

/** Validates a file as the command does. One that cannot be read gets that as its problem. */
export async function checkOnDisk(loaders: Loaders, uri: string): Promise<FileJobs["check"]["result"]> {
  const { lookup, folder } = loaders.workspace.scopeOf(uri);
  const validation = validationSettings(lookup, { uri, folder });
  const loader = loaders.loaderFor(uri);
  try {
    const input = validation.enabled ? inputFor(uri) : undefined;
    if (!input) return { report: NO_PROBLEMS, files: [], exists: true };
    const options = loaders.checkOptions(uri, loader);
    const { problems, file } = await loaders.resourcesFor(uri).complete(() => checkFile(input, options));
    const tree = file instanceof Tree ? file : undefined;
    const report = file ? toReport({ uri, text: file.text, tree, loader, validation }, problems) : NO_PROBLEMS;
    return { report, files: loader.filesRead(), exists: true };
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    return { report: unchecked("unreadable-file", error.message), files: [], exists: error.reason !== "missing" };
  }
}

/** `undefined` for HTML, and for a file that only shares its extension with XML. */
function inputFor(uri: string): InputFile | undefined {
  const file = pathOnDisk(uri);
  const size = isRegularFile(file) ? largeSize(file) : undefined;
  if (size === undefined) {
    const content = readRegularFile(file);
    return isSkipped(uri, content) ? undefined : { uri, read: () => content };
  }
  const [head] = readChunks(file);
  if (isSkipped(uri, head)) return undefined;
  return { uri, size, read: () => readRegularFile(file), chunks: () => readChunks(file) };
}

function isSkipped(uri: string, head: Uint8Array): boolean {
  return ["other", "html"].includes(kindOf(uri, head));
}
