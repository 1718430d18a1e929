import type { Place } from "../../../syntax/problem";
import type { NodeId } from "../../../syntax/tree/node";
import { type AttributeDescription, type ElementDescription, plainParagraphs } from "../../description";
import { Hold, type MatcherState, type OpenElement, TextRule, type ValidationContext } from "../../grammar";
import { contains, type ExpandedName, nameKey } from "../name-class";
import { EMPTY, Has, leavesOf, type NamedPattern, optionsOf, type Pattern } from "../patterns";
import { attributeNames, requiredNames } from "./attribute-needs";
import { afterAttribute, afterStartTag } from "./derivatives";
import { prefixesOf, reportValue } from "./node-values";
import { type Matcher, State } from "./state";

export interface StartTag {
  /** The patterns that the element may match by its name. */
  readonly elements: readonly NamedPattern[];
  /** Their attributes and content, and what is left of those after the attributes that are `present`. */
  readonly whole: Pattern;
  readonly rest: Pattern;
  readonly present: readonly ExpandedName[];
}

/** An element after its start tag. */
export class Opened implements OpenElement {
  readonly content: State;
  readonly text: TextRule;
  readonly hold = Hold.Nothing;
  readonly declaration: Place;
  /** The first pattern that the attributes have left standing. */
  private readonly element: NamedPattern;
  private substitutes: ExpandedName[] | undefined;

  constructor(
    private readonly matcher: Matcher,
    private readonly tag: StartTag,
    content: Pattern,
  ) {
    this.content = matcher.stateOf(content);
    if (content.has & Has.Data) this.text = TextRule.Value;
    else this.text = content.has & Has.Text ? TextRule.Any : TextRule.Space;
    const [first] = optionsOf(content);
    this.element = first.kind === "contentOf" ? first.element : tag.elements[0];
    this.declaration = this.element.place;
  }

  conclude(element: NodeId, state: MatcherState, value: string, context: ValidationContext): MatcherState {
    if (!(state instanceof State) || !(state.pattern.has & Has.Data)) return state;
    const { patterns, values } = this.matcher;
    const prefixes = prefixesOf(context.tree, element);
    const ends = optionsOf(state.pattern)
      .filter((option) => option.nullable || (option.has & Has.Data && values.of(option).hasValue(value, prefixes)))
      .map((option) => (option.kind === "contentOf" ? patterns.contentOf(option.element, EMPTY) : EMPTY));
    if (ends.length > 0) return this.matcher.stateOf(patterns.choice(ends));
    reportValue(values.of(state.pattern), element, value, context);
    return state;
  }

  close(): void {
    // The states and `conclude` have judged everything.
  }

  attributesForContent(): readonly ExpandedName[] {
    const { patterns } = this.matcher;
    const { rest } = this.tag;
    const completes = (leaf: Pattern): boolean =>
      afterStartTag(patterns, afterAttribute(patterns, rest, [leaf])).nullable;
    return (this.substitutes ??= this.content.canEnd
      ? []
      : attributeNames(patterns.choice(leavesOf(rest, Has.Attribute).filter(completes))));
  }

  equals(other: OpenElement): boolean {
    if (other === this) return true;
    if (!(other instanceof Opened && other.element === this.element && other.content.equals(this.content)))
      return false;
    const [own, others] = [this, other].map((each) => each.attributesForContent().map(nameKey).join());
    return own === others;
  }

  describe(): ElementDescription {
    const { content, text, declaration, element } = this;
    const value = text === TextRule.Value ? this.matcher.values.of(content.pattern).describe() : undefined;
    const documentation = plainParagraphs(element.documentation ?? "");
    return {
      documentation,
      declaration,
      typeName: value?.typeName,
      attributes: this.attributes(),
      content,
      text,
      value,
    };
  }

  /** Those that are there or may be added. One that is there may be given any of its values. */
  private attributes(): AttributeDescription[] {
    const { patterns, values } = this.matcher;
    const { whole, rest, present } = this.tag;
    const possible = new Set([...present, ...attributeNames(rest)].map(nameKey));
    const required = new Set([whole, rest].flatMap((pattern) => requiredNames(patterns, pattern)).map(nameKey));
    const [all, remaining] = [whole, rest].map((pattern) => leavesOf(pattern, Has.Attribute));
    return attributeNames(whole)
      .filter((name) => possible.has(nameKey(name)))
      .map((name) => {
        const isPresent = present.some((other) => nameKey(other) === nameKey(name));
        const leaves = (isPresent ? all : remaining).filter(({ names }) => contains(names, name));
        const value = values.of(patterns.choice(leaves.map(({ content }) => content)));
        return {
          name,
          isRequired: required.has(nameKey(name)),
          value: value.describe(leaves.find(({ defaultValue }) => defaultValue !== undefined)?.defaultValue),
          documentation: plainParagraphs(leaves.find(({ documentation }) => documentation)?.documentation ?? ""),
          declaration: leaves[0].place,
        };
      });
  }
}
