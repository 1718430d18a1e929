import { type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { type Range, XPathError } from "../errors";
import type { Context } from "../model/context";
import { concatMap } from "../model/items";
import { inDocumentOrder, NamespaceItem, NodeItem } from "../model/node";
import { at, type Code, many, type Reader } from "./code";
import type { Step } from "./step";

/** A search for a few nodes lets each step find this many at first, and `GROWTH` times more in each further round. */
const FIRST_BUDGET = 16;
const GROWTH = 32;

const NO_NODES: readonly NodeItem[] = [];

/** Consecutive axis steps. Between them, nodes are plain integers. `origins` are in document order. */
export function compileRoute(range: Range, origins: Reader<readonly NodeItem[]>, steps: readonly Step[]): Code {
  const hasNamespaceAxis = steps.some(({ axis }) => axis === "namespace");

  /** Calls `fast` if the origins are nodes of one tree, as they nearly always are. */
  function route<Result>(
    fast: (context: Context, tree: Tree, nodes: readonly NodeId[]) => Result,
    slow: (nodes: readonly NodeItem[]) => Result,
  ): Reader<Result> {
    return at(range, (context) => {
      const from = origins(context);
      const ids = hasNamespaceAxis ? undefined : idsInOneTree(from);
      if (!ids) return slow(followItems(context, steps, from));
      return leadsNowhere(steps, from[0].tree) ? slow(NO_NODES) : fast(context, from[0].tree, ids);
    });
  }

  const all = route<readonly NodeItem[]>(
    (context, tree, nodes) => itemsOf(tree, follow(context, steps, tree, nodes)),
    (nodes) => nodes,
  );
  const exists = route(
    (context, tree, nodes) => reachesAny(context, steps, tree, nodes),
    (nodes) => nodes.length > 0,
  );
  const count = route(
    (context, tree, nodes) => follow(context, steps, tree, nodes).length,
    (nodes) => nodes.length,
  );
  const slice: Code["slice"] = (outer, start, end) =>
    route<readonly NodeItem[]>(
      (context, tree, nodes) => itemsOf(tree, followUntil(context, steps, tree, nodes, end, true).slice(start, end)),
      (nodes) => nodes.slice(start, end),
    )(outer);
  return { ...many(range, all, { test: exists, exists, count, slice }), all };
}

/** Most of a schema's rules ask for names that the document does not have at all. */
function leadsNowhere(steps: readonly Step[], { names }: Tree): boolean {
  for (let index = steps.length - 1; index >= 0; index--) if (steps[index].nameTest.isAbsentFrom(names)) return true;
  return false;
}

/** Each step looks ahead, but rule sets count on an error after the first hit staying unraised, as it does in Saxon. */
function reachesAny(context: Context, steps: readonly Step[], tree: Tree, origins: readonly NodeId[]): boolean {
  try {
    return followUntil(context, steps, tree, origins, 1, false).length > 0;
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return origins.some((origin) => reachesDepthFirst(context, steps, tree, origin));
  }
}

function reachesDepthFirst(context: Context, [step, ...rest]: readonly Step[], tree: Tree, origin: NodeId): boolean {
  if (!step) return true;
  const tried = new Set<NodeId>();
  for (let limit = 1; ; limit += limit < FIRST_BUDGET ? 1 : limit) {
    const { found } = step.apply(context, tree, [origin], limit);
    const isNew = (node: NodeId): boolean => tried.size < tried.add(node).size;
    if (found.some((node) => isNew(node) && reachesDepthFirst(context, rest, tree, node))) return true;
    if (found.length < limit) return false;
  }
}

function idsInOneTree(nodes: readonly NodeItem[]): NodeId[] | undefined {
  if (nodes.length === 1) return nodes[0] instanceof NamespaceItem ? undefined : [nodes[0].id];
  const isPlain = nodes.length > 0 && nodes.every((node) => node.tree === nodes[0].tree && node.rank === 0);
  return isPlain ? nodes.map(({ id }) => id) : undefined;
}

function itemsOf(tree: Tree, nodes: readonly NodeId[]): NodeItem[] {
  if (nodes.length === 1) return [new NodeItem(tree, nodes[0])];
  return nodes.map((node) => new NodeItem(tree, node));
}

function followItems(context: Context, steps: readonly Step[], origins: readonly NodeItem[]): readonly NodeItem[] {
  return steps.reduce(
    (nodes, step) => inDocumentOrder(concatMap(nodes, (node) => step.applyToItem(context, node))),
    origins,
  );
}

function follow(context: Context, steps: readonly Step[], tree: Tree, origins: readonly NodeId[]): readonly NodeId[] {
  let nodes = origins;
  for (let index = 0; index < steps.length && nodes.length > 0; index++) {
    nodes = steps[index].apply(context, tree, nodes, Infinity).found;
  }
  return nodes;
}

/** At least `wanted` nodes, if there are so many. With `inOrder` they are the first ones; without, any will do. */
function followUntil(
  context: Context,
  steps: readonly Step[],
  tree: Tree,
  origins: readonly NodeId[],
  wanted: number,
  inOrder: boolean,
): readonly NodeId[] {
  for (let growth = 1; ; growth *= GROWTH) {
    let nodes = origins;
    let horizon = Infinity;
    for (let index = 0; index < steps.length && nodes.length > 0; index++) {
      const step = steps[index];
      const budget = (index === steps.length - 1 ? Math.max(wanted, 1) : wanted + FIRST_BUDGET) * growth;
      const walk = step.apply(context, tree, nodes, step.isReverse && inOrder ? Infinity : budget);
      // A forward step from the nodes not yet seen can only lead past the horizon; a reverse step can lead anywhere.
      horizon = step.isReverse && horizon !== Infinity ? NONE : Math.min(horizon, walk.horizon);
      nodes = walk.found;
    }
    if (horizon === Infinity || (nodes.length >= wanted && (!inOrder || wanted === 0 || nodes[wanted - 1] <= horizon)))
      return nodes;
  }
}
