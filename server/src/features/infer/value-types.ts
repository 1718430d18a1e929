import { builtinType } from "../../datatypes/builtin-types";

const NUMBER = String.raw`-?(?:0|[1-9]\d{0,17})`;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?`;
const ZONE = String.raw`(?:Z|[+-]\d\d:\d\d)?`;

/**
 * The narrowest first, each with the spellings that suggest it. These are fewer than the type allows: `007`, `+41`,
 * `12E4` and twenty digits in a row are codes, which a number would not keep.
 */
const CANDIDATES = Object.entries({
  boolean: "true|false",
  integer: NUMBER,
  decimal: String.raw`${NUMBER}(?:\.\d+)?`,
  double: String.raw`${NUMBER}(?:\.\d+(?:[eE][+-]?\d{1,2})?)?`,
  date: DATE + ZONE,
  dateTime: `${DATE}T${TIME}${ZONE}`,
  time: TIME + ZONE,
  duration: String.raw`-?P(?=.)(?:\d{1,9}[YMD])*(?:T(?:\d{1,9}[HMS])+)?`,
  anyURI: String.raw`https?://[\w.-]+(?::\d{1,5})?(?:[/?][\w./?=&~+,;:-]*)?(?:#[\w./-]*)?`,
}).map(([name, spelling]) => {
  // Some validators do not pass over the white space around a date or a time.
  const space = /date|time|duration/.test(name) ? "" : "[ \\t\\r\\n]*";
  return { name, pattern: new RegExp(`^${space}(?:${spelling})${space}$`) };
});

/** The built-in types that fit all the values seen so far. */
export class ValueTypes {
  /** A bit for each candidate; all of them until a value is seen. */
  private fitting = -1;

  /** The local name of the best. */
  get best(): string {
    return this.fitting <= 0 ? "string" : CANDIDATES.find((_, index) => this.fitting & (1 << index))!.name;
  }

  /** No further value can change the answer. */
  get isSettled(): boolean {
    return this.fitting === 0;
  }

  add(text: string): void {
    let fitting = 0;
    for (let index = 0; index < CANDIDATES.length; index++) {
      if (!(this.fitting & (1 << index))) continue;
      const { name, pattern } = CANDIDATES[index];
      if (pattern.test(text) && builtinType(name, "1.0")!.accepts(text)) fitting |= 1 << index;
    }
    this.fitting = fitting;
  }

  merge(other: ValueTypes): void {
    this.fitting &= other.fitting;
  }
}
