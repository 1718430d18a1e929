/** The ranges of a node's parts. The tree keeps only a start and a length; the rest is read from the text. */
import { Byte, isQuote, isSpace } from "../text/characters";
import type { Span } from "../text/text-buffer";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId } from "./node";
import type { Tree } from "./tree";

export function nodeSpan(tree: Tree, node: NodeId): Span {
  if (tree.has(node, Flag.Derived) && !tree.dialect.html) return derivedSpan(tree, node);
  const start = tree.starts[node];
  return { start, end: start + tree.lengths[node] };
}

/** The name of an element or attribute, or an instruction's target. For other nodes, the whole node. */
export function nameSpan(tree: Tree, node: NodeId): Span {
  const kind = tree.kind(node);
  const opener = kind === Kind.Element ? 1 : kind === Kind.Instruction ? 2 : isInTag(kind) ? 0 : -1;
  if (opener < 0 || tree.has(node, Flag.Derived)) return nodeSpan(tree, node);
  let start = tree.starts[node] + opener;
  if (kind === Kind.Element) start = afterSpace(tree, start);
  return { start, end: start + tree.name(node).bytes.length };
}

/** What stands inside an attribute's quotes, or the delimiters of a comment, an instruction or an element. */
export function valueSpan(tree: Tree, node: NodeId): Span {
  const plain = plainValueStart(tree, node);
  if (plain >= 0) return { start: plain, end: tree.starts[node] + tree.lengths[node] - 1 };
  const span = nodeSpan(tree, node);
  if (tree.has(node, Flag.Derived)) return span;
  const closed = !tree.has(node, Flag.Broken);
  switch (tree.kind(node)) {
    case Kind.Element:
      return contentSpan(tree, node);
    case Kind.Attribute:
    case Kind.NamespaceDeclaration:
      return attributeValueSpan(tree, nameSpan(tree, node).end, span.end);
    case Kind.Comment:
      return { start: span.start + "<!--".length, end: span.end - (closed ? "-->".length : 0) };
    case Kind.Instruction: {
      const end = span.end - (closed ? "?>".length : 0);
      return { start: Math.min(afterSpace(tree, nameSpan(tree, node).end), end), end };
    }
    default:
      return span;
  }
}

/** Where the value starts, for the usual attribute: `name="value"`, with nothing to normalise. Else -1. */
export function plainValueStart(tree: Tree, node: NodeId): number {
  if (tree.kinds[node] !== Kind.Attribute || tree.flags[node] !== 0) return -1;
  const open = tree.starts[node] + tree.name(node).bytes.length + 1;
  const close = tree.starts[node] + tree.lengths[node] - 1;
  const { bytes } = tree.text;
  return open < close && isQuote(bytes[open]) && bytes[open] === bytes[close] ? open + 1 : -1;
}

export function startTagSpan(tree: Tree, element: NodeId): Span {
  if (tree.has(element, Flag.Derived | Flag.SelfClosed)) return nodeSpan(tree, element);
  if (tree.dialect.html) return { start: tree.starts[element], end: tree.dialect.html.tagEnds[element] };
  let last = tree.afterAttributes(element) - 1;
  while (tree.has(last, Flag.Derived)) last--;
  const known = last === element ? nameSpan(tree, element).end : nodeSpan(tree, last).end;
  const end = tree.has(element, Flag.Broken) ? known : tree.text.bytes.indexOf(Byte.Greater, known) + 1;
  return { start: tree.starts[element], end };
}

/** Between the tags. For `<a/>`, the empty range at its end. */
export function contentSpan(tree: Tree, element: NodeId): Span {
  const span = nodeSpan(tree, element);
  if (element === DOCUMENT || tree.has(element, Flag.Derived)) return span;
  return { start: startTagSpan(tree, element).end, end: endTagSpan(tree, element)?.start ?? span.end };
}

