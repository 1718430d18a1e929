/** The values of an attribute, or of an element's text. */
import type { SimpleType } from "../../datatypes/simple-type";
import type { Choice, ValueDescription } from "../../schema/description";
import type { Guide } from "../../schema/guide";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { XML_NAMESPACE } from "../../syntax/names";
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import { isLineBreak, isSpace } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import { type NodeId, NONE } from "../../syntax/tree/node";
import { contentSpan, nameSpan, trimmed } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { USUAL_NAMESPACES } from "../fixes/usual-namespaces";
import { rootOffers } from "../sample/offers";
import { spellIn } from "../sample/prefixes";
import { Speller } from "../sample/skeleton";
import { writeAttributes } from "../sample/write";
import type { Candidate, ItemKind } from "./items";
import { keysFor } from "./keys";
import { describeIn, type Scene } from "./scene";
import { type ContentSite, startOf, type ValueSite } from "./site";
import { usedValues } from "./usage";

export interface ValueOffer extends Choice {
  readonly detail?: string;
}

export interface ValueOffers {
  readonly kind: ItemKind;
  readonly offers: readonly ValueOffer[];
  /** Each offer is one word of the value. */
  readonly isList?: boolean;
}

/** Where a value goes, and how it is written there. */
export interface Slot {
  readonly typed: string;
  readonly span: Span;
  /** The element whose prefixes are in force, and the one that gets new ones. */
  readonly element: NodeId;
  readonly declarer?: NodeId;
  write(text: string): string;
}

