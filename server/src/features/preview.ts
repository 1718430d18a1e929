import { Flag, Kind } from "../syntax/tree/node";
import type { QueryItem } from "../xpath/query/query";

const LONGEST_LINE = 120;
/** Enough source to fill a line, even if most of it is indentation. */
const SOURCE_BYTES = 8 * LONGEST_LINE;

/** An item as one short line. It costs the same for the root of a huge document as for a leaf. */
export function preview(item: QueryItem): string {
  const { tree, node } = item;
  if (!tree || node === undefined || tree.kind(node) === Kind.Text) return oneLine(item.value);
  if (tree.kind(node) === Kind.Attribute) return oneLine(`${tree.name(node).qualified}="${item.value}"`);
  if (tree.has(node, Flag.Derived)) return oneLine(item.xml);
  const { start, end } = item.span!;
  let cut = Math.min(end, start + SOURCE_BYTES);
  while ((tree.text.bytes[cut] & 0xc0) === 0x80) cut++;
  return oneLine(tree.text.slice(start, cut).replace(/>\s*[\r\n]\s*</g, "><") + (cut < end ? "…" : ""));
}

export function oneLine(text: string, longest = LONGEST_LINE): string {
  const trimmed = text.trim();
  const line = trimmed.slice(0, 16 * longest).replace(/\s+/g, " ");
  if (line.length <= longest && trimmed.length <= 16 * longest) return line;
  return `${line.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
