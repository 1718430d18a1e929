import { ErrorCodes, ResponseError } from "vscode-languageserver";
import { asDeclined } from "../failure";
import type { Failed } from "./messages";

/** An error as a message, since its class does not survive the way to the main thread. */
export function failed(thrown: unknown, job: string): Failed {
  const error = asDeclined(thrown);
  if (error instanceof ResponseError) {
    return { type: "failed", code: error.code, message: error.message, data: error.data as object | undefined };
  }
  console.error(error);
  return { type: "failed", code: ErrorCodes.InternalError, message: `${job} failed: ${String(error)}` };
}
