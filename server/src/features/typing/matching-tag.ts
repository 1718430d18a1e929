import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, NONE } from "../../syntax/tree/node";
import { nameSpan, startTagSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { elementAtCursor } from "../cursor";
import { elementNamedAt, elementOfTagAt, tagNames } from "./tag-pair";

/** The names to highlight, for a cursor on the name in a tag. */
export function tagHighlights(tree: Tree, offset: number): Span[] {
  const element = elementNamedAt(tree, offset);
  return element === NONE ? [] : tagNames(tree, element);
}

/** The name to jump to: from a tag, that in its partner; from content, that in the start tag around it. */
export function matchingTag(tree: Tree, offset: number): Span | undefined {
  const inTag = [offset, offset - 1].find((at) => elementOfTagAt(tree, at) !== NONE);
  if (inTag === undefined) {
    const around = elementAtCursor(tree, offset);
    return around === DOCUMENT ? undefined : nameSpan(tree, around);
  }
  const element = elementOfTagAt(tree, inTag);
  return tagNames(tree, element).at(inTag < startTagSpan(tree, element).end ? 1 : 0);
}
