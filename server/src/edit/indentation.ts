/** How a document is indented, and how lines move to another depth without a change to its data. */
import { findLineBreak } from "../format/markup";
import { Byte, isLineBreak } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import type { TextBuffer } from "../syntax/text/text-buffer";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import { contentSpan, endTagSpan, trimmed } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import type { SpaceRules } from "./space-rules";

/** The first line end of a text. */
export function newlineOf({ bytes, length }: TextBuffer): string {
  const at = findLineBreak(bytes, 0, length);
  if (bytes[at] !== Byte.Return) return "\n";
  return bytes[at + 1] === Byte.LineFeed ? "\r\n" : "\r";
}

/** The spaces and tabs before an offset, if nothing else is before it on its line. */
export function indentBefore(text: TextBuffer, offset: number): string | undefined {
  const start = text.blankLineStart(offset);
  return start < 0 ? undefined : text.slice(start, offset);
}

/** Whether only spaces and tabs follow on the line. */
export function endsLine({ bytes, length }: TextBuffer, offset: number): boolean {
  let at = offset;
  while (bytes[at] === Byte.Space || bytes[at] === Byte.Tab) at++;
  return at === length || isLineBreak(bytes[at]);
}

/** An indentation is `undefined` where nodes do not get lines of their own. */
export class Indentation {
  private knownUnit: string | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly space: SpaceRules,
  ) {}

  /** One level, as the first indented child has it; else two spaces. */
  get unit(): string {
    return (this.knownUnit ??= this.findUnit() ?? "  ");
  }

  /** That of a node which starts a line, where white space is layout. */
  of(node: NodeId): string | undefined {
    const { tree } = this;
    if (tree.kind(node) === Kind.Text || !this.space.isLayoutIn(tree.parent(node))) return undefined;
    // A document on one line stays on one line.
    if (tree.parent(node) === DOCUMENT && !this.hasLines(node)) return undefined;
    return indentBefore(tree.text, tree.starts[node]);
  }

  /** That of a new first or last child. */
  inside(element: NodeId, end: "first" | "last"): string | undefined {
    const { tree } = this;
    if (!this.space.isLayoutIn(element)) return undefined;
    const content = contentSpan(tree, element);
    const filled = trimmed(tree, content);
    if (filled.start === filled.end) {
      const closing = content.start < content.end ? indentBefore(tree.text, content.end) : undefined;
      const outer = closing ?? this.of(element);
      return outer === undefined ? undefined : outer + this.unit;
    }
    if (end === "first") return indentBefore(tree.text, filled.start);
    const children = tree.children(element).filter((child) => tree.kind(child) !== Kind.Text);
    const onOwnLine = children.reverse().find((child) => this.of(child) !== undefined);
    return onOwnLine === undefined ? undefined : this.of(onOwnLine);
  }

  private hasLines(node: NodeId): boolean {
    const { bytes, length } = this.tree.text;
    const { start, end } = trimmed(this.tree, { start: 0, end: length });
    return this.tree.starts[node] > start || findLineBreak(bytes, start, end) < end;
  }

  private findUnit(): string | undefined {
    const { tree } = this;
    for (let node = 1; node < tree.count; node++) {
      if (tree.kind(node) !== Kind.Element || tree.parent(node) === DOCUMENT) continue;
      const inner = this.of(node);
      const outer = inner && indentBefore(tree.text, tree.starts[tree.parent(node)]);
      if (inner && outer !== undefined && inner.length > outer.length) return inner.slice(outer.length);
    }
    return undefined;
  }
}

/**
 * In order, the offsets inside an element at which an attribute, a node or an end tag starts a line whose
 * indentation is only layout. Content with text in it is passed over, with all that it holds.
 */
export function layoutLines(tree: Tree, space: SpaceRules, element: NodeId): number[] {
  const offsets: number[] = [];
  for (let node = element, end = tree.after(element), limit = element; node < end;) {
    const kind = tree.kind(node);
    if (node !== element && kind !== Kind.Text && !tree.has(node, Flag.Derived)) offsets.push(tree.starts[node]);
    if (kind === Kind.Element) {
      const hasChildren = tree.children(node).some((child) => tree.kind(child) !== Kind.Text);
      const isLayout = hasChildren && space.isLayoutIn(node);
      const endTag = isLayout ? endTagSpan(tree, node) : undefined;
      if (endTag) offsets.push(endTag.start);
      limit = isLayout ? node : tree.after(node);
    }
    node++;
    if (node < limit && !isInTag(tree.kind(node))) node = limit;
  }
  return offsets.filter((offset) => tree.text.blankLineStart(offset) >= 0).sort((a, b) => a - b);
}

/** Edits that move the inner lines of an element from one indentation to another. */
export function reindent(tree: Tree, space: SpaceRules, element: NodeId, from: string, to: string): TextEdit[] {
  if (from === to || tree.kind(element) !== Kind.Element) return [];
  return layoutLines(tree, space, element).flatMap((offset) => {
    const start = tree.text.blankLineStart(offset);
    return tree.text.slice(start, offset).startsWith(from) ? [{ start, end: start + from.length, text: to }] : [];
  });
}
