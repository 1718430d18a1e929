import type { Place, SourceFile } from "../syntax/problem";
import { type Range, withinLimits, XPathError } from "../xpath/errors";

export interface FilePlace extends Place {
  readonly file: SourceFile;
}

/** A fault of a stylesheet, found while it is compiled or while it runs. */
export class XsltError extends Error {
  override readonly name = "XsltError";

  /** `code` is that of XSLT 3.0 or XPath, such as `XTSE0010`, or {@link UNSUPPORTED}. `place` counts bytes. */
  constructor(
    readonly code: string,
    message: string,
    readonly place: FilePlace,
  ) {
    super(message);
  }
}

/** The code of a refusal: the stylesheet may be right, but needs a feature that is lacking. */
export const UNSUPPORTED = "unsupported";

/** The code that XPath has for a limit of the implementation. */
export const LIMIT = "XPDY0130";

const WHOLE: Range = { start: 0, end: Infinity };

/** Turns an error of XPath, or a limit of the JavaScript engine, into one with a place. Others stay as they are. */
export function located(error: unknown, place: (range: Range) => FilePlace): unknown {
  try {
    return withinLimits(WHOLE, () => {
      throw error;
    });
  } catch (known) {
    return known instanceof XPathError ? new XsltError(known.code, known.message, place(known)) : known;
  }
}

export function locating<Result>(place: (range: Range) => FilePlace, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw located(error, place);
  }
}
