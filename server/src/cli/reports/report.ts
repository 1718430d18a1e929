import type { SvrlPart } from "../../schema/schematron/svrl";
import type { Finding } from "../findings";

/** One of the formats of `validate`. It prints as it goes, so that a long run holds no findings. */
export interface Report {
  add(finding: Finding): void;
  /** All that the Schematron of one input did. */
  addRules?(parts: readonly SvrlPart[]): void;
  /** `isComplete` is false when some file could not be checked. */
  finish?(isComplete: boolean): void;
}

/** The members of a JSON array, one a line. */
export class JsonList {
  private isEmpty = true;

  constructor(private readonly write: (text: string) => void) {}

  add(value: object): void {
    // JSON.stringify leaves these as they are, and a terminal or GitHub's log reader would act on them.
    const json = JSON.stringify(value).replace(
      /[\x7f-\x9f\u2028\u2029]|#(?=#\[)/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    this.write(`${this.isEmpty ? "[" : ","}\n  ${json}`);
    this.isEmpty = false;
  }

  close(): void {
    this.write(this.isEmpty ? "[]" : "\n]");
  }
}
