/** Checks the value of an element or an attribute, and takes note of the IDs in it. */
import type { AtomicType, SimpleType } from "../../../datatypes/simple-type";
import { valueKey } from "../../../datatypes/typed-value";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import type { Related } from "../../../syntax/problem";
import type { Span } from "../../../syntax/text/text-buffer";
import { Kind, type NodeId } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { quoted } from "../../../xpath/errors";
import type { KeyConstraint, ValidationContext } from "../../grammar";
import { sourceOfFacet } from "../build/simple-types";
import type { ValueConstraint } from "../components";
import { BUILT_IN_SCHEME } from "../documents/built-in";
import type { SchemaNode } from "../documents/schema-node";
import { narrowed } from "../../validation/findings";
import { describeFault } from "../messages";

/** A valid value, as keys and assertions need it. */
export interface Value {
  readonly type: SimpleType;
  readonly text: string;
  readonly resolvePrefix: PrefixResolver | undefined;
}

const IDS: KeyConstraint = {
  fault: (id) => ({ code: "duplicate-id", message: `The ID ${quoted(id)} is already used.` }),
};

const ID_REFERENCES: KeyConstraint = {
  refers: IDS,
  fault: (id) => ({ code: "unknown-id", message: `No element has the ID ${quoted(id)}.` }),
};

/** Whether there is nothing to check, so that the text need not even be read. */
export function takesAnyText(type: SimpleType): boolean {
  if (type.variety !== "atomic" || !/^(any\w+Type|string|normalizedString|token)$/.test(type.builtin.name))
    return false;
  const { length, minLength, maxLength, enumeration, patterns, assertions } = type.facets;
  return !(length ?? minLength ?? maxLength ?? enumeration) && !patterns?.length && !assertions?.length;
}

export function prefixesFor(type: SimpleType, tree: Tree, node: NodeId): PrefixResolver | undefined {
  return type.usesPrefixes ? prefixesAt(tree, node) : undefined;
}

export function prefixesAt(tree: Tree, node: NodeId): PrefixResolver {
  const scope = tree.namespacesInScope(node);
  return (prefix) => scope.get(prefix);
}

/** `<price>` for an element, `currency` for an attribute. */
export function nodeWords(tree: Tree, node: NodeId): string {
  const { qualified } = tree.name(node);
  return tree.kind(node) === Kind.Element ? `<${qualified}>` : qualified;
}

/** The link to a schema's line. */
export function link(source: SchemaNode | undefined, message = "Declared here"): Related[] | undefined {
  return source && !source.document.tree.uri?.startsWith(BUILT_IN_SCHEME) ? [source.related(message)] : undefined;
}

/** Gives the place of a range of the node's text. An element's place leaves out the white space around its text. */
function placesIn(node: NodeId, text: string, context: ValidationContext): (range: Span) => Span {
  const whole = context.place(node, "value");
  const isElement = context.tree.kind(node) === Kind.Element;
  const shown = isElement ? text.trim() : text;
  const indent = isElement ? text.length - text.trimStart().length : 0;
  return ({ start, end }) => narrowed(whole, shown, { start: start - indent, end: end - indent });
}

/** Reports text that the type does not accept. */
export function reportInvalid(
  node: NodeId,
  { type, text, resolvePrefix }: Value,
  declaration: SchemaNode | undefined,
  context: ValidationContext,
): void {
  const fault = type.check(text, resolvePrefix)!;
  const place = fault.item ? placesIn(node, text, context)(fault.item) : context.place(node, "value");
  const facet = sourceOfFacet(fault.facet);
  const message = describeFault(fault, "value", nodeWords(context.tree, node));
  context.report(place, {
    code: fault.code,
    message,
    related: facet ? link(facet, "Restricted here") : link(declaration),
  });
}

/** With no value of a type, the text must be the very same. */
export function checkFixed(
  node: NodeId,
  type: SimpleType | undefined,
  text: string,
  fixed: ValueConstraint,
  context: ValidationContext,
): void {
  if (text === fixed.text && !type?.usesPrefixes) return;
  if (type) {
    const expected = type.parse(fixed.text, fixed.source.resolvePrefix);
    if (expected && valueKey(expected) === type.key(text, prefixesFor(type, context.tree, node))) return;
  }
  const message = `The value ${quoted(text)} of ${nodeWords(context.tree, node)} must be ${quoted(fixed.text)}, which is fixed.`;
  context.report(context.place(node, "value"), { code: "fixed-value", message, related: link(fixed.source) });
}

/** The IDs that an element has so far, where it may have one twice. Null where there is no element for them to name. */
export type OwnIds = Set<string> | null | undefined;

export function noteIds(node: NodeId, value: Value, own: OwnIds, context: ValidationContext): void {
  const { type, text, resolvePrefix } = value;
  if (type.variety === "atomic") return noteId(type, type.key(text), context.place(node, "value"), own, context);
  const placeOf = placesIn(node, text, context);
  let end = 0;
  for (const atom of type.parse(text, resolvePrefix)!.atoms) {
    const start = text.indexOf(atom.text, end);
    end = start + atom.text.length;
    noteId(atom.type, atom.text, placeOf({ start, end }), own, context);
  }
}

function noteId({ idKind }: AtomicType, id: string, place: Span, own: OwnIds, context: ValidationContext): void {
  if (idKind === "IDREF") context.keys.add(ID_REFERENCES, id, place);
  else if (idKind === "ID" && own !== null && !own?.has(id)) {
    own?.add(id);
    context.keys.add(IDS, id, place);
  } else if (idKind === "ENTITY" && context.tree.dialect.dtd?.entities.get(id)?.notation === undefined) {
    context.report(place, {
      code: "unknown-entity",
      message: `The DOCTYPE declares no unparsed entity ${quoted(id)}.`,
    });
  }
}
