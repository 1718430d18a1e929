import type { Place, Problem, Related, Severity } from "../../syntax/problem";

/** Errors that leave the meaning clear. Other validators let them pass, so schemas in use have them. */
const HARMLESS = ["duplicate-prefix", "conflicting-facets", "facet-widens-base"];

/** What is wrong with a schema. Each place names its file. */
export class Faults {
  /** Some of the schema could not be read, so whatever seems to be missing may be in that part. */
  hasGaps = false;
  private readonly problems = new Map<string, Problem>();

  get list(): Problem[] {
    return [...this.problems.values()];
  }

  get isUsable(): boolean {
    return this.list.every(({ severity, code }) => severity !== "error" || HARMLESS.includes(code));
  }

  /** A file that is included twice has its faults once. */
  add(problem: Problem): void {
    const key = `${problem.file?.uri} ${problem.start} ${problem.code}`;
    if (!this.problems.has(key)) this.problems.set(key, problem);
  }

  error(place: Place, code: string, message: string, related?: readonly Related[]): void {
    this.report("error", place, code, message, related);
  }

  /** An error that leaves a part of the schema unread. */
  gap(place: Place, code: string, message: string): void {
    this.hasGaps = true;
    this.error(place, code, message);
  }

  report(severity: Severity, place: Place, code: string, message: string, related?: readonly Related[]): void {
    const { file, start, end } = place;
    this.add({ file, start, end, severity, source: "relaxng", code, message, ...(related && { related }) });
  }
}
