/** What the tests in api/ import. They run in VS Code's extension host, on a workspace that starts empty. */
import assert from "node:assert/strict";
import { appendFileSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { eventually } from "./eventually";
import { type Content, writeFileIn } from "./files";
import { runInTurn, type Test } from "./tally";

export { eventually };

const tests: Test[] = [];

/** Each test starts with no editor open. Files and settings stay, so give each test's files their own names. */
export function test(name: string, body: () => unknown): void {
  tests.push({ name, run: () => discardEditors().then(body) });
}

/** Writes a file into the workspace. */
export function createFile(name: string, content: Content): vscode.Uri {
  const [folder] = vscode.workspace.workspaceFolders ?? assert.fail("VS Code has no folder open.");
  return vscode.Uri.file(writeFileIn(folder.uri.fsPath, name, content));
}

/** Writes a file into the workspace and shows it. */
export async function openFile(name: string, content: Content): Promise<vscode.TextEditor> {
  return vscode.window.showTextDocument(createFile(name, content), { preview: false });
}

/** Sets user settings while `body` runs. */
export async function withSettings(values: Record<string, unknown>, body: () => Promise<void>): Promise<void> {
  const update = async (entries: [string, unknown][]): Promise<void> => {
    for (const [key, value] of entries) await vscode.workspace.getConfiguration().update(key, value, true);
  };
  await update(Object.entries(values));
  await body().finally(() => update(Object.keys(values).map((key) => [key, undefined])));
}

function discardEditors(): Promise<void> {
  return eventually(async () => {
    await vscode.commands.executeCommand("workbench.action.closeQuickOpen");
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    const open = vscode.window.tabGroups.all.flatMap((group) => group.tabs.map((tab) => tab.label));
    assert.deepEqual(open, [], `Editors stay open: ${open.join(", ")}`);
  });
}

export interface ApiRun {
  /** Only the tests whose names hold this run. */
  readonly name: string;
  readonly logFile: string;
  readonly tallyFile: string;
}

/** The entry that VS Code calls. It reports through files, as the console is full of the workbench's own messages. */
export async function runRegistered({ name, logFile, tallyFile }: ApiRun): Promise<void> {
  const chosen = tests.filter((each) => each.name.includes(name));
  const tally = await runInTurn(chosen, (text) => appendFileSync(logFile, `${text}\n`));
  writeFileSync(tallyFile, JSON.stringify(tally));
}
