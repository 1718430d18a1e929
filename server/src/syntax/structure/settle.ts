/** Turns the builder's nodes and loose tags into a whole tree. Costs at most as much as the loose elements have children. */
import { type Problem, syntaxError } from "../problem";
import type { LooseTag } from "../scan/builder";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId, NONE } from "../tree/node";
import { endTagSpan, lastNodeBefore, nameSpan, nodeSpan, trimmed } from "../tree/spans";
import type { Tree } from "../tree/tree";
import { normaliseLineEnds } from "../values";
import { lacksSlash, type Pairing, pairTags, tagNameSpan } from "./pairing";

/** A fragment may have text and any number of elements at its top. */
export type Shape = "document" | "fragment";

export interface Settled {
  /** The tags that do not plainly pair up. */
  readonly residue: readonly LooseTag[];
  readonly problems: readonly Problem[];
}

/** The nodes outside `[from, to)` have the parents that an earlier settling gave them. */
export interface Unlinked {
  readonly from: NodeId;
  readonly to: NodeId;
}

const ALL_NODES: Unlinked = { from: DOCUMENT, to: Infinity };

export function settle(tree: Tree, loose: readonly LooseTag[], shape: Shape, unlinked = ALL_NODES): Settled {
  const isLinked = (node: NodeId): boolean => node !== NONE && (node < unlinked.from || node >= unlinked.to);
  const steady = new Set(loose.filter(({ node }) => isLinked(node) && !tree.has(node, Flag.Unclosed)));
  const residue: LooseTag[] = [];
  const plain = new Map<LooseTag, LooseTag>();
  for (const tag of loose) {
    const last = residue.at(-1);
    if (tag.node === NONE && last && last.node !== NONE && !last.broken && last.spelling === tag.spelling) {
      plain.set(tag, residue.pop()!);
    } else residue.push(tag);
    if (tag.node !== NONE) tree.flags[tag.node] &= ~(Flag.Unbalanced | Flag.Unclosed);
  }
  for (const { node } of residue) if (node !== NONE) tree.flags[node] |= Flag.Unbalanced | Flag.Unclosed;
  const pairing = pairTags(tree, residue);
  for (const [end, start] of plain) pairing.starts.set(end, start);

  for (const tag of pairing.unclosed) steady.delete(tag);
  const skip: Skip = (top, child, limit) =>
    steady.has(top) && isLinked(child) && tree.parent(child) === top.node
      ? lastLinkedSibling(tree, child, limit, unlinked)
      : child;
  const hasStrayAtTop = link(tree, loose, pairing, shape, skip);
  const problems = pairing.problems.concat(unclosedProblems(tree, pairing.unclosed));
  // A stray end tag at the top means that the root starts or ends in the wrong place, which is reported already.
  return { residue, problems: shape === "document" && !hasStrayAtTop ? problems.concat(topProblems(tree)) : problems };
}

/** From a node in a loose element to a later one before the offset `limit`, past children that need no linking. */
type Skip = (top: LooseTag, child: NodeId, limit: number) => NodeId;

/** An element that had its end tag, and still has, keeps the children between two loose tags. A root has very many. */
function lastLinkedSibling(tree: Tree, child: NodeId, limit: number, { from }: Unlinked): NodeId {
  let last = Math.min(lastNodeBefore(tree, limit), child < from ? from - 1 : Infinity);
  while (last > child && tree.parent(last) >= child) last = tree.parent(last);
  return Math.max(last, child);
}

/** Sets the extent of each loose element, and the parent of its children. Tells whether an end tag is left at the top. */
function link(tree: Tree, loose: readonly LooseTag[], pairing: Pairing, shape: Shape, skip: Skip): boolean {
  const { kinds, starts, lengths, sizes, parentDistances, count } = tree;
  const unclosed = new Set(pairing.unclosed);
  const stack: LooseTag[] = [];
  let hasStrayAtTop = false;
  let node = DOCUMENT + 1;
  const close = (end: number): void => {
    const element = stack.pop()!.node;
    sizes[element] = node - element;
    lengths[element] = end - starts[element];
  };

  for (let index = 0; index <= loose.length; index++) {
    const tag = loose.at(index);
    const limit = tag ? tag.start : Infinity;
    for (;;) {
      const top = stack.at(-1);
      const mayEnd = top !== undefined && unclosed.has(top) && stack.length > 1 && !tree.has(top.node, Flag.Declares);
      const parent = top ? top.node : DOCUMENT;
      const textKind = top || shape === "fragment" ? Kind.Text : Kind.OuterText;
      let ends = false;
      if (top && node < count) node = skip(top, node, limit);
      for (; node < count && starts[node] <= limit; node += sizes[node]) {
        if ((ends = mayEnd && !belongsIn(tree, node, top))) break;
        parentDistances[node] = node - parent;
        if (kinds[node] === Kind.Text || kinds[node] === Kind.OuterText) kinds[node] = textKind;
        if (starts[node] === limit) break;
      }
      if (!ends) break;
      close(starts[node]);
    }
    if (!tag) break;
    if (tag.node !== NONE) {
      stack.push(tag);
      do node++;
      while (node < count && isInTag(kinds[node]));
      continue;
    }
    const start = pairing.starts.get(tag);
    hasStrayAtTop ||= stack.length === 0;
    if (!start) continue;
    while (stack.at(-1) !== start) close(tag.start);
    close(tag.end);
    tree.flags[start.node] &= ~Flag.Unclosed;
  }
  while (stack.length > 0) close(tree.text.length);
  sizes[DOCUMENT] = count;
  lengths[DOCUMENT] = tree.text.length;
  return hasStrayAtTop;
}

