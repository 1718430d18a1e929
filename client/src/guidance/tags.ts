import { setImmediate } from "node:timers/promises";
import {
  type Disposable,
  type Position,
  Range,
  Selection,
  SnippetString,
  SnippetTextEdit,
  type TextDocumentChangeEvent,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import type { Closing } from "../../../server/src/lsp/protocol";
import { command } from "../command";
import { activeXmlEditor, fromPosition, identify, isXml, toRange } from "../documents";
import { showStatus } from "../messages";
import type { Server } from "../server";

/** End tags that close themselves, and the jump between the two tags. */
export function registerTags(server: Server): Disposable[] {
  return [
    // A keystroke must not raise a pop-up, whatever state the server is in.
    workspace.onDidChangeTextDocument((change) => closeTags(server, change).catch(() => undefined)),
    command("xylem.goToMatchingTag", () => goToMatchingTag(server)),
  ];
}

async function closeTags(server: Server, change: TextDocumentChangeEvent): Promise<void> {
  const { document } = change;
  const editor = window.activeTextEditor;
  const cursors = editor?.document === document && isXml(document) ? cursorsAfterTyping(change) : [];
  if (cursors.length === 0) return;
  const { version } = document;
  const positions = cursors.map(fromPosition);
  // The language client hears of the change after this listener does, and must pass it on first.
  await setImmediate();
  const answer = await server.request("xylem/closeTags", { textDocument: identify(document.uri), positions });
  if (answer?.version !== version || document.version !== version) return;
  // Another extension's edit, or a Replace All, leaves the cursors elsewhere.
  if (!cursors.every((cursor) => editor!.selections.some(({ active }) => active.isEqual(cursor)))) return;
  const edit = new WorkspaceEdit();
  edit.set(
    document.uri,
    cursors.map((cursor, index) => new SnippetTextEdit(new Range(cursor, cursor), snippetOf(answer.closings[index]))),
  );
  await workspace.applyEdit(edit);
}

/** Where the cursors are, if the change is a typed `>` or `/` at each. Undo and redo have a `reason`. */
function cursorsAfterTyping({ document, contentChanges, reason }: TextDocumentChangeEvent): Position[] {
  if (reason !== undefined || !contentChanges.every(({ text }) => text === ">" || text === "/")) return [];
  let shift = 0;
  return contentChanges
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset)
    .map(({ rangeOffset, rangeLength, text }) => {
      const end = rangeOffset + shift + text.length;
      shift += text.length - rangeLength;
      return document.positionAt(end);
    });
}

function snippetOf(closing: Closing | null): SnippetString {
  const snippet = new SnippetString();
  if (closing?.cursor === "before") return snippet.appendTabstop(0).appendText(closing.text);
  return snippet.appendText(closing?.text ?? "").appendTabstop(0);
}

async function goToMatchingTag(server: Server): Promise<void> {
  const editor = await activeXmlEditor();
  const { document, selections } = editor;
  const positions = selections.map(({ active }) => fromPosition(active));
  const names = await server.request("xylem/matchingTags", { textDocument: identify(document.uri), positions });
  if (!names.some(Boolean)) return showStatus("There is no matching tag here.", "info");
  editor.selections = names.map((name, index) =>
    name ? new Selection(toRange(name).start, toRange(name).start) : selections[index],
  );
  editor.revealRange(editor.selection);
}
