import type { TextEdit } from "../../syntax/text/edits";
import { DOCUMENT, isInTag, Kind, type NodeId } from "../../syntax/tree/node";
import { CODEPOINT } from "../../xpath/model/collation";
import type { EditContext } from "../context";
import { checkKind, isDefault } from "../targets";
import { type Match, textOf } from "./match";
import { reorder } from "./reorder";

type Part = string | number | bigint;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Orders the matches that are siblings, in the places that they have. Each piece of a match's value is one part of
 * its key. Equal keys keep their order, and a missing key is the least.
 */
export function sort(context: EditContext, matches: readonly Match[], isDescending: boolean): TextEdit[] {
  const moves = new Map<NodeId, NodeId>();
  for (const group of siblingGroups(context, matches)) {
    const keys = keysOf(group);
    const order = group.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]) * (isDescending ? -1 : 1));
    order.forEach((source, place) => moves.set(group[place].node, group[source].node));
  }
  return reorder(context, moves);
}

function siblingGroups({ tree }: EditContext, matches: readonly Match[]): Iterable<Match[]> {
  const groups = new Map<number, Match[]>();
  for (const match of matches) {
    const { node } = match;
    checkKind(tree, node, "sorted", (kind) => kind !== Kind.Text && kind !== Kind.Document);
    // The root cannot pass the DOCTYPE, and a default has no place to move from.
    if (tree.parent(node) === DOCUMENT || isDefault(tree, node)) continue;
    const key = isInTag(tree.kind(node)) ? -tree.parent(node) : tree.parent(node);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(match);
  }
  return groups.values();
}

/** A part is a number where it is one, or empty, for all the siblings. */
function keysOf(group: readonly Match[]): Part[][] {
  const keys = group.map(({ values }) => values[0].map((piece) => textOf([piece]).trim()));
  const isText = new Set<number>();
  for (const key of keys) key.forEach((part, index) => part === "" || NUMBER.test(part) || isText.add(index));
  return keys.map((key) => key.map((part, index) => (isText.has(index) ? part : asNumber(part))));
}

/** Whole numbers too long for a double, such as identifiers, stay exact. */
function asNumber(part: string): number | bigint {
  return part === "" ? -Infinity : /^-?\d{16,}$/.test(part) ? BigInt(part) : Number(part);
}

function compare(a: readonly Part[], b: readonly Part[]): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const [left, right] = [a[index], b[index]];
    if (typeof left === "string" && typeof right === "string") {
      if (left !== right) return CODEPOINT.compare(left, right);
    } else if (left < right || left > right) return left < right ? -1 : 1;
  }
  return a.length - b.length;
}
