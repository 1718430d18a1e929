/** The refactorings that write a selection in another way. */
import { checkComment } from "../../edit/checks";
import type { EditContext } from "../../edit/context";
import { EditRefusal } from "../../edit/refusal";
import { checkWhole } from "../../edit/targets";
import { parse } from "../../syntax/document";
import { isSyntaxError } from "../../syntax/problem";
import { isRestricted } from "../../syntax/text/characters";
import { applyEdits, type TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, isInTag, Kind, NONE } from "../../syntax/tree/node";
import { nodeAt, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { normaliseLineEnds, textValue } from "../../syntax/values";
import type { Run } from "./selection";

export const REFERENCE = /&(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);/g;

export function commentOut({ tree }: EditContext, { nodes, span }: Run): TextEdit[] {
  if (nodes.includes(tree.root)) {
    throw new EditRefusal("root", tree.root, "The root element cannot become a comment: a document must have one.");
  }
  for (const node of nodes) checkWhole(tree, node, "turned into a comment");
  checkComment(`${tree.text.slice(span.start, span.end)} `, tree.dialect.xml11);
  return [
    { start: span.start, end: span.start, text: "<!-- " },
    { start: span.end, end: span.end, text: " -->" },
  ];
}

/** Text keeps its value. Markup becomes text, as it is written. */
export function toCdata({ tree, writer }: EditContext, { nodes, span }: Run): TextEdit {
  if (tree.parent(nodes[0]) === DOCUMENT)
    throw new EditRefusal("root", nodes[0], "CDATA can only stand inside the root element.");
  for (const node of nodes) checkWhole(tree, node, "turned into CDATA");
  const source = tree.text.slice(span.start, span.end);
  const isText = nodes.every((node) => tree.kind(node) === Kind.Text);
  return {
    ...span,
    text: writer.cdata(isText ? textValue(source, tree.dialect, true) : normaliseLineEnds(source, tree.dialect)),
  };
}

/** It takes the selection as plain characters, so that it also mends text that was pasted in raw. */
export function escape({ tree, writer }: EditContext, selection: Span): TextEdit {
  const node = nodeAt(tree, selection.start);
  const value = isInTag(tree.kind(node)) ? valueSpan(tree, node) : undefined;
  const quote = value && selection.start >= value.start ? tree.text.slice(value.start - 1, value.start) : "";
  const text = writer.text(normaliseLineEnds(tree.text.slice(selection.start, selection.end), tree.dialect));
  if (quote === '"') return { ...selection, text: text.replaceAll(quote, "&quot;") };
  return { ...selection, text: quote === "'" ? text.replaceAll(quote, "&apos;") : text };
}

/** One level. References to control characters, and to those that the file cannot hold, stay. */
export function unescape({ tree, writer }: EditContext, selection: Span): TextEdit {
  const text = tree.text.slice(selection.start, selection.end).replace(REFERENCE, (reference) => {
    const character = textValue(reference, tree.dialect, false);
    const code = character.charCodeAt(0);
    return code < 0x20 || isRestricted(code) || writer.withReferences(character) !== character ? reference : character;
  });
  return { ...selection, text };
}

/** A document that is well-formed must stay so. One that is not may be on its way there. @throws EditRefusal */
export function checkStaysWellFormed(tree: Tree, edits: readonly TextEdit[]): void {
  const problem = parse(applyEdits(tree.text, edits)).problems.find(isSyntaxError);
  if (!problem || !parse(tree.text.content).isWellFormed) return;
  throw new EditRefusal("markup", NONE, `The document would not be well-formed. ${problem.message}`);
}