/** An element with no end tag keeps its text, and the children that are on its line or indented further. */
function belongsIn(tree: Tree, node: NodeId, tag: LooseTag): boolean {
  const kind = tree.kind(node);
  if (kind === Kind.Text || kind === Kind.OuterText || kind === Kind.EmptyText || tree.has(node, Flag.Derived))
    return true;
  const own = tree.text.indentationAt(tag.start);
  const child = tree.text.indentationAt(tree.starts[node]);
  return own >= 0 && (child < 0 || child > own);
}

function unclosedProblems(tree: Tree, unclosed: readonly LooseTag[]): Problem[] {
  const tags = unclosed.filter((tag) => !tag.broken).sort((a, b) => a.start - b.start);
  const problems: Problem[] = [];
  for (let index = 0; index < tags.length; index++) {
    const tag = tags[index];
    const next = tags.at(index + 1);
    const name = tree.name(tag.node).qualified;
    if (next && next.node <= tree.after(tag.node) && lacksSlash(tree, tag, next) && !isSiblingLine(tree, tag, next)) {
      const related = { ...tagNameSpan(tree, tag), message: `<${name}> starts here.` };
      const message = `This tag lacks its "/". Write </${name}>.`;
      problems.push(syntaxError("missing-slash", message, tagNameSpan(tree, next), related));
      index++;
    } else {
      const message = `<${name}> is not closed. Add </${name}>, or end the tag with "/>".`;
      problems.push(syntaxError("unclosed-element", message, nameSpan(tree, culprit(tree, tag.node))));
    }
  }
  return problems;
}

/** `<br>` on one line and `<br>` on the next are two elements; a tag that is meant to end the first has content before it. */
function isSiblingLine(tree: Tree, first: LooseTag, second: LooseTag): boolean {
  return second.start > first.end && tree.text.afterSpace(first.end) === second.start;
}

/** Among nested elements of one name, the one whose end tag is missing has taken that of the element around it. */
function culprit(tree: Tree, element: NodeId): NodeId {
  const { text } = tree;
  const { spelling } = tree.name(element);
  let blamed = element;
  for (let child = tree.firstChild(blamed); child !== NONE;) {
    const end = tree.name(child).spelling === spelling ? endTagSpan(tree, child) : undefined;
    const outer = end ? text.indentationAt(tree.starts[blamed]) : -1;
    if (
      end &&
      outer >= 0 &&
      text.indentationAt(end.start) === outer &&
      text.indentationAt(tree.starts[child]) > outer
    ) {
      blamed = child;
      child = tree.firstChild(blamed);
    } else child = tree.nextSibling(child);
  }
  return blamed;
}

/** [1] document: one element, and around it only comments, instructions and white space. */
function topProblems(tree: Tree): Problem[] {
  const problems: Problem[] = [];
  let roots = 0;
  let strayTexts = 0;
  for (let node = DOCUMENT + 1; node < tree.count; node = tree.after(node)) {
    if (tree.has(node, Flag.Derived | Flag.Broken | Flag.Blank)) continue;
    const kind = tree.kind(node);
    if (kind === Kind.Element && ++roots === 2) {
      const message = `<${tree.name(node).qualified}> is a second root element. One element must hold all the others.`;
      problems.push(syntaxError("second-root", message, nameSpan(tree, node)));
    } else if ((kind === Kind.OuterText || kind === Kind.EmptyText) && roots < 2) {
      const span = trimmed(tree, nodeSpan(tree, node));
      const source = normaliseLineEnds(tree.text.slice(span.start, span.end), tree.dialect);
      if (!/[^ \t\n]/.test(source) || (roots === 0 && strayTexts++ > 0)) continue;
      const message = source.startsWith("\ufeff")
        ? "A byte-order mark may stand only once, at the very start of the file."
        : `Text is not allowed ${roots === 0 ? "before" : "after"} the root element.`;
      problems.push(syntaxError("text-outside-root", message, span));
    }
  }
  return problems;
}
