import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { ValueError } from "../edit/operations/values";
import { EditRefusal } from "../edit/refusal";
import { InferenceRefusal } from "../features/infer/infer";
import { RenameRefusal } from "../features/navigation/subject";
import { FormatError, MalformedError } from "../format/format";
import { uriToPath } from "../resources/node/paths";
import { LoadError } from "../syntax/loader";
import { NONE } from "../syntax/tree/node";
import { nodeSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { XPathError } from "../xpath/errors";
import { ColumnError } from "../xpath/query/table";
import type { Failure } from "./protocol";
import { toRange } from "./ranges";

/** The error for a request that was understood and cannot be met. The message is for the user. */
export function declined(message: string, failure: Failure): ResponseError<Failure> {
  return new ResponseError(LSPErrorCodes.RequestFailed, message, failure);
}

export function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}

export function contentModified(): ResponseError {
  return new ResponseError(
    LSPErrorCodes.ContentModified,
    "The document changed in the meantime, so it was not edited.",
  );
}

/** @throws LoadError */
export function pathOnDisk(uri: string): string {
  const file = uriToPath(uri);
  if (file === undefined) throw new LoadError("unavailable", `${uri} is neither open nor a file on disk.`);
  return file;
}

/** Words an error of the engine for the client. Any other is a fault of ours, and is returned as it is. */
export function asDeclined(error: unknown, tree?: Tree): unknown {
  if (error instanceof ColumnError) return declined(error.message, { reason: "expression", code: error.code });
  if (error instanceof ValueError) {
    return declined(`In the value ${error.expression}: ${error.message}`, { reason: "expression", code: error.code });
  }
  if (error instanceof XPathError) {
    return declined(error.message, { reason: "expression", code: error.code, start: error.start, end: error.end });
  }
  if (error instanceof LoadError) return declined(error.message, { reason: "unreadable" });
  if (error instanceof RenameRefusal || error instanceof InferenceRefusal) {
    return declined(error.message, { reason: "refused" });
  }
  if (!(error instanceof EditRefusal || error instanceof FormatError)) return error;
  const range = tree && placeOf(error, tree);
  const place = range ? ` (line ${range.start.line + 1}, column ${range.start.character + 1})` : "";
  return declined(error.message + place, { reason: "refused", range });
}

function placeOf(error: EditRefusal | FormatError, tree: Tree): Failure["range"] {
  if (error instanceof EditRefusal) {
    return error.node === NONE ? undefined : toRange(tree.text, nodeSpan(tree, error.node));
  }
  return error instanceof MalformedError && !error.problem.file ? toRange(tree.text, error.problem) : undefined;
}