export function endTagSpan(tree: Tree, element: NodeId): Span | undefined {
  if (tree.kind(element) !== Kind.Element || tree.has(element, Flag.Derived | Flag.SelfClosed | Flag.Unclosed)) {
    return undefined;
  }
  const { end } = nodeSpan(tree, element);
  return { start: tree.text.bytes.lastIndexOf(Byte.Less, end - 1), end };
}

export function endTagNameSpan(tree: Tree, element: NodeId): Span | undefined {
  const tag = endTagSpan(tree, element);
  if (!tag) return undefined;
  const { bytes } = tree.text;
  const start = Math.min(afterSpace(tree, tag.start + "</".length), tag.end);
  let end = start;
  while (end < tag.end && bytes[end] !== Byte.Greater && !isSpace(bytes[end])) end++;
  return { start, end };
}

/** A range without the white space at its ends. */
export function trimmed(tree: Tree, { start, end }: Span): Span {
  const { bytes } = tree.text;
  while (start < end && isSpace(bytes[start])) start++;
  while (start < end && isSpace(bytes[end - 1])) end--;
  return { start, end };
}

/** The innermost node with source text of its own that holds the byte at `offset`. */
export function nodeAt(tree: Tree, offset: number): NodeId {
  if (tree.dialect.html) return smallestNodeAt(tree, offset);
  let node = lastNodeBefore(tree, offset + 1);
  while (node > DOCUMENT && tree.starts[node] + tree.lengths[node] <= offset) node = tree.parent(node);
  return node;
}

/** The elements around a node, innermost first. None for the place after the last node. */
export function ancestorsOf(tree: Tree, node: NodeId): NodeId[] {
  const elements: NodeId[] = [];
  if (node === tree.count) return elements;
  for (let element = tree.parent(node); element > DOCUMENT; element = tree.parent(element)) elements.push(element);
  return elements;
}

/** The last node with source text of its own that starts before `offset`; else the document. */
export function lastNodeBefore(tree: Tree, offset: number): NodeId {
  let low = DOCUMENT + 1;
  for (let high = tree.count; low < high;) {
    const middle = (low + high) >>> 1;
    if (tree.starts[middle] < offset) low = middle + 1;
    else high = middle;
  }
  do low--;
  while (tree.has(low, Flag.Derived));
  return low;
}

/** For HTML, whose nodes need not be in the order of the text. */
function smallestNodeAt(tree: Tree, offset: number): NodeId {
  const { starts, lengths } = tree;
  let smallest = DOCUMENT;
  for (let node = DOCUMENT + 1; node < tree.count; node++) {
    const holds = starts[node] <= offset && offset < starts[node] + lengths[node] && !tree.has(node, Flag.Derived);
    if (holds && lengths[node] <= lengths[smallest]) smallest = node;
  }
  return smallest;
}

function attributeValueSpan(tree: Tree, nameEnd: number, end: number): Span {
  const { bytes } = tree.text;
  let start = nameEnd;
  while (start < end && bytes[start] !== Byte.Equals) start++;
  start = Math.min(afterSpace(tree, start + 1), end);
  if (start === end || !isQuote(bytes[start])) return { start, end };
  return { start: start + 1, end: end > start + 1 && bytes[end - 1] === bytes[start] ? end - 1 : end };
}

function derivedSpan(tree: Tree, node: NodeId): Span {
  if (isInTag(tree.kind(node))) return nameSpan(tree, tree.parent(node));
  const { bytes, length } = tree.text;
  const start = tree.starts[node];
  if (bytes[start] === Byte.Ampersand) return { start, end: bytes.indexOf(Byte.Semicolon, start) + 1 };
  let end = start + 1;
  while (end < length && bytes[end] !== Byte.Ampersand && bytes[end] !== Byte.Less) end++;
  return { start, end };
}

function afterSpace(tree: Tree, from: number): number {
  return tree.text.afterSpace(from, tree.dialect.xml11 && !tree.dialect.verbatim);
}
