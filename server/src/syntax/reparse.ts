/**
 * The incremental re-parse. It scans from a token before the edit until it meets an old token again, splices those
 * nodes in, and pairs anew only the tags that the scanned range cuts through. Unbalanced markup is as local as any.
 */
import type { Parsed } from "./parse";
import { isSyntaxError, moved } from "./problem";
import type { LooseTag } from "./scan/builder";
import { LOOKAHEAD, type TokenProblem } from "./scan/lexer";
import { MOST_FAULTS, nestsDeeperThan } from "./scan/refusals";
import { Scanner } from "./scan/scanner";
import { bindNamespaces } from "./structure/namespaces";
import { settle } from "./structure/settle";
import { Byte } from "./text/characters";
import { Columns } from "./tree/columns";
import { DOCUMENT, Flag, isInTag, type NodeId, NONE } from "./tree/node";
import { ancestorsOf, lastNodeBefore, startTagSpan } from "./tree/spans";
import type { Tree } from "./tree/tree";

/** What an edit did to the nodes: those in `[from, oldTo)` became those in `[from, to)`. */
export interface TreeChange {
  readonly from: NodeId;
  readonly oldTo: NodeId;
  readonly to: NodeId;
  /** Nodes outside the range before which an element ends that did not, or the reverse. */
  readonly reshaped: readonly NodeId[];
  /** The nodes outside the range have other namespaces now. */
  readonly rebound: boolean;
}

/** By the code of its problem, what the end of an unclosed token depends on, however far off. */
const TERMINATORS = new Map([
  ["unclosed-comment", "--"],
  ["unclosed-cdata", "]]>"],
  ["unclosed-instruction", "?>"],
]);
const LONGEST_DELIMITER = "<?xml ".length;

/** Edits the text, and the tree with it. Returns nothing when the text has to be parsed afresh. */
export function reparse(parsed: Parsed, start: number, end: number, inserted: Uint8Array): TreeChange | undefined {
  const { tree } = parsed;
  const shift = inserted.length - (end - start);
  const awaitsTerminator = parsed.lexicalProblems.some(({ problem }) => TERMINATORS.has(problem.code));
  const around = (until: number): string =>
    awaitsTerminator ? tree.text.slice(Math.max(start - LONGEST_DELIMITER, 0), until + LONGEST_DELIMITER) : "";
  const oldScopes = declarationsAround(parsed, start);
  const oldText = around(end);
  tree.text.replace(start, end, inserted);
  if (start <= Math.max(parsed.prologEnd, LONGEST_DELIMITER) || parsed.isCutShort || dependsOnProlog(parsed))
    return undefined;

  const from = restartNode(parsed, start, `${oldText} ${around(end + shift)}`);
  if (from === NONE) return undefined;
  const restart = tree.starts[from];
  const nodes = new Columns(64);
  const scanner = new Scanner(tree, nodes);
  scanner.at = restart;
  const oldTo = scanUntilResync(scanner, tree, end, shift);
  if (scanner.problems.some(isMisplacedDoctype) || scanner.isCutShort || tree.dialect.entities?.isOverLimit)
    return undefined;

  const oldEnd = scanner.at - shift;
  const to = from + nodes.count;
  const { residue } = parsed.structure;
  const before = residue.filter((tag) => tag.start < restart).concat(cutStartTags(tree, from));
  const after = residue
    .filter((tag) => tag.start >= oldEnd)
    .map((tag) => movedTag(tag, to - oldTo, shift))
    .concat(cutEndTags(tree, oldTo, shift));
  const middle = scanner.builder.loose.map((tag) => movedTag(tag, from, 0));
  const loose = [...before, ...middle, ...after].sort((a, b) => a.start - b.start);
  const cut = [...residue.map((tag) => tag.node), ...ancestorsOf(tree, from), ...ancestorsOf(tree, oldTo)];
  const oldSignature = scopeSignature(tree, cut, from, oldTo, (node) => oldScopes.get(node) ?? "unknown");
  const oldExtents = extents(tree, cut, (node) => (node < from ? node : Math.max(node - oldTo, 0) + to));

  tree.splice(from, oldTo, nodes, shift);
  tree.revision++;
  parsed.structure = settle(tree, loose, parsed.shape, { from, to: to === oldTo ? to : tree.count });
  const replace = (old: readonly TokenProblem[], fresh: readonly TokenProblem[]): TokenProblem[] => [
    ...old.filter(({ token }) => token < restart),
    ...fresh,
    ...old
      .filter(({ token }) => token >= oldEnd)
      .map(({ token, problem }) => ({ token: token + shift, problem: moved(problem, shift) })),
  ];
  parsed.lexicalProblems = replace(parsed.lexicalProblems, scanner.problems);
  const relinked = loose.map((tag) => tag.node);
  const rebound = oldSignature !== scopeSignature(tree, relinked, from, to, (node) => declarationsOf(tree, node));
  parsed.namespaceProblems = rebound
    ? bindNamespaces(tree, DOCUMENT + 1, tree.count)
    : replace(parsed.namespaceProblems, bindNamespaces(tree, from, to));
  const newExtents = extents(tree, relinked, (node) => (node < from ? node : Math.max(node, to)));
  const differing = [...oldExtents, ...newExtents].filter(([key]) => !oldExtents.has(key) || !newExtents.has(key));
  const change = { from, oldTo, to, reshaped: differing.map(([, after]) => after), rebound };
  return mayPassLimit(parsed, change, residue.length, loose.length) ? undefined : change;
}

