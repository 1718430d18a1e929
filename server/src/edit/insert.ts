/** Puts content beside, inside or in place of a node, with the indentation that is around it. */
import { isClosingRemark } from "../format/markup";
import { VOID_ELEMENTS } from "../syntax/html/elements";
import { Byte } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import { DOCUMENT, Flag, isChildKind, Kind, type NodeId } from "../syntax/tree/node";
import { contentSpan, nodeAt, nodeSpan, trimmed } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { type Content, Insertion } from "./content";
import type { EditContext } from "./context";
import { joinCuts } from "./cuts";
import { indentBefore } from "./indentation";
import { EditRefusal } from "./refusal";
import { removeNodes } from "./remove";
import { checkKind, checkWhole, describe, isElement } from "./targets";

/** `prepend`, `append` and `content` are inside an element; the last replaces what it holds. */
export type Position = "before" | "after" | "replace" | "prepend" | "append" | "content";

/**
 * The ordered edits for one insertion. Markup gets lines of its own where its neighbours have them; text, and
 * anything among text, goes in exactly as it is.
 * @throws EditRefusal
 */
export function insert(context: EditContext, position: Position, node: NodeId, content: Content): TextEdit[] {
  return joinCuts(context.tree.text, [insertionEdit(context, position, node, new Insertion(context, content))]);
}

/** Moves a node, which keeps its namespaces. @throws EditRefusal */
export function move(
  context: EditContext,
  node: NodeId,
  position: Exclude<Position, "replace" | "content">,
  target: NodeId,
): TextEdit[] {
  const { tree } = context;
  checkKind(tree, node, "moved", isChildKind);
  checkWhole(tree, node, "moved");
  if (target >= node && target < tree.after(node)) {
    throw new EditRefusal("wrong-kind", node, `${describe(tree, node)} cannot be moved into or beside itself.`);
  }
  const [cut, ...seams] = removeNodes(tree, [node], context.options);
  const added = insertionEdit(context, position, target, new Insertion(context, [{ tree, node }]));
  // A place on the node's own line is where it stands already.
  const isInPlace = added.start >= cut.start && added.start < cut.end && added.start !== tree.starts[node];
  return isInPlace ? [] : joinCuts(tree.text, [added, cut, ...seams.filter(({ start }) => start !== added.start)]);
}

/** One edit of many. They need {@link joinCuts} before they are applied. */
export function insertionEdit(context: EditContext, position: Position, node: NodeId, insertion: Insertion): TextEdit {
  const { tree } = context;
  const isBeside = position === "before" || position === "after" || position === "replace";
  const verb = position === "replace" ? "replaced" : isBeside ? "given a sibling" : "given content";
  checkKind(tree, node, verb, isBeside ? isChildKind : isElement);
  checkWhole(tree, node, verb);
  if (!isBeside) return insertInside(context, position, node, insertion);
  if (tree.parent(node) === DOCUMENT) checkOutsideRoot(tree, position, node, insertion);
  return insertBeside(context, position, node, insertion);
}

function insertBeside(context: EditContext, position: Position, node: NodeId, insertion: Insertion): TextEdit {
  const { tree, indentation, writer } = context;
  const { start, end } = nodeSpan(tree, node);
  const indent = insertion.isBlock ? indentation.of(node) : undefined;
  const text = insertion.write(tree.parent(node), indent);
  const gap = indent === undefined ? "" : writer.newline + indent;
  if (position === "replace") return { start, end, text };
  if (position === "before") return { start, end: start, text: text + gap };
  const at = indent === undefined ? end : endWithRemark(tree, node);
  return { start: at, end: at, text: gap + text };
}

/** A comment that ends a node's line is about that node, and stays with it. */
export function endWithRemark(tree: Tree, node: NodeId): number {
  const { end } = nodeSpan(tree, node);
  let at = end;
  while (tree.text.bytes[at] === Byte.Space || tree.text.bytes[at] === Byte.Tab) at++;
  if (tree.kind(node) !== Kind.Element || !tree.text.slice(at, at + 4).startsWith("<!--")) return end;
  const next = nodeAt(tree, at);
  return isClosingRemark(tree, next) ? nodeSpan(tree, next).end : end;
}

function insertInside(context: EditContext, position: Position, element: NodeId, insertion: Insertion): TextEdit {
  const { tree, indentation, writer } = context;
  const content = contentSpan(tree, element);
  const filled = trimmed(tree, content);
  const indent = insertion.isBlock ? indentation.inside(element, position === "append" ? "last" : "first") : undefined;
  const text = insertion.write(element, indent);
  if (indent === undefined) {
    const start = position === "append" ? content.end : content.start;
    return inContent(tree, element, { start, end: position === "prepend" ? start : content.end, text });
  }
  const gap = writer.newline + indent;
  if (filled.start < filled.end) {
    if (position === "prepend") return { start: filled.start, end: filled.start, text: text + gap };
    return position === "append" ? { start: filled.end, end: filled.end, text: gap + text } : { ...filled, text };
  }
  const hasClosingLine = content.start < content.end && indentBefore(tree.text, content.end) !== undefined;
  if (hasClosingLine) return { start: content.start, end: content.start, text: gap + text };
  return inContent(tree, element, { ...content, text: gap + text + writer.newline + indentation.of(element)! });
}

/** An edit of an element's content, which opens `<a/>` to make room. */
export function inContent(tree: Tree, element: NodeId, edit: TextEdit): TextEdit {
  if (!tree.has(element, Flag.SelfClosed) || edit.text === "") return edit;
  if (tree.dialect.html && VOID_ELEMENTS.has(tree.name(element).qualified)) {
    throw new EditRefusal("wrong-kind", element, `${describe(tree, element)} is a void element, so it holds nothing.`);
  }
  const { start, end } = nodeSpan(tree, element);
  const opening = trimmed(tree, { start, end: end - "/>".length });
  return { start: opening.end, end, text: `>${edit.text}</${tree.name(element).qualified}>` };
}

function checkOutsideRoot(tree: Tree, position: Position, node: NodeId, { items }: Insertion): void {
  const replacesRoot = position === "replace" && tree.kind(node) === Kind.Element;
  const elements = items.filter(({ kind }) => kind === Kind.Element).length;
  if (elements === (replacesRoot ? 1 : 0) && items.every((item) => item.kind !== Kind.Text || item.isBlank)) return;
  const message = replacesRoot
    ? "The root element can only be replaced by one element."
    : "Only comments and processing instructions can stand outside the root element.";
  throw new EditRefusal("root", node, message);
}
