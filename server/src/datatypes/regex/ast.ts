import type { XsdVersion } from "../version";

/** The regular expressions of an XSD version, or XPath's, which extend those of XSD 1.1. */
export type Dialect = XsdVersion | "xpath";

/** The first and last code point. */
export type CodeRange = readonly [number, number];

/** Anything that matches one character. */
export interface CharacterClass {
  readonly kind: "class";
  readonly negated: boolean;
  /** Characters and ranges that are written out: the only part that the `i` flag affects. */
  readonly ranges: readonly CodeRange[];
  /** What escapes such as `\d` add, as the inside of a JavaScript class, since the engine knows the categories. */
  readonly escapes: string;
  readonly subtracted?: CharacterClass;
}

export interface Repeat {
  readonly kind: "repeat";
  readonly body: RegexNode;
  readonly min: number;
  /** May be Infinity. */
  readonly max: number;
  readonly reluctant: boolean;
}

export type RegexNode =
  | CharacterClass
  | Repeat
  | { readonly kind: "sequence" | "choice"; readonly items: readonly RegexNode[] }
  // The rest occur only in XPath.
  | { readonly kind: "capture"; readonly body: RegexNode }
  | { readonly kind: "back-reference"; readonly group: number }
  | { readonly kind: "start" | "end" };

/** FORX0001 is a bad flag and FORX0002 a bad expression. The message is a whole sentence. */
export class RegexError extends Error {
  override readonly name = "RegexError";

  constructor(
    readonly code: "FORX0001" | "FORX0002",
    message: string,
  ) {
    super(message);
  }
}
