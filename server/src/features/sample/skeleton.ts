/**
 * The least valid content of an element, as plain data. write.ts turns it into text or a snippet.
 *
 *     const scope = tree.namespacesInScope(parent);
 *     const [step] = level.state.expected();
 *     writeSkeleton(skeletonOf(grammar, step.rule, step.name, scope), { indent: "  ", lineStart: "\n    " });
 */
import type { AttributeDescription } from "../../schema/description";
import { type DeclaredName, type ElementRule, type Grammar, type MatcherState, TextRule } from "../../schema/grammar";
import type { Scope } from "../../syntax/scope";
import { type Draft, Drafter, type DraftValue, isNamespaceDeclaration, type ValueOptions } from "./draft";
import { newPrefix, spellIn } from "./prefixes";
import { ShapeFinder } from "./shapes";

export interface SkeletonValue {
  /** Not escaped. */
  readonly text: string;
  /** The values that the schema lists, if the text is one of several. */
  readonly choices?: readonly string[];
  /** There is nothing for the user to fill in. */
  readonly isFixed?: boolean;
}

export interface SkeletonAttribute {
  /** With its prefix. Namespace declarations are attributes too. */
  readonly name: string;
  readonly value: SkeletonValue;
}

export interface Skeleton {
  readonly name: string;
  readonly attributes: readonly SkeletonAttribute[];
  readonly value?: SkeletonValue;
  readonly children: readonly Skeleton[];
  /** What it may hold. `text` may be mixed with elements. */
  readonly content: "nothing" | "elements" | "text";
}

export interface SkeletonOptions extends ValueOptions {
  /** How many elements it may have. Past that, the deepest are left empty. */
  readonly most?: number;
}

const MOST_ELEMENTS = 10_000;

/** `scope` has the prefixes in force in the parent. An element that can never be finished gets no children. */
export function skeletonOf(
  grammar: Grammar,
  rule: ElementRule,
  name: DeclaredName,
  scope: Scope,
  options: SkeletonOptions = {},
): Skeleton {
  const shape = new ShapeFinder(grammar).shapeOf({ name, rule }) ?? {
    name,
    description: rule.describe?.(name),
    children: [],
  };
  return spellDraft(new Drafter(options).tree(shape, options.most ?? MOST_ELEMENTS), scope);
}

/** The fewest elements after which content that is in `state` can end. Nothing if there are none such. */
export function skeletonsToEnd(
  grammar: Grammar,
  state: MatcherState,
  scope: Scope,
  options: SkeletonOptions = {},
): Skeleton[] | undefined {
  const drafter = new Drafter(options);
  const shapes = new ShapeFinder(grammar).shapesToEnd(state);
  return shapes?.map((shape) => spellDraft(drafter.tree(shape, options.most ?? MOST_ELEMENTS), scope));
}

/** Attributes with valid values for an element that has `scope`, and after them the declarations that they need. */
export function skeletonAttributes(
  attributes: readonly AttributeDescription[],
  scope: Scope,
  options: ValueOptions = {},
): SkeletonAttribute[] {
  const drafter = new Drafter(options);
  const speller = new Speller(scope);
  const spelt = attributes.map(({ name, value }) => ({
    name: speller.name(name, "attribute", scope.get("")),
    value: speller.value(drafter.value(value, name), scope.get("")),
  }));
  return [...spelt, ...speller.declarations];
}

/** The new prefixes of the whole draft are declared on its top element. */
export function spellDraft(draft: Draft, scope: Scope): Skeleton {
  const speller = new Speller(scope);
  const { name } = draft.shape;
  // A default namespace would have to be undone on each element that is in none.
  const takesDefault = spellIn(scope, name, "element") === undefined && !usesNoNamespace(draft);
  const top = speller.element(draft, scope.get("") ?? "", takesDefault ? name.uri : undefined);
  const own = top.attributes.filter((attribute) => attribute.name === "xmlns");
  const rest = top.attributes.filter((attribute) => attribute.name !== "xmlns");
  return { ...top, attributes: [...own, ...speller.declarations, ...rest] };
}

function usesNoNamespace(draft: Draft): boolean {
  const { description, name, subtype } = draft.shape;
  const mayHoldOne = description?.content.expected().some((step) => step.name?.uri === "");
  return name.uri === "" || subtype?.uri === "" || mayHoldOne === true || draft.children.some(usesNoNamespace);
}

function declaration(prefix: string, uri: string): SkeletonAttribute {
  return { name: prefix === "" ? "xmlns" : `xmlns:${prefix}`, value: { text: uri, isFixed: true } };
}

export class Speller {
  /** Of the prefixes that it has made up. */
  readonly declarations: SkeletonAttribute[] = [];
  private readonly scope: Map<string, string>;

  constructor(scope: Scope) {
    this.scope = new Map(scope);
  }

  /** A name in no namespace is written bare, though a default namespace would take it. */
  name(name: DeclaredName, kind: "element" | "attribute", defaultUri = ""): string {
    const known = spellIn(this.scope.set("", defaultUri), name, kind);
    if (known !== undefined || !name.uri) return known ?? name.local;
    const prefix = newPrefix(this.scope, name.uri);
    this.scope.set(prefix, name.uri);
    this.declarations.push(declaration(prefix, name.uri));
    return `${prefix}:${name.local}`;
  }

  value({ text, name, description }: DraftValue, defaultUri = ""): SkeletonValue {
    if (name) return { text: this.name(name, "element", defaultUri), isFixed: description?.isFixed };
    if (description?.isFixed) return { text, isFixed: true };
    const isBoolean = description?.types.some((type) => type.variety === "atomic" && type.builtin.name === "boolean");
    const listed = isBoolean ? ["true", "false"] : (description?.choices.map((choice) => choice.text) ?? []);
    return listed.length > 1 && listed.includes(text) ? { text, choices: listed } : { text };
  }

  element({ shape, attributes, value, children }: Draft, outerDefault: string, wantedDefault?: string): Skeleton {
    const names = [shape.name, value?.name, ...attributes.map((attribute) => attribute.value.name)];
    const defaultUri = names.some((name) => name?.uri === "") ? "" : (wantedDefault ?? outerDefault);
    const isInForce = (name: string, uri: string): boolean =>
      uri === (name === "xmlns" ? outerDefault : this.scope.get(name.slice("xmlns:".length)));
    const written = attributes
      .filter(
        (each) =>
          !(each.isOptional && isNamespaceDeclaration(each.name) && isInForce(each.name.local, each.value.text)),
      )
      .map((each) => ({
        name: this.name(each.name, "attribute", defaultUri),
        value: this.value(each.value, defaultUri),
      }));
    const innerDefault = written.find(({ name }) => name === "xmlns")?.value.text ?? defaultUri;
    const text = shape.description?.text ?? TextRule.Any;
    const holdsElements = children.length > 0 || (shape.description?.content.expected().length ?? 0) > 0;
    return {
      name: this.name(shape.name, "element", defaultUri),
      attributes: defaultUri === outerDefault ? written : [declaration("", defaultUri), ...written],
      value: value && this.value(value, defaultUri),
      children: children.map((child) => this.element(child, innerDefault)),
      content: text >= TextRule.Any ? "text" : holdsElements ? "elements" : "nothing",
    };
  }
}
