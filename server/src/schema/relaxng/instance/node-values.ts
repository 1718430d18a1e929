/** Checks the values of a document's attributes and elements. */
import type { PrefixResolver } from "../../../datatypes/values/qname";
import { Kind, type NodeId } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import type { ValidationContext } from "../../grammar";
import { nodeWords, noteIds } from "../../xsd/instance/values";
import { narrowed } from "../../validation/findings";
import { describeFault } from "../../xsd/messages";
import { identifyingType } from "../id-types";
import type { NamedPattern } from "../patterns";
import type { ValueSet, ValueSets } from "./values";

/** Few values hold a prefix, so the scope is found only when one is asked for. */
export function prefixesOf(tree: Tree, node: NodeId): PrefixResolver {
  return (prefix) => tree.namespacesInScope(node).get(prefix);
}

export function acceptsAttribute(values: ValueSets, pattern: NamedPattern, tree: Tree, node: NodeId): boolean {
  const set = values.of(pattern.content);
  return set.takesAll || set.accepts(tree.value(node), prefixesOf(tree, node));
}

export function reportValue(set: ValueSet, node: NodeId, text: string, context: ValidationContext): void {
  const { tree } = context;
  const shown = tree.kind(node) === Kind.Element && set.leaves.some(({ kind }) => kind === "list") ? text.trim() : text;
  const refusal = set.refusal(shown, prefixesOf(tree, node));
  const place = context.place(node, "value");
  context.report(refusal.item ? narrowed(place, shown, refusal.item) : place, {
    code: refusal.code,
    message: describeFault(refusal, "value", nodeWords(tree, node)),
    related: set.leaves.slice(0, 1).map((leaf) => ({ ...leaf.place, message: "Declared here" })),
  });
}

/** The patterns that an attribute matched make it an ID or a reference, so no conflict elsewhere in a grammar matters. */
export function noteAttributeIds(matched: readonly NamedPattern[], node: NodeId, context: ValidationContext): void {
  for (const pattern of matched) {
    const type = identifyingType(pattern);
    if (type)
      return noteIds(node, { type, text: context.tree.value(node), resolvePrefix: undefined }, undefined, context);
  }
}
