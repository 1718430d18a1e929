import { NO_NAME } from "../names";
import { DOCUMENT, Flag, Kind } from "../tree/node";
import type { Tree } from "../tree/tree";
import { textValue } from "../values";
import type { Scanner } from "./scanner";

/** A reference to an entity that holds more than text. */
export interface MarkupReference {
  readonly start: number;
  readonly end: number;
  readonly markup: Tree;
}

/**
 * Adds the run just scanned, whose text the entities' markup cuts into pieces. One `EmptyText` node stands for its
 * source, and derived nodes for all that it means.
 */
export function addExpandedRun(scanner: Scanner, references: readonly MarkupReference[]): void {
  const { builder, tree } = scanner;
  scanner.addToken(Kind.EmptyText, Flag.Escaped);
  let text = "";
  let textStart = 0;
  const addText = (more: string, start: number): void => {
    if (text === "") textStart = start;
    text += more;
  };
  const addSource = (start: number, end: number): void =>
    addText(textValue(tree.text.slice(start, end), tree.dialect, true), start);
  const endText = (): void => {
    if (text !== "") builder.add(Kind.Text, Flag.Derived, NO_NAME, textStart, tree.derived.add(text), builder.parent);
    text = "";
  };

  let done = scanner.token;
  for (const { start, end, markup } of references) {
    addSource(done, start);
    done = end;
    for (let child = DOCUMENT + 1; child < markup.count; child = markup.after(child)) {
      const kind = markup.kind(child);
      if (kind === Kind.Text) addText(markup.value(child), start);
      else if (kind !== Kind.EmptyText) {
        endText();
        copySubtree(scanner, markup, child, start);
      }
    }
  }
  addSource(done, scanner.at);
  endText();
}

function copySubtree({ builder, tree }: Scanner, markup: Tree, root: number, start: number): void {
  const offset = builder.nodes.count - root;
  for (let node = root; node < markup.after(root); node++) {
    const kind = markup.kind(node);
    const value = kind === Kind.Element ? 0 : tree.derived.add(markup.value(node));
    const parent = node === root ? builder.parent : markup.parent(node) + offset;
    const copy = builder.add(kind, markup.flags[node] | Flag.Derived, markup.nameIds[node], start, value, parent);
    builder.nodes.sizes[copy] = markup.sizes[node];
  }
}
