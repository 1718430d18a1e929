import { DEEPEST_INDENT } from "../../format/lines";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { Kind, type NodeId } from "../../syntax/tree/node";
import type { EditContext } from "../context";
import { layoutLines } from "../indentation";

/** Counts the wrappers around each line, so that nested ones cost one walk together. */
export class Levels {
  /** By the offset of the first thing on a line, the outermost wrapping that moves that line. */
  private readonly nests = new Map<number, Nest>();

  constructor(private readonly context: EditContext) {}

  /** What the wrappings so far add to the line that a node starts. Offsets must not decrease. */
  indentAround(offset: number): string {
    const open = this.nests.get(offset)?.open ?? [];
    while (open.length > 0 && open.at(-1)! <= offset) open.pop();
    return this.indent(open.length);
  }

  add(siblings: readonly NodeId[], span: Span): void {
    const { tree, space } = this.context;
    let nest = this.nests.get(span.start);
    if (!nest) {
      const lines = siblings.flatMap((node) => {
        if (tree.kind(node) === Kind.Text) return [];
        const startsLine = tree.starts[node] > span.start && tree.text.blankLineStart(tree.starts[node]) >= 0;
        return [...(startsLine ? [tree.starts[node]] : []), ...layoutLines(tree, space, node)];
      });
      nest = { lines, spans: [], open: [] };
      for (const line of lines) this.nests.set(line, nest);
    }
    nest.spans.push(span);
    nest.open.push(span.end);
  }

  edits(): TextEdit[] {
    return [...new Set(this.nests.values())].flatMap(({ lines, spans }) => {
      const ends: number[] = [];
      let next = 0;
      return lines.map((line) => {
        for (; next < spans.length && spans[next].start < line; next++) {
          while (ends.length > 0 && ends.at(-1)! <= spans[next].start) ends.pop();
          ends.push(spans[next].end);
        }
        while (ends.at(-1)! <= line) ends.pop();
        return { start: line, end: line, text: this.indent(ends.length) };
      });
    });
  }

  private indent(level: number): string {
    return this.context.indentation.unit.repeat(Math.min(level, DEEPEST_INDENT));
  }
}

interface Nest {
  readonly lines: readonly number[];
  readonly spans: Span[];
  /** The ends of the spans around the latest one. */
  readonly open: number[];
}
