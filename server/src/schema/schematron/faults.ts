import { nearMiss } from "../../datatypes/nearest";
import type { Place, Problem } from "../../syntax/problem";
import { XsltError } from "../../xslt/embedded";

/** What is wrong with a schema. Each problem names its file. */
export class Faults {
  readonly list: Problem[] = [];
  errorCount = 0;

  error({ file, start, end }: Place, code: string, message: string): void {
    this.add({ severity: "error", source: "schema", code, message, file, start, end });
  }

  warn({ file, start, end }: Place, code: string, message: string): void {
    this.add({ severity: "warning", source: "schema", code, message, file, start, end });
  }

  add(problem: Problem): void {
    this.list.push(problem);
    if (problem.severity === "error") this.errorCount++;
  }

  /** Notes the fault that ends `job`, so that one fault does not hide the next. */
  attempt<Result>(job: () => Result): Result | undefined {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      this.error(error.place, error.code, error.message);
      return undefined;
    }
  }
}

/** A sentence to follow a message about an unknown name, or nothing. */
export function suggestion(name: string, known: Iterable<string>): string {
  const near = nearMiss(name, known);
  return near === undefined ? "" : ` Did you mean "${near}"?`;
}
