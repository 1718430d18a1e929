/** The operations that add content or change a value. */
import type { TextEdit } from "../../syntax/text/edits";
import { DOCUMENT, Kind, type NodeId } from "../../syntax/tree/node";
import { nameSpan, valueSpan } from "../../syntax/tree/spans";
import { setAttribute, setAttributeValue } from "../attributes";
import { checkComment, checkInstruction } from "../checks";
import type { EditContext } from "../context";
import { type Cut, cutOf } from "../cuts";
import { insertionEdit, type Position } from "../insert";
import { checkKind, checkTyped } from "../targets";
import { forEachMatch, insertions, type Match, outermost, textOf } from "./match";

export function insertAll(context: EditContext, position: Position, matches: readonly Match[]): TextEdit[] {
  const insertionOf = insertions(context);
  return forEachMatch(matches, ({ node, values }) => insertionEdit(context, position, node, insertionOf(values[0])));
}

/** An attribute keeps its name, and gets the value. */
export function replaceAll(context: EditContext, matches: readonly Match[]): Cut[] {
  const { tree, space } = context;
  const insertionOf = insertions(context);
  return forEachMatch<Match, Cut>(outermost(tree, matches), ({ node, values: [content] }) => {
    if (tree.kind(node) === Kind.Attribute) return setAttributeValue(context, node, textOf(content));
    const edit = insertionEdit(context, "replace", node, insertionOf(content));
    return edit.text === "" ? cutOf(edit, space.takesLine(node)) : edit;
  });
}

/** With no value, it clears. */
export function setTexts(context: EditContext, matches: readonly Match[]): TextEdit[] {
  const { tree } = context;
  const insertionOf = insertions(context);
  return forEachMatch(outermost(tree, matches, true), ({ node, values: [content = []] }) => {
    const kind = tree.kind(node);
    checkKind(tree, node, "changed", () => node !== DOCUMENT && kind !== Kind.NamespaceDeclaration);
    if (kind === Kind.Attribute) return setAttributeValue(context, node, textOf(content));
    if (kind === Kind.Comment || kind === Kind.Instruction) return setData(context, node, textOf(content));
    const edit = insertionEdit(context, kind === Kind.Element ? "content" : "replace", node, insertionOf(content));
    // Text that has the value already keeps its references and CDATA.
    const isPlain = kind === Kind.Text || tree.children(node).every((child) => tree.kind(child) === Kind.Text);
    const isSame = isPlain && content.every((piece) => "text" in piece) && tree.value(node) === textOf(content);
    return isSame ? [] : edit;
  });
}

export function setAttributes(context: EditContext, matches: readonly Match[]): TextEdit[] {
  return forEachMatch(matches, ({ node, values: [name, value] }) =>
    setAttribute(context, node, context.readName(node, textOf(name), ""), textOf(value)),
  );
}

function setData({ tree, writer }: EditContext, node: NodeId, data: string): TextEdit {
  checkTyped(tree, node, "changed");
  const span = valueSpan(tree, node);
  const isComment = tree.kind(node) === Kind.Comment;
  if (isComment) checkComment(data, writer.xml11);
  else checkInstruction(tree.name(node).qualified, data, writer.xml11);
  const needsSpace = !isComment && data !== "" && span.start === nameSpan(tree, node).end;
  return { ...span, text: (needsSpace ? " " : "") + writer.literal(data) };
}
