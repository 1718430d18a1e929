import { Byte } from "../../syntax/text/characters";
import { startsWith } from "../../syntax/text/utf8";
import { Flag, NONE } from "../../syntax/tree/node";
import { endTagNameSpan, endTagSpan, startTagSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { elementOfTagAt, hasOwnEndTag } from "./tag-pair";

export interface Closing {
  /** To be inserted at the cursor. It is plain text, not a snippet. */
  readonly text: string;
  /** Where the cursor belongs then. */
  readonly cursor: "before" | "after";
}

/** What closes an element, for a cursor just behind a `>` or `</` that has been typed. */
export function closeTag(tree: Tree, offset: number): Closing | undefined {
  const { bytes } = tree.text;
  if (bytes[offset - 1] === Byte.Greater) return afterStartTag(tree, offset);
  return startsWith(bytes, offset - "</".length, "</") ? inEndTag(tree, offset) : undefined;
}

function afterStartTag(tree: Tree, offset: number): Closing | undefined {
  const element = elementOfTagAt(tree, offset - 1);
  if (element === NONE || tree.has(element, Flag.SelfClosed | Flag.Broken)) return undefined;
  if (startTagSpan(tree, element).end !== offset || hasOwnEndTag(tree, element)) return undefined;
  return { text: `</${tree.name(element).qualified}>`, cursor: "before" };
}

/** The parser gives a nameless end tag to the innermost element that lacks one, and to no other. */
function inEndTag(tree: Tree, offset: number): Closing | undefined {
  const element = elementOfTagAt(tree, offset - 1);
  const tag = element === NONE ? undefined : endTagSpan(tree, element);
  if (tag?.start !== offset - "</".length) return undefined;
  const { qualified } = tree.name(element);
  const { bytes } = tree.text;
  const written = endTagNameSpan(tree, element)!;
  if (bytes[written.start] === Byte.Greater) return { text: qualified, cursor: "after" };
  // Text that follows the cursor looks like a name to the parser.
  const isWhole = written.start === offset && bytes[tree.text.afterSpace(written.end)] === Byte.Greater;
  return isWhole ? undefined : { text: `${qualified}>`, cursor: "after" };
}
