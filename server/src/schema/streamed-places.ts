/** Gives the problems of a streamed document their lines and paths, by reading it a second time. */
import type { Place, Problem } from "../syntax/problem";
import { LineIndex, type Position } from "../syntax/text/line-index";
import { TextBuffer } from "../syntax/text/text-buffer";
import { DOCUMENT, Kind, type NodeId } from "../syntax/tree/node";
import { ancestorsOf, nodeAt } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { readWindows, type Window, type WindowOptions } from "../syntax/windows";
import { NodePaths, subjectOf } from "../xpath/node-path";

/** Around a place, for a report to show. */
const CONTEXT_BYTES = 200;

/** Each place that had no file gets an excerpt of the document as its file. */
export function withExcerpts(
  problems: readonly Problem[],
  chunks: Iterator<Uint8Array>,
  options: WindowOptions,
): Problem[] {
  const places = problems.flatMap((problem): Place[] => [problem, ...(problem.related ?? [])]);
  const wanted = places.filter(({ file }) => !file).sort((a, b) => b.start - a.start);
  const found = new Map<Place, Place & { path: string }>();
  const trail = new Trail();
  let origin: Position = { line: 0, character: 0 };
  readWindows(chunks, options, (window) => {
    const { tree, span } = window;
    const lines = new LineIndex(
      { bytes: tree.text.bytes.subarray(span.start), length: tree.text.length - span.start },
      origin,
    );
    const shift = window.locate(span).start - span.start;
    trail.enter(window);
    while (wanted.length > 0 && (wanted[wanted.length - 1].start - shift < span.end || window.to === tree.count)) {
      const place = wanted.pop()!;
      const [start, end] = [place.start, place.end].map((offset) => Math.min(offset - shift, tree.text.length));
      const from = characterAt(tree, Math.max(start - CONTEXT_BYTES, span.start));
      const bytes = tree.text.content.subarray(from, characterAt(tree, end + CONTEXT_BYTES));
      const file = { uri: options.uri, text: new TextBuffer(bytes, lines.positionAt(from - span.start)) };
      found.set(place, {
        file,
        start: start - from,
        end: end - from,
        path: trail.pathOf(subjectOf(tree, nodeAt(tree, start))),
      });
    }
    origin = lines.positionAt(span.end - span.start);
    trail.leave(window);
    return wanted.length > 0 ? "go on" : "give up";
  });
  const placed = <T extends Place>(place: T): T => ({ ...place, ...found.get(place) });
  return problems.map((problem) => ({ ...placed(problem), related: problem.related?.map(placed) }));
}

function characterAt({ text }: Tree, offset: number): number {
  while ((text.bytes[offset] & 0xc0) === 0x80) offset++;
  return offset;
}

interface Open {
  readonly path: string;
  /** Its child elements so far, by the step that selects them. */
  readonly counts: Map<string, number>;
}

/** Paths across windows. The children of an element that a window cuts are counted here; the others are all in it. */
class Trail {
  /** The elements that are open between two windows, from the root down. */
  private open: Open[] = [];
  private paths!: NodePaths;
  private tree!: Tree;
  private cut = new Map<NodeId, Open>();
  private positions = new Map<NodeId, number>();

  enter({ tree, from, to }: Window): void {
    this.tree = tree;
    this.paths = new NodePaths(tree);
    this.positions = new Map();
    this.cut = new Map(
      ancestorsOf(tree, from)
        .reverse()
        .map((element, depth) => [element, this.open[depth]]),
    );
    for (const element of new Set([...this.cut.keys(), ...ancestorsOf(tree, to).reverse()])) {
      const open = this.cut.get(element) ?? { path: this.pathOf(element), counts: new Map<string, number>() };
      this.cut.set(element, open);
      for (const child of tree.children(element)) {
        if (child < from || child >= to || tree.kind(child) !== Kind.Element) continue;
        const step = this.paths.stepToName(child);
        const position = (open.counts.get(step) ?? 0) + 1;
        open.counts.set(step, position);
        this.positions.set(child, position);
      }
    }
  }

  leave({ tree, to }: Window): void {
    this.open = ancestorsOf(tree, to)
      .reverse()
      .map((element) => this.cut.get(element)!);
  }

  pathOf(node: NodeId): string {
    const { tree, paths } = this;
    let top = node;
    while (top > DOCUMENT && !this.cut.has(top) && !this.positions.has(top)) top = tree.parent(top);
    if (top === DOCUMENT) return paths.of(node);
    const path =
      this.cut.get(top)?.path ??
      `${this.cut.get(tree.parent(top))!.path}/${paths.stepToName(top)}[${this.positions.get(top)}]`;
    return path + paths.of(node).slice(paths.of(top).length);
  }
}
