/** Runs inside VS Code: from an edit to its diagnostics, with the outline, the breadcrumbs and folding at work. */
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { createFile, eventually, openFile, test } from "../editor/harness/api";

const FOLDER = process.env.XYLEM_BENCH_FOLDER!;

function errorsBecome(uri: vscode.Uri, count: number): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.languages.onDidChangeDiagnostics(() => {
      if (vscode.languages.getDiagnostics(uri).length !== count) return;
      listener.dispose();
      resolve();
    });
  });
}

async function type(name: string): Promise<number[]> {
  const editor = await openFile(name, readFileSync(path.join(FOLDER, name)));
  const { document } = editor;
  const text = document.getText();
  const at = document.positionAt(text.indexOf("<quantity>", text.length / 2) + "<quantity>".length);
  editor.revealRange(new vscode.Range(at, at));
  await eventually(
    async () => (await vscode.commands.executeCommand("vscode.executeDocumentSymbolProvider", document.uri))[0].name,
  );
  await sleep(3000);
  const times = [];
  for (let key = 0; key < 60; key++) {
    const diagnosed = errorsBecome(document.uri, key % 2 ? 0 : 1);
    const start = performance.now();
    await editor.edit((edit) =>
      key % 2 ? edit.delete(new vscode.Range(at, at.translate(0, 1))) : edit.insert(at, "x"),
    );
    await diagnosed;
    times.push(performance.now() - start);
    // Words of six keys, with a pause in which the outline and folding are asked for.
    await sleep(key % 6 === 5 ? 1000 : 120);
  }
  return times;
}

test("types into a small and a large document", async () => {
  createFile("orders.xsd", readFileSync(path.join(FOLDER, "orders.xsd")));
  await vscode.commands.executeCommand("outline.focus");
  const times = [await type("orders-0.01.xml"), await type("orders-10.xml")];
  writeFileSync(path.join(FOLDER, "editor.json"), JSON.stringify(times));
});
