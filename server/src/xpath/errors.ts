export { quoted } from "../datatypes/nearest";

/** A range of UTF-16 offsets in an expression. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const UNPLACED = -1;

/** A static or dynamic error of an XPath expression or a CSS selector. */
export class XPathError extends Error {
  override readonly name = "XPathError";
  /** Where in the expression the fault lies. Always set on an error that leaves the engine. */
  start = UNPLACED;
  end = UNPLACED;

  /** `code` is the specification's, such as `XPST0003`; one in another namespace is written `Q{uri}local`. */
  constructor(
    readonly code: string,
    message: string,
    range?: Range,
  ) {
    super(message);
    if (range) ({ start: this.start, end: this.end } = range);
  }
}

export function fail(code: string, message: string, range?: Range): never {
  throw new XPathError(code, message, range);
}

/** Gives an error the range of the innermost expression that it passes through. */
export function placed(error: unknown, range: Range): unknown {
  if (error instanceof XPathError && error.start === UNPLACED) ({ start: error.start, end: error.end } = range);
  return error;
}

/** Runs `job`, and turns the limits of the JavaScript engine into the error that XPath has for limits. */
export function withinLimits<Result>(range: Range, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    // V8 throws a SyntaxError if the stack runs out while it compiles a regular expression.
    if ((error instanceof RangeError || error instanceof SyntaxError) && error.message.includes("call stack")) {
      fail("XPDY0130", "The expression nests or recurses too deeply.", range);
    }
    if (error instanceof RangeError && /Invalid \w+ length|size exceeded|too big/i.test(error.message)) {
      fail("XPDY0130", "A value is too large to hold.", range);
    }
    throw placed(error, range);
  }
}

/** Whether `job` runs without an XPath error. */
export function succeeds(job: () => unknown): boolean {
  try {
    job();
    return true;
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}
