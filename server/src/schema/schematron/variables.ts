/** A variable is computed when it is first used, as in XSLT: schemas count on an unused one raising no error. */
import type { Sequence } from "../../xpath/model/items";
import { type Frame, XsltError } from "../../xslt/embedded";
import type { Binding } from "../../xslt/frame";
import type { Variable } from "./program";

export class LazyBinding implements Binding {
  readonly name: string;
  /** `null` while it is being computed. */
  private outcome: Sequence | XsltError | null | undefined;

  constructor(
    private readonly variable: Variable,
    private readonly frame: Frame,
    readonly previous: Binding | undefined,
  ) {
    this.name = variable.name;
  }

  /** A failure is thrown as the same object each time, so that it can be reported once. */
  get value(): Sequence {
    if (this.outcome === null)
      this.variable.element.fail("XTDE0640", `$${this.name} is defined in terms of itself.`, "name");
    this.outcome ??= this.compute();
    if (this.outcome instanceof XsltError) throw this.outcome;
    return this.outcome;
  }

  private compute(): Sequence | XsltError {
    const frame = this.frame.fork(this.frame.item);
    frame.locals = this.previous;
    this.outcome = null;
    try {
      return this.variable.value(frame);
    } catch (error) {
      if (error instanceof XsltError) return error;
      throw error;
    } finally {
      this.outcome = undefined;
    }
  }
}
