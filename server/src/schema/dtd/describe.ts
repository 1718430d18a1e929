/** Descriptions of a DTD's elements. The comment that stands before a declaration is its documentation. */
import { builtinType } from "../../datatypes/builtin-types";
import type { AttributeDeclaration, Dtd, ElementDeclaration } from "../../syntax/dtd/dtd";
import type { Place } from "../../syntax/problem";
import { Byte, isSpace } from "../../syntax/text/characters";
import type { TextBuffer } from "../../syntax/text/text-buffer";
import { collapseSpaces } from "../../syntax/values";
import {
  type AttributeDescription,
  type ElementDescription,
  plainParagraphs,
  type ValueDescription,
} from "../description";
import type { OpenElement } from "../grammar";
import { formFault } from "./attributes";

/** `documentText` holds the declarations whose places name no file. */
export function describeElement(
  dtd: Dtd,
  { name, place }: ElementDeclaration,
  { content, text }: OpenElement,
  documentText: TextBuffer | undefined,
): ElementDescription {
  const declared = [...(dtd.attributes.get(name)?.values() ?? [])];
  const describeAttribute = (attribute: AttributeDeclaration): AttributeDescription => ({
    name: { local: attribute.name },
    isRequired: attribute.presence === "required",
    value: describeValue(dtd, attribute),
    declaration: attribute.place,
    get documentation() {
      // A comment on a list of several attributes is about none of them.
      const start = declarationStart(attribute.place, documentText);
      const isBeside = (other: AttributeDeclaration): boolean =>
        other !== attribute &&
        other.place.file === attribute.place.file &&
        declarationStart(other.place, documentText) === start;
      return declared.some(isBeside) ? undefined : commentBefore(attribute.place, documentText);
    },
  });
  let attributes: AttributeDescription[] | undefined;
  return {
    content,
    text,
    declaration: place,
    get attributes() {
      return (attributes ??= declared.map(describeAttribute));
    },
    get documentation() {
      return commentBefore(place, documentText);
    },
  };
}

function describeValue(dtd: Dtd, attribute: AttributeDeclaration): ValueDescription {
  const { type, presence, value } = attribute;
  const isFixed = presence === "fixed";
  const simple = type === "NOTATION" ? undefined : builtinType(type, "1.0");
  const entities = type.startsWith("ENTIT") ? [...dtd.entities.values()].filter(({ notation }) => notation) : [];
  const choices = isFixed ? [value!] : [...attribute.choices, ...entities.map(({ name }) => name)];
  return {
    typeName: type === "ENUMERATION" ? undefined : type,
    types: simple ? [simple] : [],
    choices: choices.map((text) => ({ text })),
    default: value,
    isFixed,
    accepts(text) {
      const normalised = type === "CDATA" ? text : collapseSpaces(text);
      return isFixed ? normalised === value : formFault(attribute, normalised) === undefined;
    },
  };
}

/** The `<` of the declaration that holds a place; -1 if its text is not at hand. */
function declarationStart({ file, start }: Place, documentText: TextBuffer | undefined): number {
  return (file?.text ?? documentText)?.bytes.lastIndexOf(Byte.Less, start) ?? -1;
}

/** The comment that only white space parts from the declaration at a place. */
export function commentBefore(place: Place, documentText: TextBuffer | undefined): string | undefined {
  const text = place.file?.text ?? documentText;
  const start = declarationStart(place, documentText);
  // A declaration that comes from a parameter entity has the place of the reference, between declarations.
  if (!text || start < 0 || /^<!--|>\s*$/.test(text.slice(start, place.start))) return undefined;
  let end = start;
  while (end > 0 && isSpace(text.bytes[end - 1])) end--;
  if (end < "<!---->".length || text.slice(end - "-->".length, end) !== "-->") return undefined;
  end -= "-->".length;
  // No comment holds "--", so the nearest one is that of its opener.
  let opener = end - 2;
  while (opener > 0 && (text.bytes[opener] !== Byte.Hyphen || text.bytes[opener + 1] !== Byte.Hyphen)) opener--;
  // Rules of dots and the like only set a comment off.
  return plainParagraphs(text.slice(opener + 2, end).replace(/[=.*#~_+]{4,}/g, " "));
}
