import type { Span } from "../syntax/text/text-buffer";
import { encodeUtf8 } from "../syntax/text/utf8";
import { Flag, Kind, type NodeId } from "../syntax/tree/node";
import { valueSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { attributeValue, textValue } from "../syntax/values";
import type { Range } from "../xpath/errors";
import type { FilePlace } from "./errors";

/** An expression, a pattern or a value template, which knows where its characters are written. */
export interface SourceText {
  readonly text: string;
  readonly place: (range: Range) => FilePlace;
}

/** The value of an attribute or a text node. */
export function sourceTextOf(tree: Tree, node: NodeId): SourceText {
  const text = tree.value(node);
  return { text, place: (range) => ({ file: tree, ...spanInValue(tree, node, text, range) }) };
}

export function partOf(source: SourceText, { start, end }: Range): SourceText {
  return {
    text: source.text.slice(start, end),
    place: (range) => source.place({ start: start + range.start, end: Math.min(start + range.end, end) }),
  };
}

const UNIT_IN_ATTRIBUTE = /&[^;&<\s]+;|\r\n|[^]/gu;
const UNIT_IN_CDATA = /\]\]>|\r\n|[^]/uy;
const UNIT_IN_TEXT = /<!\[CDATA\[|&[^;&<\s]+;|\r\n|[^]/uy;

/** Each reference, line end or character of the source, with the length of what it stands for. */
function* unitsOf(tree: Tree, node: NodeId, source: string): Generator<readonly [string, number]> {
  const expands = !tree.has(node, Flag.Broken);
  if (tree.kind(node) === Kind.Attribute) {
    for (const [unit] of source.matchAll(UNIT_IN_ATTRIBUTE))
      yield [unit, attributeValue(unit, tree.dialect, expands).length];
    return;
  }
  for (let at = 0, pattern = UNIT_IN_TEXT; at < source.length;) {
    pattern.lastIndex = at;
    const [unit] = pattern.exec(source)!;
    const isDelimiter = unit === "<![CDATA[" || unit === "]]>";
    if (isDelimiter) pattern = unit === "]]>" ? UNIT_IN_TEXT : UNIT_IN_CDATA;
    at += unit.length;
    yield [unit, isDelimiter ? 0 : textValue(unit, tree.dialect, expands).length];
  }
}

/** A range that touches what a reference stands for takes in the whole reference. */
function spanInValue(tree: Tree, node: NodeId, value: string, range: Range): Span {
  const whole = valueSpan(tree, node);
  if (tree.has(node, Flag.Derived)) return whole;
  let [start, end, offset, index] = [whole.start, whole.start, whole.start, 0];
  for (const [unit, length] of unitsOf(tree, node, tree.text.slice(whole.start, whole.end))) {
    offset += encodeUtf8(unit).length;
    if (index < range.end) end = offset;
    index += length;
    if (index <= range.start) start = offset;
  }
  // A DTD can have the value's spaces collapsed.
  return index === value.length ? { start, end: Math.max(start, end) } : whole;
}
