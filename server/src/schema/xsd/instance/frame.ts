/** An element between its tags, and what is checked at its end. */
import type { Place } from "../../../syntax/problem";
import { DOCUMENT, type NodeId } from "../../../syntax/tree/node";
import type { ElementDescription } from "../../description";
import { Hold, type MatcherState, type OpenElement, TextRule, type ValidationContext } from "../../grammar";
import { simpleContentOf } from "../components";
import type { TypedSubtree } from "./assertions";
import { describeOpen } from "./describe";
import { type Cursor, isAtField, tableOf, type Tuple } from "./keys";
import type { Plan } from "./plan";
import type { Selection } from "./selection";
import type { Inherited } from "./start-tag";
import { checkFixed, noteIds, prefixesFor, reportInvalid, type Value } from "./values";

/** What an element and its ancestors are gathering. */
export interface Watch {
  /** The keys of this element that wait for fields in its content. */
  readonly tuples: readonly Tuple[];
  readonly cursors: readonly Cursor[];
  /** Inside an element with assertions. */
  readonly subtree: TypedSubtree | undefined;
  /** The IDs of this element, and of its parent: see {@link Plan.gathersIds}. */
  readonly ids: Set<string> | undefined;
  readonly parentIds: Set<string> | undefined;
}

export class Frame implements OpenElement {
  readonly content: MatcherState;
  readonly text: TextRule;
  readonly hold: Hold;
  readonly declaration: Place | undefined;
  readonly whyEmpty: string | undefined;
  private readonly hasScopes: boolean;

  constructor(
    readonly plan: Plan,
    readonly selection: Selection,
    readonly inherited?: Inherited,
    readonly watch?: Watch,
  ) {
    this.content = plan.content;
    this.text = watch && plan.simple ? TextRule.Value : plan.text;
    this.hold = plan.assertions.length > 0 ? Hold.Subtree : watch ? Hold.State : Hold.Nothing;
    this.declaration = plan.place;
    this.whyEmpty = plan.whyEmpty;
    this.hasScopes = (plan.declaration?.constraints.length ?? 0) > 0;
  }

  close(element: NodeId, text: string, sound: boolean, context: ValidationContext): void {
    if (this.watch) this.closeWatched(element, text, sound, this.watch, context);
    else if (this.text === TextRule.Value && sound) this.checkText(element, text, context);
    if (!this.hasScopes) return;
    const { constraints } = this.plan.declaration!;
    for (let index = constraints.length - 1; index >= 0; index--) context.keys.closeScope(tableOf(constraints[index]));
  }

  equals(other: OpenElement): boolean {
    if (this === other) return true;
    if (!(other instanceof Frame) || this.watch || other.watch) return false;
    return (
      this.plan === other.plan && this.selection === other.selection && this.inherited?.key === other.inherited?.key
    );
  }

  describe(): ElementDescription | undefined {
    return describeOpen(this);
  }

  /** Element Locally Valid (Element), XSD 1.1 part 1 §3.3.4.3, clause 5. Says whether the value is of its type. */
  private checkText(element: NodeId, text: string, context: ValidationContext): boolean {
    const { simple: type, declaration } = this.plan;
    const constraint = declaration?.value;
    const isDefaulted = constraint !== undefined && text === "";
    if (type) {
      const resolvePrefix = prefixesFor(type, context.tree, element);
      if (
        isDefaulted
          ? !type.accepts(constraint.text, constraint.source.resolvePrefix)
          : !type.accepts(text, resolvePrefix)
      ) {
        reportInvalid(element, this.valueOf(element, text, context), declaration?.source, context);
        return false;
      }
      if (type.hasIds) {
        // In XSD 1.1 the ID in an element's text names its parent, and the root has none.
        const hasNoOwner = type.version === "1.1" && context.tree.parent(element) === DOCUMENT;
        noteIds(element, this.valueOf(element, text, context), hasNoOwner ? null : this.watch?.parentIds, context);
      }
    }
    if (constraint?.kind === "fixed" && !isDefaulted) checkFixed(element, type, text, constraint, context);
    return true;
  }

  private valueOf(element: NodeId, text: string, { tree }: ValidationContext): Value {
    const type = this.plan.simple!;
    const constraint = text === "" ? this.plan.declaration?.value : undefined;
    return constraint
      ? { type, text: constraint.text, resolvePrefix: constraint.source.resolvePrefix }
      : { type, text, resolvePrefix: prefixesFor(type, tree, element) };
  }

  private closeWatched(element: NodeId, text: string, sound: boolean, watch: Watch, context: ValidationContext): void {
    const { plan } = this;
    const isValid = sound && (this.text !== TextRule.Value || this.checkText(element, text, context));
    const value = isValid && plan.simple ? this.valueOf(element, text, context) : undefined;
    for (const cursor of watch.cursors) {
      if (!isAtField(cursor)) continue;
      const { tuple, field } = cursor;
      if (plan.declaration?.isNillable && tuple.constraint.kind === "key") {
        tuple.refuse(field, element, "is nillable, so it cannot be", context);
      } else if (simpleContentOf(plan.type)) tuple.take(field, element, value, context);
      else tuple.refuse(field, element, "has no simple type, so it cannot be", context);
    }
    for (const tuple of watch.tuples) tuple.finish(element, sound, context);
    watch.subtree?.close(element, plan, value, isValid, context);
  }
}
