import type { Declaration } from "../syntax/dtd/dtd";
import { Byte, isLineBreak } from "../syntax/text/characters";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import { endTagSpan, nodeSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

/** The lines after that of `start` are hidden, up to and including that of `end`. */
export interface Fold extends Span {
  readonly kind?: "comment" | "region";
}

export interface Folding {
  /** In the order of their starts. */
  readonly folds: Fold[];
  /** There was more to fold than the limit allows. */
  readonly limited: boolean;
}

const REGION_MARK = /^\s*#(end)?region\b/;

/** Outer folds first until `limit` is reached, so the cost does not grow with the document. */
export function folding(tree: Tree, limit: number): Folding {
  const folds: Fold[] = [];
  const parents = [DOCUMENT];
  for (const parent of parents) {
    const regions: number[] = [];
    for (let node = parent + 1, end = tree.after(parent); node < end; node = tree.after(node)) {
      const fold = tree.has(node, Flag.Derived) ? undefined : foldOf(tree, node, regions);
      if (!fold) continue;
      if (folds.push(fold) > limit) return finish(folds, limit);
      if (tree.kind(node) === Kind.Element) parents.push(node);
    }
  }
  return finish(folds.concat(declarationFolding(tree.text, tree.dialect.dtd?.declarations ?? [], limit).folds), limit);
}

export function declarationFolding(text: TextBuffer, declarations: readonly Declaration[], limit: number): Folding {
  return finish(
    declarations.flatMap(({ span }) => ifSeveralLines(text, span) ?? []),
    limit,
  );
}

function finish(folds: Fold[], limit: number): Folding {
  return { folds: folds.slice(0, limit).sort((a, b) => a.start - b.start), limited: folds.length > limit };
}

/** `regions` holds the starts of the `#region` comments that are open among the node's siblings. */
function foldOf(tree: Tree, node: NodeId, regions: number[]): Fold | undefined {
  const { text } = tree;
  switch (tree.kind(node)) {
    case Kind.Element: {
      const span = nodeSpan(tree, node);
      if (!ifSeveralLines(text, span)) return undefined;
      const endTag = endTagSpan(tree, node);
      const hasOpenEnd = tree.has(node, Flag.Unclosed);
      return endTag || hasOpenEnd ? aboveLineOf(text, span.start, endTag?.start ?? span.end) : span;
    }
    case Kind.Comment: {
      const span = nodeSpan(tree, node);
      const mark = REGION_MARK.exec(tree.value(node));
      if (!mark) return ifSeveralLines(text, { ...span, kind: "comment" });
      if (!mark[1]) regions.push(span.start);
      const start = mark[1] ? regions.pop() : undefined;
      return start === undefined ? undefined : ifSeveralLines(text, { start, end: span.end, kind: "region" });
    }
    case Kind.Doctype:
    case Kind.Instruction:
      return ifSeveralLines(text, nodeSpan(tree, node));
    default:
      return undefined;
  }
}

/** The line of an end tag stays in view. */
function aboveLineOf(text: TextBuffer, start: number, offset: number): Fold | undefined {
  let end = offset - 1;
  while (end > start && !isLineBreak(text.bytes[end])) end--;
  if (text.bytes[end] === Byte.LineFeed && text.bytes[end - 1] === Byte.Return) end--;
  return ifSeveralLines(text, { start, end });
}

function ifSeveralLines({ bytes }: TextBuffer, fold: Fold): Fold | undefined {
  for (let at = fold.start; at < fold.end; at++) if (isLineBreak(bytes[at])) return fold;
  return undefined;
}
