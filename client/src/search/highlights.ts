import {
  type Disposable,
  OverviewRulerLane,
  type Range,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  window,
} from "vscode";
import type { QueryItem } from "../../../server/src/lsp/protocol";
import { toRange } from "../documents";

/** Marks matches in an editor while the search box is open, in the colours of VS Code's own Find. */
export class Highlights implements Disposable {
  private readonly all;
  private readonly focused = window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("editor.findMatchBackground"),
  });
  private readonly firstVisible: Range | undefined;

  constructor(
    private readonly editor: TextEditor,
    struckOut: boolean,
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
    this.editor.setDecorations(this.all, outermost);
  }

  focus(item: QueryItem | undefined): void {
    const ranges = rangesOf(item ? [item] : []);
    this.editor.setDecorations(this.focused, ranges);
    if (ranges.length === 0) return;
    // The box covers the top of the editor, so a match that is in view may still be hidden.
    this.editor.revealRange(ranges[0].with({ end: ranges[0].start }), TextEditorRevealType.InCenter);
  }

  scrollBack(): void {
    if (this.firstVisible) this.editor.revealRange(this.firstVisible, TextEditorRevealType.InCenter);
  }

  dispose(): void {
    this.all.dispose();
    this.focused.dispose();
  }
}

export function rangesOf(items: readonly QueryItem[]): Range[] {
  return items.flatMap(({ range }) => (range ? toRange(range) : []));
}
