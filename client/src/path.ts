import { type Disposable, env, StatusBarAlignment, type TextEditor, window, workspace } from "vscode";
import { command } from "./command";
import { fromPosition, identify, isXml } from "./documents";
import { LatestRun } from "./latest-run";
import { showStatus, withoutIcons } from "./messages";
import type { Server } from "./server";

const LONGEST_LABEL = 60;
/** A held arrow key should not cost a request for each step. */
const PAUSE_MILLISECONDS = 60;

/** Copy XPath, and the status bar item that shows what it would copy. */
export function registerPath(server: Server): Disposable[] {
  const item = window.createStatusBarItem("xylem.path", StatusBarAlignment.Left);
  item.name = "XPath at the Cursor";
  item.command = "xylem.copyXPath";
  const latest = new LatestRun();

  const update = (): void =>
    latest.schedule(PAUSE_MILLISECONDS, async (token) => {
      const editor = window.activeTextEditor;
      const wanted = editor && isXml(editor.document) && showsPath(editor);
      const path = wanted ? await pathAt(server, editor, 0).catch(() => null) : null;
      if (token.isCancellationRequested) return;
      if (path === null) return item.hide();
      item.text = `$(list-tree) ${withoutIcons(path.length > LONGEST_LABEL ? `…${path.slice(-LONGEST_LABEL)}` : path)}`;
      item.tooltip = `Copy ${withoutIcons(path)}`;
      item.show();
    });
  update();

  return [
    item,
    latest,
    command("xylem.copyXPath", () => copyPaths(server)),
    window.onDidChangeActiveTextEditor(update),
    window.onDidChangeTextEditorSelection(update),
    workspace.onDidOpenTextDocument(update),
    workspace.onDidChangeTextDocument(({ document }) => document === window.activeTextEditor?.document && update()),
    workspace.onDidChangeConfiguration(update),
  ];
}

function showsPath({ document }: TextEditor): boolean {
  return workspace.getConfiguration("xylem", document).get("statusBar.showPath", true);
}

function pathAt(server: Server, { document, selections }: TextEditor, cursor: number): Promise<string | null> {
  const position = fromPosition(selections[cursor].start);
  return server.request("xylem/path", { textDocument: identify(document.uri), position });
}

async function copyPaths(server: Server): Promise<void> {
  const editor = await server.activeMarkupEditor();
  const found = await Promise.all(editor.selections.map((_, cursor) => pathAt(server, editor, cursor)));
  const paths = [...new Set(found.filter((path) => path !== null))];
  if (paths.length === 0)
    throw new Error("There is no node at the cursor. Put it on an element, an attribute or text.");
  await env.clipboard.writeText(paths.join("\n"));
  showStatus(paths.length === 1 ? "Copied the XPath." : `Copied ${paths.length} XPaths.`);
}
