/** What a grammar can say about an element, for completion, hover, navigation, fixes and samples. */
import type { SimpleType } from "../datatypes/simple-type";
import type { PrefixResolver } from "../datatypes/values/qname";
import type { Place } from "../syntax/problem";
import type { DeclaredName, KeyConstraint, MatcherState, TextRule } from "./grammar";

export interface Documented {
  /** Plain text, as the schema has it. */
  readonly documentation?: string;
  /** The declaration's name in the schema. */
  readonly declaration?: Place;
}

export interface ElementDescription extends Documented {
  readonly typeName?: string;
  /** Those that it may have by name. */
  readonly attributes: readonly AttributeDescription[];
  /** Before the first child. */
  readonly content: MatcherState;
  readonly text: TextRule;
  /** For an element whose text has a type. */
  readonly value?: ValueDescription;
  /** What `xsi:type` may name here. */
  readonly subtypes?: readonly Subtype[];
  /** It needs one of `subtypes`. */
  readonly isAbstract?: boolean;
  readonly isNillable?: boolean;
}

export interface Subtype extends DeclaredName, Documented {
  /** The element when it has this type. */
  describe(): ElementDescription;
}

export interface AttributeDescription extends Documented {
  readonly name: DeclaredName;
  readonly isRequired: boolean;
  /** It is declared by itself, and only a wildcard lets it stand here. */
  readonly isForeign?: boolean;
  readonly value: ValueDescription;
}

export interface ValueDescription {
  /** As the schema calls it: `xs:date`, `NMTOKEN`. */
  readonly typeName?: string;
  /** The types of which a value must have one. Empty for any text, or where only `choices` are allowed. */
  readonly types: readonly SimpleType[];
  /** The values that the schema lists. */
  readonly choices: readonly Choice[];
  readonly default?: string;
  /** No value but `default` is allowed. */
  readonly isFixed?: boolean;
  /** The key that it refers to, other than an ID. Only an element that is open knows it. */
  readonly refers?: KeyField;
  accepts(text: string, resolvePrefix?: PrefixResolver): boolean;
}

export interface Choice extends Documented {
  readonly text: string;
  /** What a value that is a qualified name stands for, as a document may have other prefixes than the schema. */
  readonly name?: DeclaredName;
}

export interface KeyField {
  readonly key: KeyConstraint;
  /** An index into {@link KeyConstraint.values}. */
  readonly field: number;
}

/** Documentation without the indentation of its file. Nothing if it is blank. */
export function plainParagraphs(text: string): string | undefined {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim().replace(/[ \t]+/g, " "));
  return (
    lines
      .join("\n")
      .replace(/\n{3,}/g, "\n\n")
      .trim() || undefined
  );
}