/** The node after each element, by a key that stays the same unless the element ends otherwise. */
function extents(tree: Tree, elements: readonly NodeId[], renumber: (node: NodeId) => NodeId): Map<string, NodeId> {
  const found = new Map<string, NodeId>();
  for (const node of elements) {
    if (node === NONE) continue;
    const after = renumber(tree.after(node));
    const key = `${renumber(node)} ${after} ${tree.has(node, Flag.Unclosed)}`;
    found.set(found.has(key) ? `${key} ${found.size}` : key, after);
  }
  return found;
}

function isMisplacedDoctype({ problem }: TokenProblem): boolean {
  return problem.code === "misplaced-doctype";
}

/** Only a fresh scan finds the place. To the scanner each unpaired tag may be open, however the tree has settled it. */
function mayPassLimit(parsed: Parsed, change: TreeChange, wereUnpaired: number, relinked: number): boolean {
  const { tree, structure, lexicalProblems } = parsed;
  const unpaired = structure.residue.length;
  const isFaulty = ({ problem }: TokenProblem): boolean => isSyntaxError(problem);
  if (unpaired + lexicalProblems.filter(isFaulty).length > MOST_FAULTS) return true;
  const most = tree.dialect.limits.depth - structure.residue.filter(({ node }) => node !== NONE).length;
  // A node's new ancestors are among those that were scanned or linked anew.
  parsed.depthBound += change.to - change.from + relinked;
  if (parsed.depthBound <= most) return false;
  const isLocal = change.reshaped.length === 0 && unpaired === 0 && wereUnpaired === 0;
  if (isLocal) return nestsDeeperThan(most, tree, change.from, change.to);
  // Testing against half the limit leaves room for many edits before the next walk.
  if (nestsDeeperThan(most / 2, tree, DOCUMENT + 1, tree.count))
    return nestsDeeperThan(most, tree, DOCUMENT + 1, tree.count);
  parsed.depthBound = most / 2;
  return false;
}

/** Where a faulty DOCTYPE ends, and whether a misplaced one is, can depend on any edit. */
function dependsOnProlog({ tree, prologEnd, lexicalProblems }: Parsed): boolean {
  const isFaulty = ({ token, problem }: TokenProblem): boolean => token < prologEnd && isSyntaxError(problem);
  return lexicalProblems.some((entry) => isMisplacedDoctype(entry) || (tree.dialect.dtd && isFaulty(entry)));
}

/** The node of the last token that starts before `offset`. */
function tokenBefore(tree: Tree, offset: number): NodeId {
  const node = lastNodeBefore(tree, offset);
  return isInTag(tree.kind(node)) ? tree.parent(node) : node;
}

