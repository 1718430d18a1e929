/** Edits that several fixes share. Unlike those of edit/, they work in a document that is not well-formed. */
import { attributeCuts, cutOf, joinCuts } from "../../edit/cuts";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import type { NodeId } from "../../syntax/tree/node";
import { endTagNameSpan, nameSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { type Fix, fix, replace } from "./fix";
import type { Scene } from "./scene";

/** For an attribute, or for both tags of an element. */
export function rename(tree: Tree, node: NodeId, qualified: string): TextEdit[] {
  return [nameSpan(tree, node), endTagNameSpan(tree, node)].flatMap((span) => (span ? [replace(span, qualified)] : []));
}

export function attributeRemoval({ tree }: Scene, attribute: NodeId): Fix {
  return fix(`Remove the attribute ${tree.name(attribute).qualified}`, attributeCuts(tree, [attribute]));
}

/** Markup that fills a line takes the line with it, unless the white space in `parent` is data. */
export function removeMarkup({ text, editing }: Scene, span: Span, parent: NodeId): TextEdit[] {
  return joinCuts(text, [cutOf(span, editing.space.isLayoutIn(parent))]);
}
