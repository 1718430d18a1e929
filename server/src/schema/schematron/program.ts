/** A schema as it runs: one phase of it, with abstract patterns and rules filled in. */
import type { Severity } from "../../syntax/problem";
import type { Tree } from "../../syntax/tree/tree";
import type { Sequence } from "../../xpath/model/items";
import type { Expression, Frame, PatternIndex } from "../../xslt/embedded";
import type { SchemaElement } from "./element";

export interface Program {
  readonly title: string | undefined;
  readonly schemaVersion: string | undefined;
  readonly phase: string | undefined;
  readonly namespaces: ReadonlyMap<string, string>;
  /** The schema's own files, for `document('')`. */
  readonly trees: readonly Tree[];
  readonly globals: ReadonlyMap<string, Variable>;
  readonly patterns: readonly ActivePattern[];
  /** The first is for the document itself. Each pattern with `documents` has one of its own. */
  readonly walks: readonly Walk[];
}

export interface Walk {
  readonly documents?: Expression;
  /** In the order of the schema, so that the rules of a pattern are neighbours. */
  readonly rules: PatternIndex<Rule>;
}

export interface ActivePattern {
  readonly id: string | undefined;
  readonly title: string | undefined;
  readonly role: string | undefined;
}

export interface Variable {
  readonly name: string;
  readonly element: SchemaElement;
  readonly value: (frame: Frame) => Sequence;
}

export interface Rule {
  readonly pattern: ActivePattern;
  readonly element: SchemaElement;
  readonly context: string;
  readonly variables: readonly Variable[];
  readonly assertions: readonly Assertion[];
}

export interface Assertion {
  readonly element: SchemaElement;
  /** A `report` fires when its test is true, an `assert` when it is false. */
  readonly isReport: boolean;
  readonly id: string | undefined;
  readonly severity: Severity;
  readonly test: Expression;
  /** In a document that lacks one of these local names, it cannot fire. */
  readonly neededNames: readonly string[];
  readonly subject: Expression | undefined;
  readonly message: Message;
  readonly diagnostics: readonly Note[];
  readonly properties: readonly Note[];
}

/** Fixed text, and what is computed for each finding. */
export type Message = readonly (string | ((frame: Frame) => string))[];

/** A `diagnostic` or a `property`. */
export interface Note {
  readonly element: SchemaElement;
  readonly message: Message;
}
