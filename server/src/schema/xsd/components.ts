/**
 * A compiled schema, after XSD 1.1 part 1 §3. `source` is the element of a schema file that a component comes from,
 * which gives its place and its documentation. Nothing changes once compileXsd has returned.
 */
import type { SimpleType, TypedValue } from "../../datatypes/simple-type";
import type { XsdVersion } from "../../datatypes/version";
import type { OpenContent } from "../content/matcher";
import type { Group, Leaf } from "../content/particle";
import type { SchemaNode } from "./documents/schema-node";
import type { Condition } from "./expressions";
import type { NamePool, XsdName } from "./names";

export interface Schema {
  readonly version: XsdVersion;
  readonly names: NamePool;
  /** The target namespaces of its files. */
  readonly namespaces: Set<string>;
  readonly elements: Map<XsdName, ElementDeclaration>;
  readonly attributes: Map<XsdName, AttributeDeclaration>;
  /** The named types, the built-in ones aside. */
  readonly types: Map<XsdName, TypeDefinition>;
  /** Where each simple type is defined, anonymous ones too. */
  readonly simpleTypeSources: Map<SimpleType, SchemaNode>;
}

/** A set of these is their sum. */
export const enum Derivation {
  None = 0,
  Extension = 1,
  Restriction = 2,
  Substitution = 4,
  List = 8,
  Union = 16,
}

export type TypeDefinition = SimpleType | ComplexType;

export type Content =
  { readonly kind: "empty" } | { readonly kind: "simple"; readonly type: SimpleType } | ElementContent;

export interface ElementContent {
  readonly kind: "elements";
  readonly isMixed: boolean;
  readonly particle: XsdParticle;
  readonly open?: OpenContent<Wildcard>;
}

export interface AttributeSet {
  readonly attributes: ReadonlyMap<XsdName, AttributeUse>;
  readonly attributeWildcard: Wildcard | undefined;
}

export interface ComplexType extends AttributeSet {
  readonly variety: "complex";
  /** As messages show it. Undefined for an anonymous type. */
  readonly name: string | undefined;
  readonly source: SchemaNode | undefined;
  /** Undefined for xs:anyType. */
  readonly base: TypeDefinition | undefined;
  readonly derivation: Derivation.Extension | Derivation.Restriction;
  readonly isAbstract: boolean;
  readonly block: Derivation;
  readonly content: Content;
  readonly assertions: readonly Assertion[];
}

export type Term = ElementDeclaration | Wildcard;
export type XsdParticle = LeafParticle | GroupParticle;

export interface LeafParticle extends Leaf<Term> {
  readonly source?: SchemaNode;
}

export interface GroupParticle extends Group<Term> {
  readonly particles: readonly XsdParticle[];
  readonly source?: SchemaNode;
  /** How many particles it holds, with every group written out. */
  readonly size: number;
}

export interface ValueConstraint {
  readonly kind: "default" | "fixed";
  readonly text: string;
  /** Undefined for mixed content, and when the text is not valid. */
  readonly value: TypedValue | undefined;
  readonly source: SchemaNode;
}

export interface ElementDeclaration {
  readonly kind: "element";
  readonly name: XsdName;
  readonly source: SchemaNode;
  readonly isNillable: boolean;
  readonly isAbstract: boolean;
  readonly block: Derivation;
  type: TypeDefinition;
  value: ValueConstraint | undefined;
  alternatives: readonly TypeAlternative[];
  /** Keyrefs first: their scopes enclose those of the keys. */
  constraints: readonly IdentityConstraint[];
  /** The heads of the substitution groups that it names. */
  heads: readonly ElementDeclaration[];
  /** The other elements that may stand in its place, if there are any. */
  substitutes: Map<XsdName, ElementDeclaration> | undefined;
}

export interface TypeAlternative {
  readonly source: SchemaNode;
  /** Undefined for the default. */
  readonly test: Condition | undefined;
  readonly type: TypeDefinition;
}

