import type { XmlDocument } from "../../syntax/document";
import { Byte } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import { startsWith } from "../../syntax/text/utf8";
import { type NodeId, NONE } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import { elementNamedAt, tagNames } from "./tag-pair";

/** What may be typed into linked names: also a half name such as `p:`, but no space, which starts an attribute. */
export const LINKED_NAME_PATTERN = `[^\\s<>/="'&!?]+`;

/** `<>`, or `<` before an attribute. */
const NAMELESS_START_TAG = /^<(\s*>|\s+[^\s<>=]+\s*=\s*["'])/;
const LOOKAHEAD = 256;

/** The names in both tags, for a cursor on one of them. Nothing where they differ or there is only one. */
export function linkedNames(document: XmlDocument, offset: number): Span[] | undefined {
  const { tree } = document;
  const element = elementNamedAt(tree, offset);
  const names = element === NONE ? emptyNames(document, offset) : tagNames(tree, element);
  return names?.length === 2 ? names : undefined;
}

/** Tags without names make no element, but each is a problem, so they are found without a walk over the content. */
function emptyNames(document: XmlDocument, offset: number): Span[] | undefined {
  const { tree, text } = document;
  const { bytes } = text;
  if (bytes[offset - 1] !== Byte.Less && !startsWith(bytes, offset - "</".length, "</")) return undefined;
  const open = new Map<NodeId, number>();
  for (const { start, file } of document.problems) {
    if (file || bytes[start] !== Byte.Less) continue;
    if (NAMELESS_START_TAG.test(text.slice(start, Math.min(start + LOOKAHEAD, text.length)))) {
      open.set(tree.parent(nodeAt(tree, start)), start + "<".length);
    } else if (startsWith(bytes, start, "</") && bytes[text.afterSpace(start + "</".length)] === Byte.Greater) {
      const parent = nodeAt(tree, start);
      const [first, second] = [open.get(parent), start + "</".length];
      open.delete(parent);
      if (first === undefined || (offset !== first && offset !== second)) continue;
      return [first, second].map((at) => ({ start: at, end: at }));
    }
  }
  return undefined;
}
