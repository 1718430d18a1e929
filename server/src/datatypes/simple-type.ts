/**
 * Simple types as a schema sees them. They are made by
 *
 *     builtinType(name, version): SimpleType | undefined                       builtin-types.ts
 *     deriveByRestriction(base, facets: Facet[], name?): Derivation            derive.ts
 *     deriveByList(itemType, name?): Derivation                                derive.ts
 *     deriveByUnion(memberTypes, version, name?): Derivation                   derive.ts
 *
 * and typed-value.ts has `valueKey(value)` and `valuesEqual(left, right)`. A type is immutable and its identity is the
 * object, so a schema keeps what it knows beyond this (its place, `final`, documentation) in a map.
 */
import type { BuiltinAtomic } from "./builtins";
import type { AtomicValue } from "./primitives";
import type { PrefixResolver } from "./values/qname";
import type { WhiteSpace } from "./values/white-space";
import type { XsdVersion } from "./version";

export type SimpleType = AtomicType | ListType | UnionType;

/** Every method takes text as the document has it, and applies the type's own rule for white space. */
interface TypeCommon {
  /** As messages show it: `xs:int`, `Price`. Undefined for an anonymous type. */
  readonly name: string | undefined;
  readonly version: XsdVersion;
  /** xs:anySimpleType for a list or union that is not a restriction, and undefined for xs:anySimpleType itself. */
  readonly base: SimpleType | undefined;
  /** The facets in force, inherited ones included. */
  readonly facets: Facets;
  /** Whether a value can hold an ID, IDREF or ENTITY. If so, look at `type.idKind` of each atom of the value. */
  readonly hasIds: boolean;
  /** Whether a value can hold a QName or NOTATION. If not, no method needs `resolvePrefix`. */
  readonly usesPrefixes: boolean;

  /** The hot path: builds no value and no message for the common types. */
  accepts(text: string, resolvePrefix?: PrefixResolver): boolean;
  /** Why the text is not valid. For valid text it costs what `accepts` does. */
  check(text: string, resolvePrefix?: PrefixResolver): ValueFault | undefined;
  /** Undefined if the text is not valid. */
  parse(text: string, resolvePrefix?: PrefixResolver): TypedValue | undefined;
  /** `valueKey(parse(text))` for text that is known to be valid, without building the value of a string. */
  key(text: string, resolvePrefix?: PrefixResolver): string;
}

export type IdKind = "ID" | "IDREF" | "ENTITY";

/** xs:anySimpleType and xs:anyAtomicType count as atomic here: they take any text, as a string. */
export interface AtomicType extends TypeCommon {
  readonly variety: "atomic";
  /** The nearest built-in ancestor, or the type itself; it names the primitive. */
  readonly builtin: BuiltinAtomic;
  readonly whiteSpace: WhiteSpace;
  readonly idKind: IdKind | undefined;
}

export interface ListType extends TypeCommon {
  readonly variety: "list";
  readonly itemType: SimpleType;
}

/** xs:error is the union with no members. */
export interface UnionType extends TypeCommon {
  readonly variety: "union";
  /** As declared: a member may be a union itself. */
  readonly memberTypes: readonly SimpleType[];
}

export interface TypedAtom {
  /** Never a union, but the member that matched. */
  readonly type: AtomicType;
  /** With its white space normalised. */
  readonly text: string;
  readonly value: AtomicValue;
}

export interface TypedValue {
  /** Never a union, but the member that matched. */
  readonly type: AtomicType | ListType;
  /** With its white space normalised. */
  readonly text: string;
  /** Exactly one, unless `type` is a list. */
  readonly atoms: readonly TypedAtom[];
}

export type CountFacetName = "length" | "minLength" | "maxLength" | "totalDigits" | "fractionDigits";
export type BoundFacetName = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";
export type FacetName =
  CountFacetName | BoundFacetName | "whiteSpace" | "explicitTimezone" | "pattern" | "enumeration" | "assertion";

/** A facet as a schema writes it. Faults hand back this very object, so it may carry its place in the schema too. */
export interface Facet {
  readonly name: FacetName;
  /** The `value` attribute as it stands; for an assertion, the expression, which only messages use. */
  readonly value: string;
  readonly fixed?: boolean;
  /** The prefixes in scope at the facet, for an enumeration of QNames or NOTATIONs. */
  readonly resolvePrefix?: PrefixResolver;
  /** An assertion's check. It is given values that meet every other facet, and must not throw. */
  readonly holds?: (value: TypedValue) => boolean;
}

/** A facet with its value read. */
export interface Setting<Value> {
  readonly facet: Facet;
  readonly value: Value;
}

export type ExplicitTimezone = "required" | "prohibited" | "optional";

export interface TextMatcher {
  matches(text: string): boolean;
}

export type Facets = {
  readonly [Name in CountFacetName]?: Setting<number>;
} & {
  readonly [Name in BoundFacetName]?: Setting<AtomicValue>;
} & {
  readonly whiteSpace?: Setting<WhiteSpace>;
  readonly explicitTimezone?: Setting<ExplicitTimezone>;
  /** Those of the last step that has any. */
  readonly enumeration?: readonly Setting<TypedValue>[];
  /** One group for each step that has patterns. A value must match some pattern of every group. */
  readonly patterns?: readonly (readonly Setting<TextMatcher>[])[];
  readonly assertions?: readonly Facet[];
};

export type ValueFaultCode =
  | "invalid-value"
  | "undeclared-prefix"
  | "no-matching-member"
  | "not-in-enumeration"
  | "pattern-mismatch"
  | "wrong-length"
  | "out-of-range"
  | "too-many-digits"
  | "wrong-timezone"
  | "assertion-failed";

export interface ValueFault {
  readonly code: ValueFaultCode;
  /** The text at fault, normalised: the whole value, or one item of a list. */
  readonly text: string;
  /** What would be right, to follow a subject such as `The value "150" of <age>`: `must be at most 100`. No full stop. */
  readonly requirement: string;
  /** The type that refused `text`: for an item of a list, the item type. */
  readonly type: SimpleType;
  /** Undefined when the text has the wrong shape. A built-in type's own facets have no place in any schema. */
  readonly facet: Facet | undefined;
  /** For an item of a list, where it lies in the text that was checked, in UTF-16 units. */
  readonly item?: { readonly start: number; readonly end: number };
}

export type DerivationFaultCode =
  | "facet-not-applicable"
  | "duplicate-facet"
  | "invalid-facet-value"
  | "invalid-pattern"
  | "fixed-facet"
  | "facet-widens-base"
  | "conflicting-facets"
  | "invalid-item-type"
  | "invalid-member-type";

export interface DerivationFault {
  readonly code: DerivationFaultCode;
  /** A whole sentence. */
  readonly message: string;
  /** One of the facets that were passed in; undefined for a fault of a list or union. */
  readonly facet: Facet | undefined;
}

/**
 * There is always a type, which leaves out any facet that could not be read. The schema itself checks `final`, that
 * xs:anySimpleType and xs:anyAtomicType are not restricted, and that an enumerated NOTATION is declared.
 */
export interface Derivation {
  readonly type: SimpleType;
  readonly faults: readonly DerivationFault[];
}
