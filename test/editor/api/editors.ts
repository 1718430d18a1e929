/** What the tests of editing share. */
import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually, openFile } from "../harness/api";

export const run = vscode.commands.executeCommand;

/** The position of the first `part`, or of the `$0` in it. */
export function positionOf(document: vscode.TextDocument, part: string) {
  const found = document.getText().indexOf(part.replace("$0", ""));
  assert.ok(found >= 0, `The document holds no ${part}`);
  return document.positionAt(found + Math.max(part.indexOf("$0"), 0));
}

export function putCursors(editor: vscode.TextEditor, ...parts: string[]) {
  const positions = parts.map((part) => positionOf(editor.document, part));
  editor.selections = positions.map((position) => new vscode.Selection(position, position));
}

/** Opens a file, and waits until the server's providers are registered. */
export async function openServed(name: string, content: string | Uint8Array) {
  const editor = await openFile(name, content);
  await eventually(async () => assert.ok(await run("vscode.executeDocumentSymbolProvider", editor.document.uri)));
  editor.options = { tabSize: 2, indentSize: 2, insertSpaces: true };
  return editor;
}

/** VS Code may report that it has focused an editor before it has, and a command then goes nowhere. */
export function runOnce({ document }: vscode.TextEditor, command: string, ...args: unknown[]) {
  const { version } = document;
  return eventually(async () => {
    if (document.version === version)
      await run("workbench.action.focusActiveEditorGroup").then(() => run(command, ...args));
    assert.notEqual(document.version, version, `${command} changes nothing.`);
  });
}

export async function undoOnce(editor: vscode.TextEditor, expected: string) {
  await runOnce(editor, "undo");
  await expectText(editor, expected);
}

export function expectText({ document }: { document: vscode.TextDocument }, expected: string) {
  return eventually(() => assert.equal(document.getText(), expected));
}

export function expectCodes(uri: vscode.Uri, ...codes: string[]) {
  const actual = () => vscode.languages.getDiagnostics(uri).map(({ code }) => code);
  return eventually(() => assert.deepEqual(actual(), codes));
}

/** Runs a command, and takes the default of each quick pick or dialog that it opens. */
export async function accepting(command: string, ...args: unknown[]) {
  let hasEnded = false;
  const done = Promise.resolve(run(command, ...args)).finally(() => (hasEnded = true));
  await eventually(async () => {
    if (!hasEnded) await run("workbench.action.acceptSelectedQuickOpenItem");
    assert.ok(hasEnded, `${command} does not end.`);
  });
  await done;
}