/** The first token that the edit may change, or the one before it, which may have to merge with it. */
function restartNode({ tree, prologEnd, lexicalProblems }: Parsed, editStart: number, edited: string): NodeId {
  const stepBack = (offset: number): NodeId => tokenBefore(tree, tree.starts[tokenBefore(tree, offset)]);
  const window = tree.starts[stepBack(editStart - LOOKAHEAD)];
  const looksAhead = lexicalProblems.find(({ token, problem }) => {
    if (token < prologEnd && !isSyntaxError(problem)) return false;
    const terminator = TERMINATORS.get(problem.code);
    return token >= window || (terminator !== undefined && edited.includes(terminator));
  });
  if (looksAhead && looksAhead.token < prologEnd) return NONE;
  const node = stepBack(Math.min(editStart, (looksAhead?.token ?? Infinity) + 1));
  if (node !== DOCUMENT && tree.starts[node] >= prologEnd) return node;
  const first = nextToken(tree, lastNodeBefore(tree, prologEnd));
  // An end tag has no node, so one that stands first is out of reach.
  return first < tree.count && tree.starts[first] === prologEnd ? first : NONE;
}

function nextToken(tree: Tree, node: NodeId): NodeId {
  do node++;
  while (node < tree.count && (isInTag(tree.kind(node)) || tree.has(node, Flag.Derived)));
  return node;
}

/** Scans until it stands where an old token starts behind the edit, and returns that token's node. */
function scanUntilResync(scanner: Scanner, tree: Tree, editEnd: number, shift: number): NodeId {
  let node = nextToken(tree, lastNodeBefore(tree, editEnd));
  for (; node < tree.count; node = nextToken(tree, node)) {
    scanner.scanUntil(tree.starts[node] + shift);
    if (scanner.at === tree.starts[node] + shift) break;
  }
  if (node === tree.count) scanner.scanUntil(scanner.end);
  scanner.builder.loosenOpenElements();
  return node;
}

/** The ancestors whose tags were a plain pair; those of the others are in the residue. */
function pairedAncestors(tree: Tree, node: NodeId): NodeId[] {
  return ancestorsOf(tree, node).filter((element) => !tree.has(element, Flag.Unbalanced));
}

function cutStartTags(tree: Tree, from: NodeId): LooseTag[] {
  return pairedAncestors(tree, from).map((node) => ({
    ...startTagSpan(tree, node),
    node,
    spelling: tree.name(node).spelling,
    broken: false,
  }));
}

/** The text is edited already, and the tree is not. */
function cutEndTags(tree: Tree, to: NodeId, shift: number): LooseTag[] {
  const { bytes } = tree.text;
  return pairedAncestors(tree, to).map((node) => {
    const { spelling, qualified } = tree.name(node);
    const end = tree.starts[node] + tree.lengths[node] + shift;
    const start = bytes.lastIndexOf(Byte.Less, end - 1);
    const source = tree.text.slice(start, end);
    const broken = !source.startsWith(`</${qualified}`) || !/^\s*>$/.test(source.slice(qualified.length + 2));
    return { node: NONE, spelling, start, end, broken };
  });
}

function movedTag(tag: LooseTag, nodes: number, bytes: number): LooseTag {
  return { ...tag, node: tag.node === NONE ? NONE : tag.node + nodes, start: tag.start + bytes, end: tag.end + bytes };
}

function declarationsOf(tree: Tree, element: NodeId): string {
  const declarations = tree.namespaceDeclarations(element);
  return JSON.stringify(declarations.map((node) => [tree.name(node).declares, tree.value(node), tree.flags[node]]));
}

/** The declarations of the elements whose scope an edit may change, read while the old text is there. */
function declarationsAround({ tree, structure }: Parsed, offset: number): Map<NodeId, string> {
  const node = tokenBefore(tree, offset);
  const elements = [...structure.residue.map((tag) => tag.node), node, ...ancestorsOf(tree, node)];
  const declaring = elements.filter((element) => element !== NONE && tree.has(element, Flag.Declares));
  return new Map(declaring.map((element) => [element, declarationsOf(tree, element)]));
}

/** What these elements declare for the nodes outside `[from, to)`, in a form that the splice does not change. */
function scopeSignature(tree: Tree, nodes: NodeId[], from: NodeId, to: NodeId, read: (node: NodeId) => string): string {
  const place = (node: NodeId): string => (node < from ? `${node}` : `+${Math.max(node - to, 0)}`);
  return [...new Set(nodes)]
    .filter((node) => node !== NONE && tree.has(node, Flag.Declares) && place(node) !== place(tree.after(node)))
    .sort((a, b) => a - b)
    .map((node) => `${place(node)} ${place(tree.after(node))} ${read(node)}`)
    .join("\n");
}
