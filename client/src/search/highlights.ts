import {
  type Disposable,
  OverviewRulerLane,
  Range,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  window,
} from "vscode";
import type { QueryItem } from "../../../server/src/lsp/protocol";
import { toRange } from "../documents";

/** The lines at the top of an editor that a full search box hides. */
const COVERED_LINES = 16;

/** Marks matches in an editor while the search box is open, in the colours of VS Code's own Find. */
export class Highlights implements Disposable {
  private readonly all;
  private readonly focused = window.createTextEditorDecorationType({
    // That of Find's current match is made for a word: a whole element cannot be read on it.
    backgroundColor: new ThemeColor("editor.selectionBackground"),
  });
  private readonly firstVisible: Range | undefined;
  private outermost: Range[] = [];
  private current: Range | undefined;

  constructor(
    private readonly editor: TextEditor,
    private readonly struckOut: boolean,
  ) {
    this.firstVisible = editor.visibleRanges[0];
    this.all = window.createTextEditorDecorationType({
      backgroundColor: new ThemeColor(
        struckOut ? "diffEditor.removedTextBackground" : "editor.findMatchHighlightBackground",
      ),
      textDecoration: struckOut ? "line-through" : undefined,
      overviewRulerColor: new ThemeColor("editorOverviewRuler.findMatchForeground"),
      overviewRulerLane: OverviewRulerLane.Center,
    });
  }

  show(items: readonly QueryItem[]): void {
    // The colour is translucent: nested matches would pile up until the text is hidden.
    const outermost: Range[] = [];
    for (const range of rangesOf(items)) if (!outermost.at(-1)?.contains(range)) outermost.push(range);
    this.outermost = outermost;
    this.paint();
  }

  focus(item: QueryItem | undefined): void {
    this.current = rangesOf(item ? [item] : []).at(0);
    this.paint();
    if (!this.current) return;
    // In a low editor, the box reaches past the middle.
    const { start } = this.current;
    const half = this.editor.visibleRanges.reduce((sum, { start, end }) => sum + end.line - start.line, 0) >> 1;
    const middle = Math.max(start.line - Math.max(Math.min(COVERED_LINES - half, half - 3), 0), 0);
    this.editor.revealRange(new Range(middle, 0, middle, 0), TextEditorRevealType.InCenter);
    this.editor.revealRange(new Range(start, start));
  }

  scrollBack(): void {
    if (this.firstVisible) this.editor.revealRange(this.firstVisible, TextEditorRevealType.InCenter);
  }

  dispose(): void {
    this.all.dispose();
    this.focused.dispose();
  }

  /** The match in focus has its own colour alone: the two together are too dark to read through. */
  private paint(): void {
    const { current } = this;
    const around = (range: Range): Range[] =>
      current && !this.struckOut && range.contains(current)
        ? [range.with({ end: current.start }), range.with({ start: current.end })].filter((part) => !part.isEmpty)
        : [range];
    this.editor.setDecorations(this.all, this.outermost.flatMap(around));
    this.editor.setDecorations(this.focused, current ? [current] : []);
  }
}

export function rangesOf(items: readonly QueryItem[]): Range[] {
  return items.flatMap(({ range }) => (range ? toRange(range) : []));
}
