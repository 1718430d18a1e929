/** What the schema and the DTD say about the name or the value under the pointer. */
import type { FacetName, SimpleType } from "../datatypes/simple-type";
import type { ElementDescription, ValueDescription } from "../schema/description";
import { isCharacter, unicodeName } from "../syntax/text/characters";
import type { Span } from "../syntax/text/text-buffer";
import { encodeUtf8 } from "../syntax/text/utf8";
import { Kind, type NodeId, NONE } from "../syntax/tree/node";
import { endTagNameSpan, nameSpan, nodeAt, trimmed, valueSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { PREDEFINED_ENTITIES, referencedCode } from "../syntax/values";
import { commentBefore } from "../schema/dtd/describe";
import type { GuidedDocument } from "./completion/items";
import { describeIn } from "./completion/scene";
import { isInCdata } from "./completion/site";
import { definitionsInScope, referentOf, schemaAround } from "./completion/xsd-scope";
import { oneLine } from "./preview";
import { isNamed } from "./sample/offers";

/** All of it is plain text, and much of it comes from files. hover-text.ts writes it out. */
export interface Hover {
  readonly span: Span;
  /** `<price>`, `currency`, `&copy;`. */
  readonly title: string;
  readonly documentation?: string;
  readonly facts: readonly Fact[];
}

export interface Fact {
  readonly label: string;
  readonly values: readonly string[];
}

const MOST_CHOICES = 20;
const LONGEST_VALUE = 500;
const LONGEST_REFERENCE = 200;

const FACET_LABELS = [
  ["length", "Length"],
  ["minLength", "Least length"],
  ["maxLength", "Greatest length"],
  ["minInclusive", "At least"],
  ["minExclusive", "More than"],
  ["maxInclusive", "At most"],
  ["maxExclusive", "Less than"],
  ["totalDigits", "Digits"],
  ["fractionDigits", "Fraction digits"],
  ["explicitTimezone", "Time zone"],
] as const satisfies readonly (readonly [FacetName, string])[];

export function hover(guided: GuidedDocument, offset: number): Hover | undefined {
  const found = hoverAt(guided, offset);
  return found && (found.documentation !== undefined || found.facts.length > 0) ? found : undefined;
}

function hoverAt(guided: GuidedDocument, offset: number): Hover | undefined {
  const { tree } = guided.document;
  const node = nodeAt(tree, offset);
  const kind = tree.kind(node);
  const holds = (span: Span | undefined): span is Span =>
    span !== undefined && span.start <= offset && offset <= span.end;
  const mayHoldReference =
    kind === Kind.Element || kind === Kind.Text || kind === Kind.EmptyText || kind === Kind.Attribute;
  const reference = mayHoldReference ? referenceHover(tree, node, offset) : undefined;
  if (reference) return reference;
  if (kind === Kind.Element) {
    const span = [nameSpan(tree, node), endTagNameSpan(tree, node)].find(holds);
    return span && elementHover(guided, node, span);
  }
  const value = kind === Kind.Attribute || kind === Kind.Text ? trimmed(tree, valueSpan(tree, node)) : undefined;
  if (holds(value)) return definitionHover(guided, node, value) ?? valueHover(guided, node, value);
  return kind === Kind.Attribute && holds(nameSpan(tree, node))
    ? attributeHover(guided, node, nameSpan(tree, node))
    : undefined;
}

function fact(label: string, ...values: (string | undefined)[]): Fact[] {
  const given = values.filter((value) => value !== undefined);
  return given.length > 0
    ? [{ label, values: given.map((value) => (value.length > LONGEST_VALUE ? oneLine(value, LONGEST_VALUE) : value)) }]
    : [];
}

/** A schema file has no schema, and to ask would compile it. */
function describe(guided: GuidedDocument, element: NodeId): ElementDescription | undefined {
  return schemaAround(guided.document.tree, element) === NONE ? describeIn(guided, element)?.description : undefined;
}

function elementHover(guided: GuidedDocument, element: NodeId, span: Span): Hover {
  const { tree } = guided.document;
  const { qualified, uri } = tree.name(element);
  const description = describe(guided, element);
  const facts = [
    ...fact("Type", description?.typeName ?? description?.value?.typeName),
    ...valueFacts(description?.value),
    ...fact("Namespace", uri || undefined),
  ];
  return { span, title: `<${qualified}>`, documentation: description?.documentation, facts };
}

function attributeHover(guided: GuidedDocument, node: NodeId, span: Span): Hover {
  const { tree } = guided.document;
  const name = tree.name(node);
  const element = tree.parent(node);
  const description = describe(guided, element);
  const attribute = description?.attributes.find((each) => isNamed(name, each.name));
  const facts = [
    ...fact("Type", attribute?.value.typeName),
    ...fact("Use", attribute && (attribute.isRequired ? "required" : "optional")),
    ...valueFacts(attribute?.value),
    ...fact("Namespace", name.uri || undefined),
  ];
  return { span, title: name.qualified, documentation: attribute?.documentation, facts };
}

/** A listed value has its own documentation, if the schema gives it any. Other text has that of its owner. */
function valueHover(guided: GuidedDocument, node: NodeId, span: Span): Hover | undefined {
  const { tree } = guided.document;
  const element = tree.parent(node);
  const isText = tree.kind(node) === Kind.Text;
  const description = describe(guided, element);
  const value = (isText ? description : description?.attributes.find(({ name }) => isNamed(tree.name(node), name)))
    ?.value;
  if (!value) return undefined;
  const owner = isText ? elementHover(guided, element, span) : attributeHover(guided, node, span);
  const text = tree.value(node).trim();
  const documentation = value.choices.find((choice) => choice.text === text)?.documentation;
  return documentation === undefined ? owner : { ...owner, title: text, documentation };
}

/** In a schema file, what `type`, `ref` and their like refer to. */
function definitionHover(guided: GuidedDocument, node: NodeId, span: Span): Hover | undefined {
  const { tree } = guided.document;
  const element = tree.parent(node);
  const schema = schemaAround(tree, element);
  const referent = schema === NONE ? undefined : referentOf(tree, element, tree.name(node).qualified);
  if (!referent) return undefined;
  const title = tree.value(node).trim();
  const colon = title.indexOf(":");
  const uri = tree.namespacesInScope(element).get(title.slice(0, Math.max(colon, 0))) ?? "";
  const found = definitionsInScope(guided, schema, referent).find(
    ({ name }) => name.uri === uri && name.local === title.slice(colon + 1),
  );
  const facts = [...fact("Kind", found?.node.kind), ...fact("Namespace", uri || undefined)];
  return { span, title, documentation: found?.node.documentationText, facts };
}

function valueFacts(value: ValueDescription | undefined): Fact[] {
  if (!value) return [];
  const choices = value.isFixed ? [] : value.choices.map(({ text }) => text);
  const more = choices.length > MOST_CHOICES ? `… ${choices.length - MOST_CHOICES} more` : undefined;
  return [
    ...value.types.flatMap((type) => typeFacts(type, value.typeName)),
    ...fact("Values", ...choices.slice(0, MOST_CHOICES), more),
    ...fact(value.isFixed ? "Fixed" : "Default", value.default),
  ];
}

/** What its name does not tell: the facets of a built-in type are left out. */
function typeFacts(type: SimpleType, shownName: string | undefined): Fact[] {
  let builtin: SimpleType | undefined = type;
  while (builtin && !builtin.name?.startsWith("xs:")) builtin = builtin.base;
  const { facets } = type;
  const own = FACET_LABELS.filter(([name]) => facets[name]?.facet !== builtin?.facets[name]?.facet);
  const nameOf = (member: SimpleType): string =>
    member.name ?? (member.variety === "atomic" ? `xs:${member.builtin.name}` : member.variety);
  const isAtomic = type.variety === "atomic";
  return [
    ...fact("Based on", isAtomic && builtin !== type && builtin?.name !== shownName ? builtin?.name : undefined),
    ...fact("List of", type.variety === "list" && builtin !== type ? nameOf(type.itemType) : undefined),
    ...(type.variety === "union" ? fact("One of", ...new Set(type.memberTypes.map(nameOf))) : []),
    ...own.flatMap(([name, label]) => fact(label, facets[name]?.facet.value)),
    ...(facets.patterns ?? []).flatMap((step) => fact("Pattern", ...step.map(({ facet }) => facet.value))),
    ...(facets.assertions ?? []).flatMap(({ value }) => fact("Assertion", value)),
  ];
}

function referenceHover(tree: Tree, node: NodeId, offset: number): Hover | undefined {
  const { text } = tree;
  const from = Math.max(offset - LONGEST_REFERENCE, 0);
  const start = from + text.bytes.subarray(from, offset + 1).lastIndexOf("&".charCodeAt(0));
  const name =
    start < from
      ? undefined
      : /^&([^\s&;<>"']+);/.exec(text.slice(start, Math.min(start + LONGEST_REFERENCE, text.length)))?.[1];
  if (name === undefined) return undefined;
  const title = `&${name};`;
  const span = { start, end: start + encodeUtf8(title).length };
  if (offset >= span.end || (tree.kind(node) === Kind.Text && isInCdata(text.slice(tree.starts[node], start))))
    return undefined;
  if (name.startsWith("#")) {
    const code = referencedCode(name);
    const facts = isCharacter(code, true) ? fact("Character", String.fromCodePoint(code), unicodeName(code)) : [];
    return { span, title, facts };
  }
  const entity = tree.dialect.dtd?.entities.get(name);
  const facts = [...fact("Value", PREDEFINED_ENTITIES.get(name) ?? entity?.value), ...fact("File", entity?.location)];
  return { span, title, facts, documentation: entity && commentBefore(entity.place, text) };
}
