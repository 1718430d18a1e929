import { parse } from "../../server/src/syntax/document";
import type { Span } from "../../server/src/syntax/text/text-buffer";

/** Parses a text in which each `$0` marks a cursor. */
export function withCursors(marked: string) {
  const parts = marked.split("$0");
  const offsets = parts.slice(1).map((_, index) => Buffer.byteLength(parts.slice(0, index + 1).join("")));
  const { tree } = parse(parts.join(""));
  return { tree, offsets, offset: offsets[0], textOf: ({ start, end }: Span) => tree.text.slice(start, end) };
}
