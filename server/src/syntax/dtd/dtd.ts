import type { Place, Problem } from "../problem";
import type { Span } from "../text/text-buffer";

interface Declared {
  readonly name: string;
  /** Of the name; for one that comes from an internal parameter entity, of the reference. */
  readonly place: Place;
  /** In the external subset or a parameter entity, on which a standalone document may not depend. */
  readonly declaredExternally: boolean;
}

export interface ExternalId {
  readonly publicId?: string;
  readonly location?: string;
  /** The file in which it is written. */
  readonly base: string | undefined;
}

export interface Entity extends Declared, ExternalId {
  /** An internal entity's replacement text. */
  readonly value?: string;
  /** An unparsed entity's format. */
  readonly notation?: string;
}

export type Notation = Declared & ExternalId;

export type Occurrence = "" | "?" | "*" | "+";

export type ContentParticle =
  | { readonly kind: "name"; readonly name: string; readonly occurrence: Occurrence }
  | { readonly kind: "sequence" | "choice"; readonly items: ContentParticle[]; readonly occurrence: Occurrence };

export type ContentSpecification =
  { readonly kind: "empty" | "any" } | { readonly kind: "mixed"; readonly names: readonly string[] } | ContentParticle;

export interface ElementDeclaration extends Declared {
  readonly content: ContentSpecification;
}

export const TOKEN_TYPES = ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"] as const;
export type AttributeType = (typeof TOKEN_TYPES)[number] | "NOTATION" | "ENUMERATION";

export interface AttributeDeclaration extends Declared {
  readonly type: AttributeType;
  /** The choices of a NOTATION or an ENUMERATION. */
  readonly choices: readonly string[];
  readonly presence: "required" | "implied" | "fixed" | "default";
  /** The default, normalised. */
  readonly value?: string;
}

/** A declaration as it stands in the text at hand. */
export interface Declaration {
  readonly kind: "element" | "attlist" | "entity" | "parameter-entity" | "notation";
  readonly name: string;
  readonly span: Span;
  readonly nameSpan: Span;
}

/** Both subsets together. Where a name is declared twice, the first holds. */
export class Dtd {
  /** The name after DOCTYPE. */
  rootName = "";
  /** The external subset's identifier, else the name. */
  reference: Span = { start: 0, end: 0 };
  /** Where the external subset was found. */
  uri: string | undefined;
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  readonly notations = new Map<string, Notation>();
  readonly elements = new Map<string, ElementDeclaration>();
  /** By the element's name, then the attribute's. */
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  readonly declarations: Declaration[] = [];
  /** Validity errors that only the reading of declarations shows. They count when the DTD is used to validate. */
  readonly faults: Problem[] = [];
  /** It has an external subset or refers to a parameter entity. */
  hasHiddenDeclarations = false;
  /** False when a part of it could not be read. */
  isComplete = true;
  /** True while declarations are being read that are not written in the internal subset. */
  readingExternal = false;
}