const DECLARATION_VALUES = new Map([
  ["version", ["1.0", "1.1"]],
  ["encoding", ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252"]],
  ["standalone", ["yes", "no"]],
]);

export function plainOffers(texts: readonly string[], kind: ItemKind = "value"): ValueOffers {
  return { kind, offers: texts.map((text) => ({ text })) };
}

/** Adds the quotes that the value lacks. */
export function attributeSlot({ quote: wanted = '"' }: Scene, site: ValueSite): Slot {
  const { typed, span, element, quote = wanted } = site;
  const [open, close] = [site.quote ? "" : quote, site.isClosed ? "" : quote];
  return { typed, span, element, write: (text) => open + escapeAttribute(text, quote) + close };
}

/** Nothing unless text is all that the element holds. */
export function textSlot({ tree, offset }: Scene, { parent }: ContentSite): Slot | undefined {
  if (tree.after(parent) - tree.afterAttributes(parent) > 1) return undefined;
  const content = trimmed(tree, contentSpan(tree, parent));
  const isInside = content.start <= offset && offset <= content.end;
  const span = isInside ? content : { start: offset, end: offset };
  if (tree.text.bytes.subarray(span.start, span.end).includes("<".charCodeAt(0))) return undefined;
  return { typed: tree.text.slice(span.start, offset), span, element: parent, write: escapeText };
}

/** Narrows a slot to what follows the last of some separators. */
export function lastPart({ tree, offset }: Scene, slot: Slot, separator: RegExp): Slot {
  const typed = slot.typed.split(separator).at(-1)!;
  let end = offset;
  while (end < slot.span.end && !isSpace(tree.text.bytes[end])) end++;
  return { ...slot, typed, span: { start: startOf(typed, offset), end } };
}

export function valueCandidates(
  scene: Scene,
  whole: Slot,
  { kind, offers, isList }: ValueOffers,
): { candidates: Candidate[]; typed: string } {
  const { tree } = scene;
  const spansLines = tree.text.bytes.subarray(whole.span.start, whole.span.end).some(isLineBreak);
  const slot = isList || spansLines ? lastPart(scene, whole, /\s/) : whole;
  const { typed, span, element, declarer = element } = slot;
  const scope = tree.namespacesInScope(element);
  const candidates = offers.map((offer): Candidate => {
    const { name, text, detail } = offer;
    return {
      label: name ? (spellIn(scope, name, "element") ?? name.local) : text,
      make() {
        const speller = new Speller(scope);
        const written = slot.write(name ? speller.name(name, "element", scope.get("")) : text);
        const declarations = writeAttributes(speller.declarations);
        const at = declarations === "" ? undefined : nameSpan(tree, declarer).end;
        const otherEdits = at === undefined ? undefined : [{ start: at, end: at, text: declarations }];
        return { kind, span, text: written, otherEdits, detail, documentation: offer.documentation };
      },
    };
  });
  return { candidates: candidates.filter(({ label }) => label !== ""), typed };
}

function anyMember(type: SimpleType, test: (type: SimpleType) => boolean): boolean {
  if (test(type)) return true;
  if (type.variety === "list") return anyMember(type.itemType, test);
  return type.variety === "union" && type.memberTypes.some((member) => anyMember(member, test));
}

/** Those that the schema lists, the booleans and the default. */
export function listedValues(value: ValueDescription): readonly Choice[] {
  const isBoolean = (type: SimpleType): boolean => type.variety === "atomic" && type.builtin.name === "boolean";
  const booleans = value.types.some((type) => anyMember(type, isBoolean)) ? ["true", "false"] : [];
  const allowed = booleans.filter((text) => value.accepts(text));
  const digits = allowed.length < booleans.length ? ["1", "0"].filter((text) => value.accepts(text)) : [];
  const fallback = value.default !== undefined && value.choices.length === 0 ? [value.default] : [];
  return [...value.choices, ...[...allowed, ...digits, ...fallback].map((text) => ({ text }))];
}

function describedOffers(guide: Guide, value: ValueDescription, element: NodeId): ValueOffers {
  const isEnumerated = (type: SimpleType): boolean => type.facets.enumeration !== undefined;
  const isList =
    !value.isFixed &&
    value.types.some((type) => anyMember(type, (each) => each.variety === "list" && !isEnumerated(each)));
  const keys = keysFor(guide, value, element).filter((key) => !key.includes("\0"));
  return keys.length > 0
    ? { ...plainOffers(keys, "reference"), isList }
    : { kind: "value", offers: listedValues(value), isList };
}

export function textOffers(scene: Scene, element: NodeId): ValueOffers {
  const described = describeIn(scene, element);
  if (!described) return plainOffers(usedValues(scene.tree, element));
  const { guide, description } = described;
  return description.value ? describedOffers(guide, description.value, element) : plainOffers([]);
}

/** The namespace and local part of the attribute at a site, which the tree may not have yet. */
export function attributeNameAt(tree: Tree, { element, name }: ValueSite): { uri: string; local: string } {
  const colon = name.indexOf(":");
  const uri = colon < 0 || element === NONE ? "" : (tree.namespacesInScope(element).get(name.slice(0, colon)) ?? "");
  return { uri, local: uri === "" ? name : name.slice(colon + 1) };
}

export function attributeValueOffers(scene: Scene, site: ValueSite): ValueOffers {
  const { tree } = scene;
  const { element, name: written } = site;
  if (element === NONE) return plainOffers(DECLARATION_VALUES.get(written) ?? []);
  const { uri, local } = attributeNameAt(tree, site);
  const described = describeIn(scene, element);
  const attribute = described?.description.attributes.find(({ name }) =>
    name.uri === undefined ? name.local === written : name.uri === uri && name.local === local,
  );
  if (attribute) return describedOffers(described!.guide, attribute.value, element);
  if (/^xmlns(:|$)/.test(written)) return plainOffers(namespacesFor(scene, written.slice("xmlns:".length)));
  if (uri === XML_NAMESPACE && local === "space") return plainOffers(["default", "preserve"]);
  if (uri === XSI_NAMESPACE && local === "nil") return plainOffers(["true", "false"]);
  if (uri === XSI_NAMESPACE && local === "type" && described) {
    const offers = (described.description.subtypes ?? []).map((subtype) => ({
      text: subtype.local,
      name: subtype,
      get documentation() {
        return subtype.documentation;
      },
    }));
    return { kind: "type", offers };
  }
  return plainOffers(usedValues(tree, element, written));
}

/** What the prefix usually stands for, then the namespaces of the schemas and of the document. */
function namespacesFor({ tree, check }: Scene, prefix: string): string[] {
  const declared = check.guides().flatMap(({ grammar }) => rootOffers(grammar).map(({ name }) => name.uri ?? ""));
  const used = tree.namespacesInScope(tree.root);
  used.delete("xml");
  used.delete(prefix);
  return [...(USUAL_NAMESPACES.get(prefix) ?? []), ...declared, ...used.values()];
}
