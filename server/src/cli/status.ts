export const enum Status {
  /** Done, and nothing to report. */
  Done,
  /** The answer is no: errors found, a file not formatted, nothing matched. */
  No,
  /** The job could not be done. */
  Failed,
}

/** Of all that a run meets, the highest status is the one it ends with. */
export function raiseStatus(status: Status): void {
  process.exitCode = Math.max(Number(process.exitCode ?? Status.Done), status);
}

/** A fault of the user's or of their files. It is shown with no stack trace. */
export class CommandError extends Error {
  override readonly name = "CommandError";

  /** `excerpt` is whole lines to print below the message, already safe for a terminal. */
  constructor(
    message: string,
    readonly excerpt = "",
  ) {
    super(message);
  }
}
