/** Decides which child of one element is which child of the other. */
import { DOCUMENT, Kind, type NodeId } from "../../syntax/tree/node";
import type { Fingerprints } from "./fingerprints";
import { type Pair, pairBest, pairCrossing, pairEqual, pairInTurn, pairUnique } from "./sequences";

export interface Alignment {
  /** From the left child to the right one. These pairs do not cross. */
  readonly partners: Map<NodeId, NodeId>;
  /** Equal elements in another place. */
  readonly moves: Map<NodeId, NodeId>;
}

/** Children of both sides that are not paired yet, and lie between the same pairs. */
type Gap = readonly [left: readonly NodeId[], right: readonly NodeId[]];

/** Up to this many combinations, each is scored. */
const MOST_SCORED = 2500;
/** Likeness is judged by so many of an element's attributes and children. */
const MOST_FEATURES = 32;
/** Elements with different names are one renamed element if they share this much. */
const RENAMED_LIKENESS = 0.75;

/** Equal subtrees are paired first, then moved ones, then what is left by likeness. */
export function align(a: Fingerprints, b: Fingerprints, children: Gap): Alignment {
  const partners = new Map<NodeId, NodeId>();
  const narrow = (gaps: readonly Gap[], pair: (gap: Gap) => readonly Pair[]): Gap[] =>
    gaps.flatMap((gap) => (gap[0].length === 0 || gap[1].length === 0 ? [gap] : split(gap, pair(gap), partners)));
  const keys = ([left, right]: Gap, key: "of" | "label"): [number[], number[]] => [
    left.map((node) => a[key](node)),
    right.map((node) => b[key](node)),
  ];
  const isSmall = ([left, right]: Gap): boolean => left.length * right.length <= MOST_SCORED;

  let gaps = narrow([children], (gap) => pairEnds(...keys(gap, "of")));
  gaps = narrow(gaps, (gap) => {
    const [left, right] = keys(gap, "of");
    return (
      pairShared(left, right) ??
      pairUnique(
        left.map((key) => [key]),
        right.map((key) => [key]),
      )
    );
  });
  gaps = narrow(gaps, (gap) => pairShared(...keys(gap, "of")) ?? []);

  const moves = findMoves(a, b, gaps);
  const targets = new Set(moves.values());
  gaps = gaps.map(([left, right]) => [
    left.filter((node) => !moves.has(node)),
    right.filter((node) => !targets.has(node)),
  ]);

  gaps = narrow(gaps, (gap) => {
    if (isSmall(gap)) return [];
    return pairUnique(
      gap[0].map((node) => namedFeatures(a, node)),
      gap[1].map((node) => namedFeatures(b, node)),
    );
  });
  narrow(gaps, (gap) =>
    isSmall(gap) ? pairAlike(a, b, gap) : (pairShared(...keys(gap, "label")) ?? pairInTurn(...keys(gap, "label"))),
  );
  return { partners, moves };
}

function split([left, right]: Gap, pairs: readonly Pair[], partners: Map<NodeId, NodeId>): Gap[] {
  const gaps: Gap[] = [];
  let [fromLeft, fromRight] = [0, 0];
  for (const [inLeft, inRight] of [...pairs, [left.length, right.length]]) {
    if (inLeft > fromLeft || inRight > fromRight)
      gaps.push([left.slice(fromLeft, inLeft), right.slice(fromRight, inRight)]);
    if (inLeft < left.length) partners.set(left[inLeft], right[inRight]);
    [fromLeft, fromRight] = [inLeft + 1, inRight + 1];
  }
  return gaps;
}

function pairEnds(left: readonly number[], right: readonly number[]): Pair[] {
  const most = Math.min(left.length, right.length);
  const pairs: Pair[] = [];
  while (pairs.length < most && left[pairs.length] === right[pairs.length]) pairs.push([pairs.length, pairs.length]);
  let tail = 0;
  while (pairs.length + tail < most && left.at(-1 - tail) === right.at(-1 - tail)) tail++;
  for (; tail > 0; tail--) pairs.push([left.length - tail, right.length - tail]);
  return pairs;
}

/** Keys that only one side has cannot be paired, and are kept out of the search. */
function pairShared(left: readonly number[], right: readonly number[]): Pair[] | undefined {
  const shared = (keys: readonly number[], others: ReadonlySet<number>): number[] =>
    [...keys.keys()].filter((index) => others.has(keys[index]));
  const inLeft = shared(left, new Set(right));
  if (inLeft.length === 0) return [];
  const inRight = shared(right, new Set(left));
  const pairs = pairEqual(
    inLeft.map((index) => left[index]),
    inRight.map((index) => right[index]),
  );
  return pairs?.map(([first, second]) => [inLeft[first], inRight[second]]);
}

function findMoves(a: Fingerprints, b: Fingerprints, gaps: readonly Gap[]): Map<NodeId, NodeId> {
  const [left, right] = [a, b].map(({ tree }, side) =>
    gaps.flatMap((gap) => gap[side]).filter((node) => tree.kind(node) !== Kind.Text),
  );
  const pairs = pairCrossing(
    left.map((node) => a.of(node)),
    right.map((node) => b.of(node)),
  );
  return new Map(pairs.map(([first, second]) => [left[first], right[second]]));
}

function pairAlike(a: Fingerprints, b: Fingerprints, [left, right]: Gap): Pair[] {
  if (left.length === 1 && right.length === 1 && a.label(left[0]) === b.label(right[0])) return [[0, 0]];
  const leftFeatures = left.map((node) => features(a, node));
  const rightFeatures = right.map((node) => new Set(features(b, node)));
  return pairBest(left.length, right.length, (first, second) => {
    const [own, other] = [new Set(leftFeatures[first]), rightFeatures[second]];
    const likeness = (2 * [...own].filter((feature) => other.has(feature)).length) / (own.size + other.size || 1);
    const areElements = a.tree.kind(left[first]) === Kind.Element && b.tree.kind(right[second]) === Kind.Element;
    if (areElements && a.tree.parent(left[first]) === DOCUMENT) return left.length;
    if (a.label(left[first]) === b.label(right[second])) return 0.25 + likeness;
    return areElements && likeness >= RENAMED_LIKENESS ? likeness / 2 : 0;
  });
}

function features(side: Fingerprints, node: NodeId): number[] {
  return [...side.tree.attributes(node), ...side.children(node)].slice(0, MOST_FEATURES).map((part) => side.of(part));
}

/** Features that only nodes of one name share. */
function namedFeatures(side: Fingerprints, node: NodeId): number[] {
  return features(side, node).map((feature) => feature - side.label(node));
}
