/**
 * What every kind of grammar offers. Validation, its recovery from errors and its messages about structure are
 * written once against this (see validation/). A grammar is compiled once and serves many documents.
 */
import type { Name } from "../syntax/names";
import type { Place, ProblemSource, Related, Severity } from "../syntax/problem";
import type { Span } from "../syntax/text/text-buffer";
import type { NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import type { ElementDescription } from "./description";

export interface Grammar {
  readonly source: ProblemSource;
  /** A small integer that stands for a name in {@link MatcherState.child}. Asked once for each name of a document. */
  symbolOf(name: Name): number;
  /** The document node, whose content is the root element. */
  openDocument(root: NodeId, context: ValidationContext): OpenElement;
  /** For an element that is not allowed where it stands: checks it by a declaration of its name, or skips it. */
  readonly misplaced: ElementRule;
  /** More than the names of children moves its states: they have `afterText` and `afterChild`, as in RELAX NG. */
  readonly isContextual?: boolean;
}

/** A place in an element's content. Immutable. */
export interface MatcherState {
  /** Is this element allowed here? The hot path: a known transition allocates nothing. */
  child(symbol: number, name: Name): Step | undefined;
  /** What may come next, in the grammar's order. */
  expected(): readonly Expected[];
  readonly canEnd: boolean;
  equals(other: MatcherState): boolean;
  /** After text that is not just white space; nothing if none is allowed here. It overrules {@link TextRule}. */
  afterText?(): MatcherState | undefined;
  /**
   * For a {@link Step.next}, which allows whatever may follow an element of that name: what may follow this very child,
   * whose own content has come to `end`.
   */
  afterChild?(end: MatcherState): MatcherState;
}

export interface Step {
  readonly rule: ElementRule;
  readonly next: MatcherState;
}

/** A name in a grammar. A DTD knows no namespaces: its `local` is the whole name, and it has no `uri`. */
export interface DeclaredName {
  readonly uri?: string;
  readonly local: string;
}

/** An element by its name, or a wildcard in words: "an element of another namespace". */
export type Expected = Step & ({ readonly name: DeclaredName } | { readonly name?: undefined; readonly words: string });

export interface ElementRule {
  /** Checks the start tag. */
  open(element: NodeId, parent: OpenElement, context: ValidationContext): OpenElement;
  /** What holds for any element of this name that the rule takes. */
  describe?(name: DeclaredName): ElementDescription | undefined;
}

export const enum TextRule {
  /** No child at all, not even a comment: a DTD's EMPTY. */
  Nothing,
  /** No character, not even white space. */
  None,
  /** White space that is written as such, not as a reference or CDATA: a DTD's element content. */
  LiteralSpace,
  Space,
  Any,
  /** Any, and {@link OpenElement.close} is given it. */
  Value,
}

/** What an open element asks of validation that is incremental, or streams. */
export const enum Hold {
  /** It is immutable. Validation may restart anywhere inside it. */
  Nothing,
  /** It changes as its descendants are seen, so validation restarts only outside it. */
  State,
  /** As `State`, and `close` reads the subtree, which must therefore stay in memory. */
  Subtree,
}

/** An element between its start and its end. It must keep no `NodeId` or `Span` unless it holds state. */
export interface OpenElement {
  readonly content: MatcherState;
  readonly text: TextRule;
  readonly hold: Hold;
  /** Where the schema describes this content. */
  readonly declaration?: Place;
  /** Why no content is allowed, when the type alone does not say: `it has xsi:nil="true"`. */
  readonly whyEmpty?: string;
  /**
   * Checks what only the whole element can tell. `value` is its own text under `TextRule.Value`, else empty.
   * `sound` is false when its content already has an error, of which another would be an echo.
   */
  close(element: NodeId, value: string, sound: boolean, context: ValidationContext): void;
  /** In a contextual grammar, under `TextRule.Value`: checks the value of a sound element, and gives the state after it. */
  conclude?(element: NodeId, state: MatcherState, value: string, context: ValidationContext): MatcherState;
  /** Attributes that would each do in place of the content that the element needs. */
  attributesForContent?(): readonly DeclaredName[];
  /** Whether both treat the rest of the document alike. */
  equals(other: OpenElement): boolean;
  /** What holds for this element, given its start tag. */
  describe?(): ElementDescription | undefined;
}

export interface Fault {
  readonly code: string;
  readonly message: string;
  /** An error unless it says otherwise. */
  readonly severity?: Severity;
  /** Places in the grammar; each names its file. */
  readonly related?: readonly Related[];
}

/** A set of unique values (IDs, a key), or of references into one. */
export interface KeyConstraint {
  /** For references: the set that must hold each of them. */
  readonly refers?: KeyConstraint;
  /** That set has the very same scopes, so a reference to a key that has been seen is settled. */
  readonly sharesScopes?: boolean;
  /** The fault for a second definition of a key, or for a reference that finds none. */
  fault(key: string): Fault;
  /** The values that a key is made of, as they are commonly written, if it is not one itself. */
  values?(key: string): readonly string[];
}

/** Takes keys and references in document order; duplicates and dangling references are found from them. */
export interface KeySink {
  /** Scopes nest, and pass their keys up as XSD's tables do. A constraint in no scope spans the document. */
  openScope(constraint: KeyConstraint): void;
  closeScope(constraint: KeyConstraint): void;
  /** Adds to the innermost open scope of the constraint, or the one `outward` levels around it. */
  add(constraint: KeyConstraint, key: string, place: Span, outward?: number): void;
}

export interface AttributeFaults {
  readonly unexpected: readonly NodeId[];
  readonly missing: readonly DeclaredName[];
  /** All that the element may have. */
  readonly allowed: readonly DeclaredName[];
  readonly declaration?: Place;
}

export interface ValidationContext {
  /**
   * When streaming, the tree has only the current element with its attributes, the start tags of its ancestors and
   * what is held, and nodes are renumbered between calls unless a subtree is held.
   */
  readonly tree: Tree;
  readonly keys: KeySink;
  /** Where a node's name or value is in the whole text. An element's value is its trimmed content, else its name. */
  place(node: NodeId, part: "name" | "value"): Span;
  report(place: Span, fault: Fault): void;
  /** Words the faults of one start tag, so that a misspelt attribute is not also a missing one. */
  reportAttributes(element: NodeId, faults: AttributeFaults): void;
  /** A name as the document would write it at this element. */
  spell(name: DeclaredName, element: NodeId, kind: "element" | "attribute"): string;
}
