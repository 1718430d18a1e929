/**
 * HTML's parser closes, moves and reopens elements by its own rules, so an edit of the text need not be the edit of
 * the tree that was meant. The result is therefore parsed again, and must be the old tree with just the changes.
 */
import { IMPLIED_ELEMENTS } from "../syntax/html/elements";
import { parseHtml } from "../syntax/html/parse";
import { applyEdits, type TextEdit } from "../syntax/text/edits";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import type { Content } from "./content";
import { readFragment } from "./fragment";
import { EditRefusal } from "./refusal";

/** What is meant to happen to a node. All but `name`, `value` and `attribute` are outlines. */
export interface Change {
  readonly before?: string;
  readonly after?: string;
  /** In place of the node. */
  readonly instead?: string;
  readonly name?: string;
  /** Of an attribute or a comment. */
  readonly value?: string;
  readonly attribute?: readonly [name: string, value: string];
  readonly losesTags?: boolean;
  readonly losesContent?: boolean;
  readonly first?: string;
  readonly last?: string;
}

export type Changes = ReadonlyMap<NodeId, Change>;

/** No parsed text has this character. */
const MARK = "\0";
export const END_TAG = `${MARK}/`;

/** `changes` is in document order. @throws EditRefusal */
export function checkHtmlEdits(tree: Tree, edits: readonly TextEdit[], changes: Changes): void {
  if (edits.length === 0) return;
  const overlaps = edits.some((edit, index) => edit.end < edit.start || edit.start < (edits[index - 1]?.end ?? 0));
  const nodes = [...changes.keys()];
  const expected = outline(tree, DOCUMENT, changes);
  const found = overlaps ? "" : outline(parseHtml(applyEdits(tree.text, edits)), DOCUMENT).text;
  if (found === expected.text) return;
  let at = 0;
  while (found[at] === expected.text[at]) at++;
  const culprit = nodes.filter((node) => (expected.offsets.get(node) ?? Infinity) <= at).at(-1) ?? nodes[0];
  const message =
    "This edit is not safe: a browser would read the result as another structure than the one asked for. " +
    "Tags here are misnested or left out, or HTML does not allow this content in this place.";
  throw new EditRefusal("broken", culprit, message);
}

export function outlineOf(content: Content): string {
  const outlines = content.map((piece) => {
    if ("text" in piece) return withoutSpace(piece.text);
    return "xml" in piece ? outline(readFragment(piece.xml), DOCUMENT).text : outline(piece.tree, piece.node).text;
  });
  return outlines.join("");
}

/** HTML's names have no case. */
export function startTag(name: string, attributes: Iterable<readonly [string, string]> = []): string {
  const pairs = Array.from(attributes, ([key, value]) => [key.toLowerCase(), value]);
  return `${MARK}<${JSON.stringify([name.toLowerCase(), pairs])}`;
}

/** A tree as a text that is equal for equal structures. White space and the tags that HTML implies are left out. */
function outline(
  tree: Tree,
  root: NodeId,
  changes: Changes = new Map(),
): { text: string; offsets: Map<NodeId, number> } {
  const offsets = new Map<NodeId, number>();
  const open: { readonly end: NodeId; readonly closing: string }[] = [];
  let text = "";
  for (let node = Math.max(root, DOCUMENT + 1); node < tree.after(root);) {
    const change = changes.get(node) ?? {};
    const { before = "", after = "", instead, first = "", last = "" } = change;
    for (let own = node; own < tree.afterAttributes(node); own++) if (changes.has(own)) offsets.set(own, text.length);
    if (instead !== undefined || tree.kind(node) !== Kind.Element) {
      text += before + (instead ?? leaf(tree, node, change)) + after;
      node = tree.after(node);
    } else {
      const tag = change.losesTags ? "" : tagOf(tree, node, changes);
      text += before + tag + first;
      open.push({ end: tree.after(node), closing: last + (tag && END_TAG) + after });
      node = change.losesContent ? tree.after(node) : tree.afterAttributes(node);
    }
    while (open.length > 0 && open.at(-1)!.end <= node) text += open.pop()!.closing;
  }
  return { text, offsets };
}

function tagOf(tree: Tree, element: NodeId, changes: Changes): string {
  const attributes = new Map<string, string>();
  for (let node = element + 1, end = tree.afterAttributes(element); node < end; node++) {
    const { instead, name = tree.name(node).qualified, value = tree.value(node) } = changes.get(node) ?? {};
    if (instead === undefined) attributes.set(name, value);
  }
  const { name = tree.name(element).qualified, attribute } = changes.get(element) ?? {};
  if (attribute) attributes.set(...attribute);
  const isImplied = tree.has(element, Flag.Derived) && IMPLIED_ELEMENTS.has(name) && attributes.size === 0;
  return isImplied ? "" : startTag(name, attributes);
}

function leaf(tree: Tree, node: NodeId, { value = tree.value(node) }: Change): string {
  const kind = tree.kind(node);
  return kind === Kind.Text || kind === Kind.Attribute ? withoutSpace(value) : `${MARK}${kind}${JSON.stringify(value)}`;
}

function withoutSpace(text: string): string {
  return text.replace(/[ \t\r\n]+/g, "");
}
