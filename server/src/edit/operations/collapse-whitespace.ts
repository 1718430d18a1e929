import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { setAttributeValue } from "../attributes";
import type { EditContext } from "../context";
import { checkTyped } from "../targets";
import { type Match, outermost } from "./match";

/**
 * The TEI's rule: a run of white space becomes one space, and none is left at the start or end of an element,
 * unless it is all that the element holds.
 */
export function collapseText(text: string, isFirst: boolean, isLast: boolean): string {
  const collapsed = text.replace(/[ \t\r\n]+/g, " ");
  if (collapsed === " " && isFirst && isLast) return collapsed;
  return collapsed.slice(
    isFirst && collapsed.startsWith(" ") ? 1 : 0,
    isLast && collapsed.endsWith(" ") ? -1 : undefined,
  );
}

/** Of all text in the matches, except under `xml:space="preserve"` and in elements such as `pre` below them. */
export function collapseWhitespace(context: EditContext, matches: readonly Match[]): TextEdit[] {
  const { tree, space } = context;
  const edits: TextEdit[] = [];
  for (const { node: match } of outermost(tree, matches, true)) {
    if (tree.kind(match) === Kind.Attribute) {
      const value = collapseText(tree.value(match), true, true);
      if (value !== tree.value(match)) edits.push(...setAttributeValue(context, match, value));
    }
    const sparesVerbatim = match === DOCUMENT || !space.isVerbatim(match);
    for (let node = match; node < tree.after(match); node++) {
      if (tree.kind(node) !== Kind.Text) continue;
      const parent = tree.parent(node);
      if (space.xmlSpace(parent) === "preserve" || (sparesVerbatim && space.isVerbatim(parent))) continue;
      for (const edit of collapseNode(tree, node)) edits.push(edit);
    }
  }
  return edits;
}

function collapseNode(tree: Tree, node: NodeId): TextEdit[] {
  const isFirst = tree.firstChild(tree.parent(node)) === node;
  const isLast = tree.nextSibling(node) === NONE;
  const value = tree.value(node);
  if (collapseText(value, isFirst, isLast) === value) return [];
  checkTyped(tree, node, "changed");
  const runs = spaceRuns(tree, node);
  return runs.flatMap(({ spans, isLeading, isTrailing }) => {
    const isKept = collapseText(" ", isFirst && isLeading, isLast && isTrailing) !== "";
    return spans.map((span, index) => ({ ...span, text: isKept && index === 0 ? " " : "" }));
  });
}

/** White space that reads as one run, though references and the marks of CDATA may cut it into spans. */
interface Run {
  readonly spans: Span[];
  readonly isLeading: boolean;
  isTrailing: boolean;
}

const TOKENS = /<!\[CDATA\[|\]\]>|[ \t\r\n]+|&#(?:x0*(?:[9aAdD]|20)|0*(?:9|10|13|32));|[^ \t\r\n<&\]]+|[^]/gu;

function spaceRuns(tree: Tree, node: NodeId): Run[] {
  const { start, end } = nodeSpan(tree, node);
  const isAscii = !tree.has(node, Flag.Escaped) && tree.value(node).length === end - start;
  const runs: Run[] = [];
  let isCdata = false;
  let hasContent = false;
  let at = start;
  for (const [token] of tree.text.slice(start, end).matchAll(TOKENS)) {
    const span = { start: at, end: (at += isAscii ? token.length : encodeUtf8(token).length) };
    const last = runs.at(-1);
    if (token === (isCdata ? "]]>" : "<![CDATA[")) {
      isCdata = !isCdata;
    } else if (/^[ \t\r\n]/.test(token) || (!isCdata && token.startsWith("&#"))) {
      if (last?.isTrailing) last.spans.push(span);
      else runs.push({ spans: [span], isLeading: !hasContent, isTrailing: true });
    } else {
      hasContent = true;
      if (last) last.isTrailing = false;
    }
  }
  return runs;
}
