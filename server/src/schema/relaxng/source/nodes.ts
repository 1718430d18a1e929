/** What both syntaxes are read into. Names and datatypes are resolved, and other files are in place (§4.1 to §4.12). */
import type { SimpleType } from "../../../datatypes/simple-type";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import type { Place } from "../../../syntax/problem";
import type { NameClass } from "../name-class";

export const RELAXNG_NAMESPACE = "http://relaxng.org/ns/structure/1.0";
export const ANNOTATIONS_NAMESPACE = "http://relaxng.org/ns/compatibility/annotations/1.0";

/** The name under which a grammar's start is defined. No definition can have it. */
export const START = "";

export interface Annotated {
  /** Of its name if it has one, else of its keyword, operator or tag. */
  readonly place: Place;
  documentation?: string;
  /** `a:defaultValue`, for an attribute. */
  defaultValue?: string;
}

export interface ValueNode extends Annotated {
  readonly kind: "value";
  readonly type: SimpleType;
  readonly text: string;
  /** Equal for equal values of the type. */
  readonly key: string;
  readonly resolvePrefix?: PrefixResolver;
}

export interface NamedNode extends Annotated {
  readonly kind: "element" | "attribute";
  readonly names: NameClass;
  readonly content: PatternNode;
}

export type Combinator = "group" | "interleave" | "choice";
export type Wrapper = "optional" | "zeroOrMore" | "oneOrMore" | "list" | "mixed" | "externalRef";

export type PatternNode =
  | ValueNode
  | NamedNode
  | (Annotated &
      (
        | { readonly kind: Combinator; readonly members: readonly PatternNode[] }
        | { readonly kind: Wrapper; readonly content: PatternNode }
        | { readonly kind: "ref" | "parentRef"; readonly name: string }
        | { readonly kind: "empty" | "text" | "notAllowed" }
        | { readonly kind: "data"; readonly type: SimpleType; readonly except?: PatternNode }
        | { readonly kind: "grammar"; readonly definitions: readonly DefinitionNode[] }
      ));

export interface DefinitionNode extends Annotated {
  readonly name: string;
  readonly combine: "choice" | "interleave" | undefined;
  readonly body: PatternNode;
}

/** Stands for a pattern that could not be read. */
export function unreadable(place: Place): PatternNode {
  return { kind: "notAllowed", place };
}

export function combined(kind: Combinator, members: readonly PatternNode[], place: Place): PatternNode {
  return members.length === 1 ? members[0] : { kind, members, place };
}

export function addDocumentation(node: Annotated, text: string): void {
  const trimmed = text.trim();
  if (trimmed !== "") node.documentation = node.documentation ? `${node.documentation}\n\n${trimmed}` : trimmed;
}
