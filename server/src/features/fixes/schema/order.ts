/** Elements that are out of order. */
import { endWithRemark, move } from "../../../edit/insert";
import { checkWhole } from "../../../edit/targets";
import { type MatcherState, TextRule } from "../../../schema/grammar";
import { routeToChild } from "../../../schema/validation/search";
import type { TextEdit } from "../../../syntax/text/edits";
import type { Span } from "../../../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { nodeSpan } from "../../../syntax/tree/spans";
import { attempt, type Confidence, type Fix, replace, safeIf } from "../fix";
import type { Scene } from "../scene";
import type { Child, Position, Siblings } from "./model";
import { Trial } from "./trial";

const MOST_MOVES = 3;
const sorted = new WeakMap<Siblings, Fix[]>();

export function orderFixes(scene: Scene, position: Position): Fix[] {
  const { siblings } = position;
  if (siblings.parent === DOCUMENT) return [];
  if (!sorted.has(siblings)) sorted.set(siblings, sortChildren(scene, siblings));
  const sorting = sorted.get(siblings)!;
  return sorting.length > 0 || scene.isFixingAll ? sorting : singleMoves(scene, position);
}

function sortChildren(scene: Scene, siblings: Siblings): Fix[] {
  const order = onlyOrder(siblings);
  // Among text, an element's place is part of what is said.
  const isSafe = siblings.open.text < TextRule.Any && scene.document.isWellFormed;
  return order ? rearrange(scene, siblings.children, order, safeIf(isSafe)) : [];
}

/** The children in the order that the grammar wants, if it leaves no choice. Those of one name keep theirs. */
function onlyOrder({ children, open }: Siblings): Child[] | undefined {
  const groups = new Map<number, Child[]>();
  for (const child of children) {
    if (groups.has(child.symbol)) groups.get(child.symbol)!.push(child);
    else groups.set(child.symbol, [child]);
  }
  const canCome = (state: MatcherState, [{ symbol, name }]: Child[]): boolean => !!routeToChild(state, symbol, name);
  const placed: Child[][] = [];
  for (let state = open.content, rest = [...groups.values()]; rest.length > 0;) {
    const options = rest.flatMap((group) => {
      const next = after(state, group);
      return next && rest.every((other) => other === group || canCome(next, other)) ? [{ group, next }] : [];
    });
    if (options.length !== 1) return undefined;
    const [{ group, next }] = options;
    // In `(a, b?)*`, a `b` could follow any `a`.
    if (placed.some((earlier) => earlier.length > 1 && canCome(next, earlier))) return undefined;
    placed.push(group);
    rest = rest.filter((other) => other !== group);
    state = next;
  }
  return placed.flat();
}

function after(start: MatcherState, children: readonly Child[]): MatcherState | undefined {
  let state: MatcherState | undefined = start;
  for (let index = 0; state && index < children.length; index++) {
    state = state.child(children[index].symbol, children[index].name)?.next;
  }
  return state;
}

/** The element, or the one before it, goes elsewhere; or another one goes before it. */
function singleMoves(scene: Scene, position: Position): Fix[] {
  const trial = new Trial(position);
  const { children, index } = trial;
  const moves = children
    .flatMap((_, other) => [
      [index, other],
      [index - 1, other],
      [other, index],
    ])
    .filter(([from, to]) => from >= 0 && from !== to)
    .sort(([a, b], [c, d]) => Math.abs(a - b) - Math.abs(c - d))
    .map(([from, to]) => {
      const order = children.toSpliced(from, 1).toSpliced(to, 0, children[from]);
      return { from, order, shortfall: trial.shortfall(order) ?? Infinity };
    });
  const least = Math.min(...moves.map(({ shortfall }) => shortfall));
  const best = moves.filter(({ shortfall }) => shortfall === least && least < Infinity);
  const nearest = best.filter(({ from }, at) => best.findIndex((other) => other.from === from) === at);
  return nearest.slice(0, MOST_MOVES).flatMap(({ order }) => rearrange(scene, children, order, "possible"));
}

function rearrange(scene: Scene, children: readonly Child[], order: readonly Child[], confidence: Confidence): Fix[] {
  const { tree } = scene;
  const first = order.findIndex((child, index) => child !== children[index]);
  if (first < 0) return [];
  const last = order.findLastIndex((child, index) => child !== children[index]);
  const [old, wanted] = [children, order].map((each) => each.slice(first, last + 1));
  const goesUp = wanted.slice(1).every((child, index) => child === old[index]);
  const goesDown = old.slice(1).every((child, index) => child === wanted[index]);
  if (!goesUp && !goesDown) {
    const title = `Put the children of <${tree.name(tree.parent(old[0].node)).qualified}> in order`;
    return attempt(title, () => exchange(scene, old, wanted), confidence);
  }
  const [moved, where, target] = goesUp
    ? [wanted[0], "before" as const, old[0]]
    : [old[0], "after" as const, old.at(-1)!];
  const hasComments = [moved, target].some(({ node }) => {
    const { start, end } = withComments(scene, node);
    return end - start > tree.lengths[node];
  });
  return attempt(
    `Move <${moved.name.qualified}> ${where} <${target.name.qualified}>`,
    () => (hasComments ? exchange(scene, old, wanted) : move(scene.editing, moved.node, where, target.node)),
    confidence,
  );
}

/** The elements change places, and the white space between them stays. */
function exchange(scene: Scene, old: readonly Child[], wanted: readonly Child[]): TextEdit[] {
  for (const { node } of old) checkWhole(scene.tree, node, "moved");
  return old.flatMap(({ node }, index) =>
    wanted[index].node === node
      ? []
      : [replace(withComments(scene, node), scene.source(withComments(scene, wanted[index].node)))],
  );
}

/** An element with the comments that are about it: on the lines above it, and at the end of its own. */
function withComments(scene: Scene, element: NodeId): Span {
  const { tree } = scene;
  let { start } = nodeSpan(tree, element);
  for (let node = tree.previousSibling(element); node !== NONE; node = tree.previousSibling(node)) {
    if (tree.has(node, Flag.Blank)) continue;
    if (tree.kind(node) !== Kind.Comment || scene.indentAt(tree.starts[node]) === undefined) break;
    start = tree.starts[node];
  }
  return { start, end: endWithRemark(tree, element) };
}
