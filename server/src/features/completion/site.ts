/** What is being typed at the cursor. It is read from the text, as the tree can only guess at half-typed markup. */
import { Byte, isLineBreak, isNameCharacter } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { contentSpan, lastNodeBefore, nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";

/** A place among an element's children, or the document's. */
export interface Gap {
  readonly parent: NodeId;
  /** The first child that is not before the place, or `tree.after(parent)`. */
  readonly limit: NodeId;
}

interface Typed {
  /** What has been typed of the name or value, up to the cursor. */
  readonly typed: string;
  /** With the rest of it, behind the cursor. */
  readonly span: Span;
}

export interface ValueSite extends Typed {
  readonly kind: "value";
  /** `NONE` in the prolog, where `name` is that of a pseudo-attribute, or `SYSTEM` in the DOCTYPE. */
  readonly element: NodeId;
  readonly name: string;
  /** The quote that opens it, if one does. */
  readonly quote: string | undefined;
  readonly isClosed: boolean;
}

export type ElementSite = Typed & Gap & { readonly kind: "element"; readonly element: NodeId };
export type ContentSite = Typed & Gap & { readonly kind: "content" };
export type AttributeSite = Typed & { readonly kind: "attribute"; readonly element: NodeId };

export type Site =
  | ElementSite
  | ContentSite
  | AttributeSite
  | ValueSite
  | (Typed & Gap & { readonly kind: "end-tag" | "markup" })
  | (Typed & { readonly kind: "entity"; readonly isInValue: boolean });

/** A tag that starts further back than this is taken to have ended. */
const LOOK_BACK = 1 << 16;
const NAME = String.raw`[^\s<>/="'&;!?]`;
const ATTRIBUTE = new RegExp(String.raw`\s*${NAME}+\s*=\s*(?:"[^"]*"|'[^']*')`, "y");
const OPEN_VALUE = new RegExp(String.raw`(?:^|\s)(${NAME}+)\s*=\s*(?:(")([^"]*)|(')([^']*)|(${NAME}*))$`);
const LAST_NAME = new RegExp(String.raw`^(?:\s+${NAME}+)*\s+(${NAME}*)$`);
const TAG_NAME = new RegExp(String.raw`^<(/?)(${NAME}*)`);

export function siteAt(tree: Tree, offset: number): Site | undefined {
  const { text } = tree;
  const node = lastNodeBefore(tree, offset);
  const kind = tree.kind(node);
  const { start, end } = nodeSpan(tree, node);
  const isInside =
    node !== DOCUMENT &&
    (offset < end || (offset === end && (tree.has(node, Flag.Broken) || text.bytes[end - 1] !== Byte.Greater)));
  const from = Math.max(offset - LOOK_BACK, 0);
  const angle = from + text.bytes.subarray(from, offset).lastIndexOf(Byte.Less);
  if (isInside && kind === Kind.Comment) return undefined;
  if (isInside && kind === Kind.Text && isInCdata(text.slice(start, offset))) return undefined;
  const source = angle < from ? "" : text.slice(angle, offset);
  const isInDoctype = isInside && kind === Kind.Doctype;
  if (/^<[!?][\w[-]*$/.test(source) && (!isInDoctype || angle === start)) {
    const closer = /^\??>/.exec(text.slice(offset, Math.min(offset + 2, text.length)))?.[0].length ?? 0;
    const span = { start: angle + 1, end: offset + closer };
    return { kind: "markup", typed: source.slice(1), span, ...gapAt(tree, angle) };
  }
  if (isInDoctype || (isInside && (kind === Kind.Instruction || kind === Kind.XmlDeclaration))) {
    return prologSite(tree, source, offset);
  }
  const tag = TAG_NAME.exec(source);
  if (tag?.[0] === source) return tagNameSite(tree, angle, offset, tag[1] === "/", tag[2]);
  const element = tag?.[1] === "" ? elementStartingAt(tree, angle) : NONE;
  const rest = element === NONE ? ">" : afterAttributes(source, tag![0].length);
  return /^[^"']*>/.test(rest) ? contentSite(tree, offset) : startTagSite(tree, element, rest, offset);
}

export function isInCdata(before: string): boolean {
  return before.lastIndexOf("<![CDATA[") > before.lastIndexOf("]]>");
}

function afterAttributes(tag: string, from: number): string {
  let at = from;
  for (ATTRIBUTE.lastIndex = at; ATTRIBUTE.test(tag);) at = ATTRIBUTE.lastIndex;
  return tag.slice(at);
}

function elementStartingAt(tree: Tree, angle: number): NodeId {
  const node = lastNodeBefore(tree, angle + 1);
  return tree.kind(node) === Kind.Element && tree.starts[node] === angle ? node : NONE;
}

export function startOf(typed: string, offset: number): number {
  return offset - encodeUtf8(typed).length;
}

function isNameByte(byte: number): boolean {
  return byte >= 0x80 || isNameCharacter(byte);
}

/** The name that the cursor is in or behind. */
function nameAround({ text }: Tree, offset: number): Typed {
  let start = offset;
  let end = offset;
  while (start > 0 && isNameByte(text.bytes[start - 1])) start--;
  while (isNameByte(text.bytes[end])) end++;
  return { typed: text.slice(start, offset), span: { start, end } };
}

function tagNameSite(tree: Tree, angle: number, offset: number, isEnd: boolean, typed: string): Site {
  const span = { start: startOf(typed, offset), end: nameAround(tree, offset).span.end };
  if (isEnd) return { kind: "end-tag", typed, span, ...gapAt(tree, angle) };
  const element = elementStartingAt(tree, angle);
  const gap = element === NONE ? gapAt(tree, angle) : { parent: typedParent(tree, element), limit: element };
  return { kind: "element", typed, span, element, ...gap };
}

export function isUnclosed(tree: Tree, node: NodeId): boolean {
  return tree.kind(node) === Kind.Element && tree.has(node, Flag.Unclosed) && !tree.has(node, Flag.Broken);
}

/** The tree may end an unclosed element before a tag on the same line. One who is typing means it to go inside. */
export function typedParent(tree: Tree, element: NodeId): NodeId {
  const before = tree.previousSibling(element);
  const isInside = before !== NONE && isUnclosed(tree, before) && tree.text.indentationAt(tree.starts[element]) < 0;
  return isInside ? before : tree.parent(element);
}

function startTagSite(tree: Tree, element: NodeId, rest: string, offset: number): Site | undefined {
  const value = valueSite(tree, element, rest, offset);
  if (value) return entitySite(tree, offset, true) ?? value;
  return LAST_NAME.test(rest) ? { kind: "attribute", element, ...nameAround(tree, offset) } : undefined;
}

function valueSite({ text }: Tree, element: NodeId, before: string, offset: number): ValueSite | undefined {
  const match = OPEN_VALUE.exec(before);
  if (!match) return undefined;
  const quote = match[2] ?? match.at(4);
  const typed = match[3] ?? match[5] ?? match[6];
  let end = offset;
  while (end < text.length && text.bytes[end] !== quote?.charCodeAt(0) && text.bytes[end] !== Byte.Less) end++;
  // In a="1 b="2" the quote is that of the next attribute.
  const isClosed = text.bytes[end] === quote?.charCodeAt(0) && !/\s\S+=$/.test(text.slice(offset, end));
  const isOnLine = !text.bytes.subarray(offset, end).some(isLineBreak);
  const span = { start: startOf(typed, offset), end: isClosed && isOnLine ? end : offset };
  return { kind: "value", element, name: match[1], quote, isClosed, typed, span };
}

function prologSite(tree: Tree, source: string, offset: number): Site | undefined {
  const system = /^<!(?:DOCTYPE|ENTITY)\s[^"'[]*(?:SYSTEM|PUBLIC\s*(?:"[^"]*"|'[^']*'))\s*("[^"]*|'[^']*)$/.exec(
    source,
  );
  const target = /^<\?xml(?:-model|-stylesheet)?(?=\s)/.exec(source);
  const before = system ? `SYSTEM=${system[1]}` : target ? afterAttributes(source, target[0].length) : "";
  return valueSite(tree, NONE, before, offset);
}

function entitySite(tree: Tree, offset: number, isInValue: boolean): Site | undefined {
  const { typed, span } = nameAround(tree, offset);
  const { bytes } = tree.text;
  if (bytes[span.start - 1] !== Byte.Ampersand) return undefined;
  const end = bytes[span.end] === Byte.Semicolon ? span.end + 1 : offset;
  return { kind: "entity", typed: `&${typed}`, span: { start: span.start - 1, end }, isInValue };
}

function contentSite(tree: Tree, offset: number): Site {
  return entitySite(tree, offset, false) ?? { kind: "content", ...nameAround(tree, offset), ...gapAt(tree, offset) };
}

/** For an offset that is in no tag. */
function gapAt(tree: Tree, offset: number): Gap {
  const holds = (element: NodeId): boolean =>
    tree.kind(element) === Kind.Element &&
    !tree.has(element, Flag.SelfClosed | Flag.Broken) &&
    offset <= contentSpan(tree, element).end;
  let parent = lastNodeBefore(tree, offset);
  let limit = tree.afterAttributes(parent);
  for (; parent !== DOCUMENT && !holds(parent); parent = tree.parent(parent)) limit = tree.after(parent);
  // What an entity brings has the place of its reference.
  while (limit < tree.after(parent) && tree.starts[limit] < offset) limit = tree.after(limit);
  return { parent, limit };
}
