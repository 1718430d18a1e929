/**
 * Most attributes, and most elements that are compared, have a value that stands in the text just as it is. Reading
 * that in place, with no string made, halves the time of a filter such as `[price > 400]`.
 */
import { EXACT_DIGITS } from "../../datatypes/values/decimal-scanner";
import { isQuote } from "../../syntax/text/characters";
import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

const NOT_PLAIN = Flag.Derived | Flag.Escaped | Flag.Broken;
const ZERO = 0x30;
const POINT = 0x2e;

/** The bytes that the last successful `locate` found. */
let start = 0;
let end = 0;

function locate(tree: Tree, node: NodeId): boolean {
  const { kinds } = tree;
  const holder = kinds[node] === Kind.Element && tree.sizes[node] === 2 ? node + 1 : node;
  const kind = kinds[holder];
  if ((tree.flags[holder] & NOT_PLAIN) !== 0) return false;
  start = tree.starts[holder];
  end = start + tree.lengths[holder];
  if (kind !== Kind.Attribute || holder !== node) return kind === Kind.Text;
  // A value that is not escaped cannot hold its own quote.
  const { bytes } = tree.text;
  const quote = bytes[--end];
  let opening = end - 1;
  while (opening > start && bytes[opening] !== quote) opening--;
  const isQuoted = opening > start && isQuote(quote);
  start = opening + 1;
  return isQuoted;
}

/** The string value. */
export function nodeText(tree: Tree, node: NodeId): string {
  return locate(tree, node) ? tree.text.slice(start, end) : tree.value(node);
}

/** Whether the string value is this UTF-8; undefined if it cannot be read in place. */
export function plainEquals(tree: Tree, node: NodeId, wanted: Uint8Array): boolean | undefined {
  if (!locate(tree, node)) return undefined;
  if (end - start !== wanted.length) return false;
  const { bytes } = tree.text;
  for (let index = 0; index < wanted.length; index++) if (bytes[start + index] !== wanted[index]) return false;
  return true;
}

/** The value as a double, if it is a few digits with perhaps a point; else NaN. */
export function plainNumber(tree: Tree, node: NodeId): number {
  if (!locate(tree, node) || end - start > EXACT_DIGITS) return NaN;
  const { bytes } = tree.text;
  let units = 0;
  // Zero before the point, and after it the power of ten to divide by. Both numbers stay exact.
  let scale = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      units = units * 10 + digit;
      scale *= 10;
    } else if (bytes[at] === POINT && scale === 0 && end - start > 1) {
      scale = 1;
    } else {
      return NaN;
    }
  }
  return start === end ? NaN : units / (scale || 1);
}
