import { Kind } from "../syntax/tree/node";
import { handleOf } from "./handles";
import type { CommentNode, ProcessingInstructionNode, TextNode } from "./leaf-nodes";
import type { Cell } from "./model/cell";
import { Key } from "./model/sibling-index";
import type { NodeBase } from "./node-base";
import type { TagNode } from "./tag-node";

/** Lets a node through by returning something true. */
export type Filter<Node = NodeBase> = (node: Node) => unknown;

/** As the first filter, it narrows the type of the result and of the other filters' argument. */
export type Guard<Node extends NodeBase> = (node: NodeBase) => node is Node;

export function isTagNode(node: NodeBase): node is TagNode {
  return node.cell.kind === Kind.Element;
}

export function isTextNode(node: NodeBase): node is TextNode {
  return node.cell.kind === Kind.Text;
}

export function isCommentNode(node: NodeBase): node is CommentNode {
  return node.cell.kind === Kind.Comment;
}

export function isProcessingInstructionNode(node: NodeBase): node is ProcessingInstructionNode {
  return node.cell.kind === Kind.Instruction;
}

export function anyOf<Node = NodeBase>(...filters: Filter<Node>[]): Filter<Node> {
  return (node) => filters.some((filter) => filter(node));
}

/** Matches unless all the filters do. */
export function not<Node = NodeBase>(...filters: Filter<Node>[]): Filter<Node> {
  return (node) => !filters.every((filter) => filter(node));
}

const isTagOrText = anyOf(isTagNode, isTextNode);
let defaults: readonly Filter[] = [isTagOrText];

/**
 * Runs `job` with other default filters, which apply to every fetch, iteration and child index. Normally they hide
 * comments and processing instructions; `[]` shows all. They last until `job` returns or first awaits.
 */
export function alteredDefaultFilters<Result>(
  filters: readonly Filter[],
  job: () => Result,
  options: { readonly extend?: boolean } = {},
): Result {
  const outer = defaults;
  defaults = options.extend ? [...outer, ...filters] : [...filters];
  try {
    return job();
  } finally {
    defaults = outer;
  }
}

/** The filters that the index of siblings can answer, the narrowest first. */
const KEYS = new Map<Filter<never>, string>([
  [isTagNode, Key.Tag],
  [isTextNode, Key.Text],
  [isCommentNode, Key.Comment],
  [isProcessingInstructionNode, Key.Instruction],
  [isTagOrText, Key.TagOrText],
]);

/** @internal A key that every node has which passes these and the default filters. */
export function keyFor(filters: readonly Filter<never>[]): string {
  for (const [filter, key] of KEYS) if (filters.includes(filter) || defaults.includes(filter as Filter)) return key;
  return Key.Node;
}

/** @internal The key that says the same as the default filters, if there is one. */
export function defaultKey(): string | undefined {
  return defaults.length === 0 ? Key.Node : defaults.length === 1 ? KEYS.get(defaults[0]) : undefined;
}

/** @internal The default filters are those in force now, not when the result is read. */
export function filtered<Node>(cells: Iterable<Cell>, filters: readonly Filter<never>[]): IterableIterator<Node> {
  const all = [...defaults, ...filters] as Filter<Node>[];
  return (function* () {
    for (const cell of cells) {
      const node = handleOf<Node>(cell);
      if (all.every((filter) => filter(node))) yield node;
    }
  })();
}
