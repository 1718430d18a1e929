export const SPLIT_MODES = [
  "preserve",
  "preserve-aligned",
  "auto",
  "aligned-multiple",
  "force",
  "force-aligned",
  "force-expand-multiline",
] as const;

export type SplitMode = (typeof SPLIT_MODES)[number];

export type Newline = "\n" | "\r\n" | "\r";

/** How a document is laid out. docs/formatting.md shows each option at work. */
export interface FormatOptions {
  /** Spaces for each level, or one tab. */
  readonly indent: number | "tab";
  /** The columns that a tab counts for against `maxLineWidth`. */
  readonly tabWidth: number;
  /** An attribute that would pass this column starts a new line. 0 is no limit. */
  readonly maxLineWidth: number;
  readonly splitAttributes: SplitMode;
  /** Levels by which `auto`, `force` and `force-expand-multiline` indent an attribute. */
  readonly splitAttributesIndentSize: number;
  /** Whether `preserve` and `preserve-aligned` keep the line breaks in a start tag. */
  readonly preserveAttributeLineBreaks: boolean;
  /** Whether the other modes give the `>` of a split tag a line of its own. */
  readonly closingBracketNewLine: boolean;
  readonly emptyElements: "ignore" | "collapse" | "expand";
  readonly spaceBeforeEmptyCloseTag: boolean | "preserve";
  /** The most blank lines that are kept in a row. */
  readonly preservedNewlines: number;
  /** Elements whose content is left alone. A name without a prefix matches with any prefix. */
  readonly preserveSpace: readonly string[];
  /** A value that holds the wanted quote keeps the other one. */
  readonly quoteStyle: "preserve" | "double" | "single";
  /** Whether a missing line end is added after the last line. One that is there always stays. */
  readonly insertFinalNewline: boolean;
  /** The line end for a document that has none yet. */
  readonly newline: Newline;
}

export const DEFAULT_OPTIONS: FormatOptions = {
  indent: 2,
  tabWidth: 4,
  maxLineWidth: 0,
  splitAttributes: "preserve",
  splitAttributesIndentSize: 2,
  preserveAttributeLineBreaks: true,
  closingBracketNewLine: false,
  emptyElements: "ignore",
  spaceBeforeEmptyCloseTag: "preserve",
  preservedNewlines: 2,
  preserveSpace: ["literallayout", "programlisting", "screen", "synopsis", "pre"],
  quoteStyle: "preserve",
  insertFinalNewline: false,
  newline: "\n",
};

/** Minifying writes tags as tightly as it can, whatever the options say about their looks. */
export function minifyOptions({ preserveSpace }: FormatOptions): FormatOptions {
  return { ...DEFAULT_OPTIONS, preserveSpace, preserveAttributeLineBreaks: false, spaceBeforeEmptyCloseTag: false };
}
