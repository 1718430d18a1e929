/** What a grammar can say about an element, for completion, hover, navigation, fixes and samples. */
import type { SimpleType } from "../datatypes/simple-type";
import type { PrefixResolver } from "../datatypes/values/qname";
import type { Place } from "../syntax/problem";
import type { DeclaredName, MatcherState, TextRule } from "./grammar";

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
  readonly subtypes?: readonly (DeclaredName & Documented)[];
  /** It needs one of `subtypes`. */
  readonly isAbstract?: boolean;
  readonly isNillable?: boolean;
}

export interface AttributeDescription extends Documented {
  readonly name: DeclaredName;
  readonly isRequired: boolean;
  readonly value: ValueDescription;
}

export interface ValueDescription {
  /** As the schema calls it: `xs:date`, `NMTOKEN`. */
  readonly typeName?: string;
  /** The types of which a value must have one. Empty for any text, or where only `choices` are allowed. */
  readonly types: readonly SimpleType[];
  /** The values that the schema lists. */
  readonly choices: readonly (Documented & { readonly text: string })[];
  readonly default?: string;
  /** No value but `default` is allowed. */
  readonly isFixed?: boolean;
  accepts(text: string, resolvePrefix?: PrefixResolver): boolean;
}
