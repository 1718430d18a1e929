/** Start and end tags that do not pair up. */
import { nearMiss } from "../../../datatypes/nearest";
import type { Problem } from "../../../syntax/problem";
import { Byte, isSpace } from "../../../syntax/text/characters";
import type { TextEdit } from "../../../syntax/text/edits";
import type { Span } from "../../../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { contentSpan, lastNodeBefore, nodeSpan, startTagSpan, trimmed } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import { removeMarkup } from "../edits";
import { type Fix, fix, insert, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { expectedAt } from "../schema/model";
import { hasSameDigits } from "../spelling";

export const PAIR_FIXERS: Fixers = {
  "unclosed-element": unclosedElement,
  "mismatched-tag": mismatchedTag,
  "missing-slash": missingSlash,
  "overlapping-tags": overlappingTags,
  "stray-end-tag": strayEndTag,
};

/** The whole tag, given its name. */
function tagAround({ text }: Scene, name: Span): Span {
  const start = text.bytes.lastIndexOf(Byte.Less, name.start);
  const end = text.afterSpace(name.end);
  return { start, end: text.bytes[end] === Byte.Greater ? end + 1 : name.end };
}

function selfClose({ tree }: Scene, element: NodeId): TextEdit {
  return insert(startTagSpan(tree, element).end - 1, "/");
}

/** What an element with no end tag seems to hold: its line, and the lines that are indented further. */
interface Extent {
  readonly end: number;
  /** `block` has its children on lines of their own; `unclear` has children whose layout tells nothing. */
  readonly shape: "empty" | "text" | "block" | "unclear";
}

function extentOf(scene: Scene, element: NodeId): Extent {
  const { tree, text } = scene;
  const own = tree.parent(element) === DOCUMENT ? -1 : text.indentationAt(tree.starts[element]);
  const content = contentSpan(tree, element);
  let limit = content.end;
  let shape: Extent["shape"] | undefined;
  for (let child = tree.firstChild(element); child !== NONE; child = tree.nextSibling(child)) {
    if (tree.kind(child) === Kind.Text || tree.has(child, Flag.Derived)) continue;
    const indentation = text.indentationAt(tree.starts[child]);
    if ((indentation >= 0 && indentation <= own) || isOpenNamesake(tree, child, element)) {
      limit = tree.starts[child];
      break;
    }
    shape = indentation >= 0 && shape !== "unclear" ? "block" : "unclear";
  }
  const { start, end } = trimmed(tree, { start: content.start, end: limit });
  if (start === end) return { end: content.start, shape: "empty" };
  return { end, shape: shape ?? (text.indentationAt(start) >= 0 ? "block" : "text") };
}

/** An end tag after it would be taken for its own. */
function isOpenNamesake(tree: Tree, node: NodeId, element: NodeId): boolean {
  return tree.has(node, Flag.Unclosed) && tree.name(node) === tree.name(element);
}

function endTagFor(scene: Scene, element: NodeId, { shape }: Extent): string {
  const indent = shape === "block" ? scene.indentAt(scene.tree.starts[element]) : undefined;
  return `${indent === undefined ? "" : scene.newline + indent}</${scene.tree.name(element).qualified}>`;
}

function unclosedElement(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const element = scene.elementAt(problem.start);
  const { qualified } = tree.name(element);
  if (tree.has(element, Flag.Unclosed) && nodeSpan(tree, element).end === scene.text.length) {
    return closeAtEnd(scene, element);
  }
  const extent = extentOf(scene, element);
  const isClear = isExtentClear(scene, element, extent);
  const isEmpty = extent.shape === "empty";
  const endTag = [insert(extent.end, endTagFor(scene, element, extent))];
  const close = fix(`Add </${qualified}>`, endTag, isEmpty ? "possible" : safeIf(isClear));
  const slash = fix('End the tag with "/>"', [selfClose(scene, element)], isEmpty ? safeIf(isClear) : "possible");
  const meantEnd = scene.isFixingAll ? undefined : tagMeantToEnd(tree, element);
  const asEndTag =
    meantEnd && fix(`Change the second <${qualified}> to </${qualified}>`, [insert(tree.starts[meantEnd] + 1, "/")]);
  return [...(isEmpty ? [slash, close] : [close, slash]), ...(asEndTag ? [asEndTag] : [])];
}

/** In `<b>bold<b> text`, the second of two unclosed namesakes. `element` may be either. */
function tagMeantToEnd(tree: Tree, element: NodeId): NodeId | undefined {
  if (!tree.has(element, Flag.Unclosed)) return undefined;
  const inner = tree.children(element).find((child) => isOpenNamesake(tree, child, element));
  const pairs = [
    [element, inner ?? tree.nextSibling(element)],
    [tree.previousSibling(element), element],
    [tree.parent(element), element],
  ];
  const isPair = (nodes: NodeId[]): boolean =>
    nodes.every((node) => node !== NONE && isOpenNamesake(tree, node, element)) &&
    tree.afterAttributes(nodes[1]) === nodes[1] + 1;
  return pairs.find(isPair)?.[1];
}

/** Whether the layout, or the parent's end, leaves the element one place to end. */
function isExtentClear(scene: Scene, element: NodeId, { end, shape }: Extent): boolean {
  const { tree, text } = scene;
  const parent = tree.parent(element);
  if (shape === "unclear" || !scene.editing.space.isLayoutIn(parent)) return false;
  const next = text.afterSpace(end);
  const own = text.indentationAt(tree.starts[element]);
  const isIndented = own > text.indentationAt(tree.starts[parent]) && text.indentationAt(next) >= 0;
  return isIndented || (shape !== "block" && scene.ahead(next, 2) === "</");
}

/** Never safe: the file may have been cut off, and would then pass for whole. */
function closeAtEnd(scene: Scene, innermost: NodeId): Fix[] {
  const { tree } = scene;
  const { end } = trimmed(tree, { start: 0, end: scene.text.length });
  const tags: string[] = [];
  for (let open = innermost; open !== DOCUMENT; open = tree.parent(open)) {
    tags.push(endTagFor(scene, open, extentOf(scene, open)));
  }
  const title = tags.length === 1 ? `Add ${tags[0].trim()}` : `Add the ${tags.length} end tags`;
  return [fix(title, [insert(end, tags.join(""))], "likely")];
}

function mismatchedTag(problem: Problem, scene: Scene): Fix[] {
  const opening = problem.related![0];
  const [startName, endName] = [scene.source(opening), scene.source(problem)];
  const element = scene.elementAt(opening.start);
  const right = knownName(scene, element, startName, endName);
  const confidence = safeIf(right === startName, right === undefined ? "likely" : "possible");
  const fixes = [
    fix(`Change the end tag to </${startName}>`, [replace(problem, startName)], confidence),
    fix(`Change the start tag to <${endName}>`, [replace(opening, endName)], safeIf(right === endName, "possible")),
  ];
  return right === endName ? fixes.reverse() : fixes;
}

/** Of two spellings of one name, the only one that the schema allows there, or else that the document uses. */
function knownName(scene: Scene, element: NodeId, startName: string, endName: string): string | undefined {
  const names = [startName, endName];
  // Unlike names may be a missing end tag and a missing start tag.
  if (nearMiss(startName, [endName]) === undefined || !hasSameDigits(startName, endName)) return undefined;
  const expected = new Set(expectedAt(scene, element).map(({ local }) => local));
  const allowed = names.filter((name) => expected.has(name) || expected.has(name.replace(/^.*:/, "")));
  const known = allowed.length > 0 ? allowed : names.filter((name) => scene.once(soundNames).has(name));
  return known.length === 1 ? known[0] : undefined;
}

function soundNames({ tree }: Scene): Set<string> {
  const names = new Set<string>();
  for (let node = DOCUMENT; node < tree.count; node++) {
    if (tree.kind(node) === Kind.Element && !tree.has(node, Flag.Unbalanced)) names.add(tree.name(node).qualified);
  }
  return names;
}

function missingSlash(problem: Problem, scene: Scene): Fix[] {
  const [first, second] = [problem.related![0], problem].map(({ start }) => scene.elementAt(start));
  // In running text, `a<br>b<br>` is two empty elements.
  const isSafe = scene.editing.space.isLayoutIn(scene.tree.parent(first));
  const slash = fix(`Change the tag to </${scene.source(problem)}>`, [insert(problem.start, "/")], safeIf(isSafe));
  return isSafe
    ? [slash]
    : [slash, fix('End both tags with "/>"', [selfClose(scene, first), selfClose(scene, second)])];
}

function overlappingTags(problem: Problem, scene: Scene): Fix[] {
  const { text } = scene;
  const inner = scene.source(problem.related![0]);
  const outer = tagAround(scene, problem);
  const rest = scene.ahead(outer.end);
  const late = [...rest.matchAll(/<\/([^\s<>]+)\s*>/g)].find(([, name]) => name === inner);
  if (!late) return [];
  const lateTag = spanOf(spanOf(outer.end, rest.slice(0, late.index)).end, late[0]);
  const swap = [replace(outer, late[0]), replace(lateTag, scene.source(outer))];
  if (text.afterSpace(outer.end) === lateTag.start) return [fix("Swap the end tags", swap, "safe")];
  return [
    fix(`Move </${inner}> before ${scene.source(outer)}`, [insert(outer.start, late[0]), replace(lateTag, "")]),
    fix(`Move ${scene.source(outer)} after </${inner}>`, [
      replace(outer, ""),
      insert(lateTag.end, scene.source(outer)),
    ]),
  ];
}

function strayEndTag(problem: Problem, scene: Scene): Fix[] {
  const { tree, text } = scene;
  const name = scene.source(problem);
  const tag = tagAround(scene, problem);
  const parent = scene.elementAt(tag.start);
  const before = elementBefore(scene, parent, tag.start);
  const isNamesake = before !== NONE && tree.name(before).qualified === name;
  let contentEnd = tag.start;
  while (isSpace(text.bytes[contentEnd - 1])) contentEnd--;
  const follows = before !== NONE && nodeSpan(tree, before).end === contentEnd;
  const indentation = text.indentationAt(tag.start);
  // Indented less than its namesake, it would end an element around that one.
  const isDoubled =
    isNamesake && follows && (indentation < 0 || indentation >= text.indentationAt(tree.starts[before]));
  const remove = fix(`Remove </${name}>`, removeMarkup(scene, tag, parent), safeIf(isDoubled, "possible"));
  if (isDoubled || scene.isFixingAll) return [remove];
  const fixes = [
    remove,
    ...(parent === DOCUMENT && before !== tree.root ? [] : [addStartTag(scene, parent, tag, name)]),
  ];
  if (!isNamesake || !tree.has(before, Flag.SelfClosed)) return fixes;
  const { end } = nodeSpan(tree, before);
  return [fix(`Remove the "/" of <${name}/>`, [replace({ start: end - 2, end: end - 1 }, "")], "likely"), ...fixes];
}

/** The last child element of `parent` that starts before `offset`. */
function elementBefore({ tree }: Scene, parent: NodeId, offset: number): NodeId {
  let node = lastNodeBefore(tree, offset);
  while (node > parent && tree.parent(node) !== parent) node = tree.parent(node);
  while (node > parent && tree.kind(node) !== Kind.Element) node = tree.previousSibling(node);
  return node > parent ? node : NONE;
}

/** Before the text that the end tag follows, or before the lines above it that are indented further. */
function addStartTag(scene: Scene, parent: NodeId, tag: Span, name: string): Fix {
  const { tree, text } = scene;
  const indent = scene.indentAt(tag.start);
  let element = elementBefore(scene, parent, tag.start);
  const textStart = element === NONE ? contentSpan(tree, parent).start : nodeSpan(tree, element).end;
  let at = text.afterSpace(textStart);
  const isInside = (): boolean =>
    element !== NONE &&
    (parent === DOCUMENT || text.indentationAt(tree.starts[element]) > (indent?.length ?? Infinity));
  for (; isInside(); element = elementBefore(scene, parent, at)) at = tree.starts[element];
  const lineStart = indent === undefined || at === tag.start ? -1 : text.blankLineStart(at);
  const edit = lineStart < 0 ? insert(at, `<${name}>`) : insert(lineStart, `${indent}<${name}>${scene.newline}`);
  return fix(`Add the start tag <${name}>`, [edit]);
}
