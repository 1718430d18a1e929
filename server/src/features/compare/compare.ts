/** Compares what two documents say, not how they are written. */
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { contentSpan, nameSpan, nodeSpan, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { NodePaths } from "../../xpath/node-path";
import { align } from "./align";
import { type Change, describeChange } from "./describe";
import { Fingerprints } from "./fingerprints";

/** Where a difference is in one file. In the file that lacks the node, an empty range where it would stand. */
export interface Side extends Span {
  /** Left out in the file that lacks the node. */
  readonly path?: string;
  /** Left out there too, and for an element. */
  readonly value?: string;
}

export interface Difference {
  readonly change: Change;
  /** In the first document, or in the second for what only that has. */
  readonly path: string;
  /** One line, without the path. */
  readonly message: string;
  readonly before: Side;
  readonly after: Side;
}

/** Two nodes to compare; or a difference, in which `NONE` is a missing node that would stand at `offset`. */
interface Step {
  readonly change?: Change;
  readonly left: NodeId;
  readonly right: NodeId;
  readonly offset?: number;
}

/**
 * The differences, in document order, found as they are asked for. Attribute order, prefixes, quoting, references,
 * CDATA, indentation and the prolog's declarations are none.
 */
export function* compareTrees(first: Tree, second: Tree): Generator<Difference> {
  const [a, b] = [new Fingerprints(first), new Fingerprints(second)];
  const [leftPaths, rightPaths] = [new NodePaths(first), new NodePaths(second)];
  const pending: Step[] = [{ left: DOCUMENT, right: DOCUMENT }];
  for (let step; (step = pending.pop());) {
    const { change, left, right, offset } = step;
    if (change) {
      const before = sideOf(first, leftPaths, left, change, offset);
      const after = sideOf(second, rightPaths, right, change, offset);
      const message = describeChange(change, { tree: first, node: left }, { tree: second, node: right });
      yield { change, path: before.path ?? after.path!, message, before, after };
    } else if (first.kind(left) > Kind.Element) {
      pending.push({ change: "changed", left, right });
    } else {
      const renamed: Step[] = a.label(left) === b.label(right) ? [] : [{ change: "renamed", left, right }];
      const steps = renamed.concat(attributeSteps(a, b, left, right), childSteps(a, b, left, right));
      for (const inner of steps.reverse()) pending.push(inner);
    }
  }
}

function attributeSteps(a: Fingerprints, b: Fingerprints, left: NodeId, right: NodeId): Step[] {
  const others = new Map(b.tree.attributes(right).map((node) => [b.label(node), node]));
  const steps = a.tree.attributes(left).flatMap((node): Step[] => {
    const other = others.get(a.label(node));
    others.delete(a.label(node));
    if (other === undefined)
      return [{ change: "removed", left: node, right: NONE, offset: nameSpan(b.tree, right).end }];
    // A value that is a name on one side only is taken as text on both.
    const isSameText = (): boolean =>
      a.tree.value(node) === b.tree.value(other) && (!a.nameInValue(node) || !b.nameInValue(other));
    return a.of(node) === b.of(other) || isSameText() ? [] : [{ change: "changed", left: node, right: other }];
  });
  const offset = nameSpan(a.tree, left).end;
  return steps.concat(Array.from(others.values(), (node) => ({ change: "added", left: NONE, right: node, offset })));
}

function childSteps(a: Fingerprints, b: Fingerprints, leftParent: NodeId, rightParent: NodeId): Step[] {
  const [lefts, rights] = [a.children(leftParent), b.children(rightParent)];
  const { partners, moves } = align(a, b, [lefts, rights]);
  const targets = new Set(moves.values());
  const steps: Step[] = [];
  let [inLeft, inRight] = [0, 0];
  const addUntil = (partner: NodeId | undefined): void => {
    for (; inRight < rights.length && rights[inRight] !== partner; inRight++) {
      if (targets.has(rights[inRight])) continue;
      steps.push({
        change: "added",
        left: NONE,
        right: rights[inRight],
        offset: placeOf(a.tree, leftParent, lefts, inLeft),
      });
    }
  };
  for (; inLeft < lefts.length; inLeft++) {
    const left = lefts[inLeft];
    const right = partners.get(left);
    if (right !== undefined) {
      addUntil(right);
      inRight++;
      if (a.of(left) !== b.of(right)) steps.push({ left, right });
    } else if (moves.has(left)) {
      steps.push({ change: "moved", left, right: moves.get(left)! });
    } else {
      steps.push({ change: "removed", left, right: NONE, offset: placeOf(b.tree, rightParent, rights, inRight) });
    }
  }
  addUntil(undefined);
  return steps;
}

function placeOf(tree: Tree, parent: NodeId, children: readonly NodeId[], index: number): number {
  if (index < children.length) return tree.starts[children[index]];
  return index > 0 ? nodeSpan(tree, children[index - 1]).end : contentSpan(tree, parent).start;
}

function sideOf(tree: Tree, paths: NodePaths, node: NodeId, change: Change, offset = 0): Side {
  if (node === NONE) return { start: offset, end: offset };
  const { start, end } = (change === "renamed" ? nameSpan : change === "changed" ? valueSpan : nodeSpan)(tree, node);
  return { start, end, path: paths.of(node), value: tree.kind(node) === Kind.Element ? undefined : tree.value(node) };
}
