/** Finds what is wrong with a start tag that does not match, with one error for each mistake. */
import { listAlternatives, nearMiss, quoted } from "../../../datatypes/nearest";
import type { NodeId } from "../../../syntax/tree/node";
import type { ValidationContext } from "../../grammar";
import { alternativesOf, contains, type ExpandedName, wildcardWords } from "../name-class";
import { Has, leavesOf, type NamedPattern, type Pattern } from "../patterns";
import { attributeNames, neededAlternatives, requiredNames } from "./attribute-needs";
import { afterAttribute } from "./derivatives";
import { acceptsAttribute, noteAttributeIds, reportValue } from "./node-values";
import type { StartTag } from "./opened";
import type { Matcher } from "./state";

/** `tag` holds the attributes before `from`. Returns what is left after all, by any likely reading. */
export function reportStartTag(
  matcher: Matcher,
  tag: StartTag,
  element: NodeId,
  from: NodeId,
  context: ValidationContext,
): Pattern {
  return new FaultyTag(matcher, tag, element, context).report(from);
}

class FaultyTag {
  private rest: Pattern;
  private readonly unexpected: NodeId[] = [];
  /** Attributes exclude each other, so it is not known which others are needed. */
  private hasConflict = false;

  constructor(
    private readonly matcher: Matcher,
    private readonly tag: StartTag,
    private readonly element: NodeId,
    private readonly context: ValidationContext,
  ) {
    this.rest = tag.rest;
  }

  report(from: NodeId): Pattern {
    const { context, element, unexpected } = this;
    for (const node of context.tree.attributes(element)) if (node >= from) this.take(node);
    const missing = this.hasConflict ? [] : requiredNames(this.matcher.patterns, this.rest);
    const declaration = this.tag.elements[0].place;
    context.reportAttributes(element, { unexpected, missing, allowed: this.allowed(), declaration });
    if (!this.hasConflict) this.reportAlternatives(missing);
    return this.rest;
  }

  private take(node: NodeId): void {
    const { context, matcher } = this;
    const { patterns, values } = matcher;
    const { whole } = this.tag;
    const named = this.named(this.rest, node);
    const matched = this.accepting(named, node);
    if (matched.length > 0) {
      noteAttributeIds(matched, node, context);
      this.rest = afterAttribute(patterns, this.rest, matched);
      return;
    }
    const anywhere = this.named(whole, node);
    if (anywhere.length === 0) return void this.unexpected.push(node);
    const elsewhere = this.accepting(anywhere, node);
    if (elsewhere.length > 0) {
      noteAttributeIds(elsewhere, node, context);
      this.reportConflict(node, elsewhere, named.length > 0);
    } else {
      const contents = (named.length > 0 ? named : anywhere).map(({ content }) => content);
      reportValue(values.of(patterns.choice(contents)), node, context.tree.value(node), context);
    }
    if (named.length > 0 && elsewhere.length === 0) this.rest = afterAttribute(patterns, this.rest, named);
    else {
      this.hasConflict = true;
      this.rest = patterns.choice([this.rest, afterAttribute(patterns, whole, anywhere)]);
    }
  }

  private reportConflict(node: NodeId, own: readonly NamedPattern[], isByValue: boolean): void {
    const { context, element } = this;
    const { tree } = context;
    const { patterns } = this.matcher;
    const { whole } = this.tag;
    const rest = afterAttribute(patterns, whole, own);
    const rival = tree.attributes(element).find((other) => {
      const fits = (pattern: Pattern): boolean => this.accepting(this.named(pattern, other), other).length > 0;
      return other < node && fits(whole) && !fits(rest);
    });
    const words = (attribute: NodeId, withValue: boolean): string => {
      const { qualified } = tree.name(attribute);
      return withValue ? `${qualified}=${quoted(tree.value(attribute))}` : `"${qualified}"`;
    };
    const others = rival === undefined ? "the attributes before it" : words(rival, this.named(rest, rival).length > 0);
    context.report(context.place(node, isByValue ? "value" : "name"), {
      code: "unexpected-attribute",
      message: `The attribute ${words(node, isByValue)} is not allowed on <${tree.name(element).qualified}> together with ${others}.`,
      related: [{ ...own[0].place, message: "Declared here" }],
    });
  }

  private reportAlternatives(missing: readonly ExpandedName[]): void {
    const { context, element } = this;
    const { tree } = context;
    const needed = neededAlternatives(this.matcher.patterns, this.rest, missing);
    const parts = needed.flatMap(({ names }) => alternativesOf(names));
    const names = parts.filter((part) => part.kind === "name");
    const locals = names.map(({ local }) => local);
    const isMisspelt = this.unexpected
      .map((node) => tree.name(node).local)
      .some((local) => locals.includes(local) || nearMiss(local, locals) !== undefined);
    if (needed.length === 0 || isMisspelt) return;
    const spelled = names.map((name) => `"${context.spell(name, element, "attribute")}"`);
    const wildcards = parts.flatMap((part) => (part.kind === "name" ? [] : wildcardWords(part, "attribute")));
    const list = listAlternatives([...new Set([...spelled, ...wildcards])]);
    context.report(context.place(element, "name"), {
      code: "missing-attribute",
      message: `<${tree.name(element).qualified}> needs ${names.length > 0 ? "the attribute " : ""}${list}.`,
      related: [{ ...needed[0].place, message: "Declared here" }],
    });
  }

  /** Not those that the other attributes rule out. */
  private allowed(): ExpandedName[] {
    const { tree } = this.context;
    const present = tree.attributes(this.element).filter((node) => !this.unexpected.includes(node));
    return [...attributeNames(this.rest), ...present.map((node) => tree.name(node))];
  }

  private named(pattern: Pattern, attribute: NodeId): NamedPattern[] {
    const name = this.context.tree.name(attribute);
    return leavesOf(pattern, Has.Attribute).filter(({ names }) => contains(names, name));
  }

  private accepting(candidates: readonly NamedPattern[], attribute: NodeId): NamedPattern[] {
    return candidates.filter((leaf) => acceptsAttribute(this.matcher.values, leaf, this.context.tree, attribute));
  }
}