export interface Assertion {
  readonly source: SchemaNode;
  readonly test: Condition;
}

export interface AttributeDeclaration {
  readonly name: XsdName;
  readonly source: SchemaNode;
  readonly type: SimpleType;
  readonly value: ValueConstraint | undefined;
  readonly isInheritable: boolean;
}

/** Its `value` and `isInheritable` are its own, else the declaration's. */
export interface AttributeUse extends AttributeDeclaration {
  readonly declaration: AttributeDeclaration;
  readonly isRequired: boolean;
}

export interface Wildcard {
  readonly kind: "wildcard";
  readonly source: SchemaNode | undefined;
  readonly process: "strict" | "lax" | "skip";
  /** Whether `namespaces` lists those that are not allowed. */
  readonly isNegated: boolean;
  readonly namespaces: ReadonlySet<string>;
  readonly notNames: ReadonlySet<XsdName>;
  /** `##defined` and `##definedSibling`. */
  readonly notDefined: boolean;
  readonly notSiblings: boolean;
}

export interface IdentityConstraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: XsdName;
  readonly source: SchemaNode;
  readonly selector: readonly PathPoint[];
  readonly fields: readonly Field[];
  refers: IdentityConstraint | undefined;
  /** The elements that have it. In XSD 1.1 there may be several. */
  readonly owners: ElementDeclaration[];
}

export interface Field {
  readonly source: SchemaNode;
  readonly paths: readonly PathPoint[];
  /** Whether it can only be an attribute of the selected element itself. */
  readonly isInStartTag: boolean;
}

/** What is left out matches anything. */
export interface NameTest {
  readonly uri?: string;
  readonly local?: string;
}

/** What remains of a selector's or a field's path. With no `step`, it has reached its element. */
export interface PathPoint {
  /** After `.//`: it also stays as it is for every descendant. */
  readonly isDeep: boolean;
  readonly step?: { readonly test: NameTest; readonly next: PathPoint };
  /** The attributes that a field takes of that element. */
  readonly attribute?: NameTest;
}

const ANYTHING: Wildcard = {
  kind: "wildcard",
  source: undefined,
  process: "lax",
  isNegated: true,
  namespaces: new Set(),
  notNames: new Set(),
  notDefined: false,
  notSiblings: false,
};

export const NO_ELEMENTS: GroupParticle = { kind: "sequence", min: 1, max: 1, particles: [], size: 1 };

export const ANY_TYPE: ComplexType = {
  variety: "complex",
  name: "xs:anyType",
  source: undefined,
  base: undefined,
  derivation: Derivation.Restriction,
  isAbstract: false,
  block: Derivation.None,
  content: {
    kind: "elements",
    isMixed: true,
    particle: { ...NO_ELEMENTS, particles: [{ kind: "leaf", min: 0, max: Infinity, term: ANYTHING }], size: 2 },
  },
  attributes: new Map(),
  attributeWildcard: ANYTHING,
  assertions: [],
};

/** The type of an element's text, if that is all it holds. */
export function simpleContentOf(type: TypeDefinition): SimpleType | undefined {
  if (type.variety !== "complex") return type;
  return type.content.kind === "simple" ? type.content.type : undefined;
}

export function elementContentOf(type: TypeDefinition | undefined): ElementContent | undefined {
  return type?.variety === "complex" && type.content.kind === "elements" ? type.content : undefined;
}

/** The declaration itself or a substitute, whichever has the name. */
export function memberNamed(head: ElementDeclaration, name: XsdName): ElementDeclaration | undefined {
  return head.name === name ? head : head.substitutes?.get(name);
}

/** The declaration and its substitutes. */
export function membersOf(head: ElementDeclaration): ElementDeclaration[] {
  return head.substitutes ? [head, ...head.substitutes.values()] : [head];
}

/** `the type Price`, or `an anonymous type`. */
export function typeWords(type: TypeDefinition): string {
  return type.name === undefined ? "an anonymous type" : `the type ${type.name}`;
}
