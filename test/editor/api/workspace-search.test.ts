import assert from "node:assert/strict";
import * as vscode from "vscode";
import { createFile, eventually, openFile, test } from "../harness/api";

const run = vscode.commands.executeCommand;

async function resultsAs(format: string) {
  await vscode.env.clipboard.writeText("");
  await run("xylem.results.copy", format);
  return vscode.env.clipboard.readText();
}

test("Search Workspace covers every XML file, with unsaved text, and outlives a malformed one", async () => {
  createFile("fruit/a.xml", '<r><fruit n="1"/></r>');
  createFile("fruit/b #2.SVG", '<r xmlns="urn:b"><fruit n="2"/></r>');
  createFile("fruit/broken.xml", "<r><</r>");
  createFile("fruit/notes.txt", '<fruit n="not XML by its name"/>');
  createFile("fruit/node_modules/excluded.xml", '<fruit n="excluded"/>');
  const editor = await openFile("fruit/c.xml", "<r></r>");
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), '<fruit n="3"/>'));
  await run("xylem.searchWorkspace", { expression: "//fruit" });
  assert.equal(await resultsAs("csv"), "file,n\nfruit/a.xml,1\nfruit/b #2.SVG,2\nfruit/c.xml,3\n");
});

test("the results of a glob follow edits and the disk", async () => {
  createFile("glob/other.xml", "<r><nut>other</nut></r>");
  createFile("glob/one.data", "<r/>");
  const editor = await openFile("glob/two.data", "<r><nut>a</nut></r>");
  await vscode.languages.setTextDocumentLanguage(editor.document, "xml");
  await run("xylem.searchWorkspace", { expression: "r > nut", language: "css", include: "*.data" });
  assert.deepEqual(JSON.parse(await resultsAs("json")), [{ value: "a" }]);

  await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), "<nut>b</nut>"));
  assert.deepEqual(JSON.parse(await resultsAs("json")), [{ value: "b" }, { value: "a" }]);
  createFile("glob/one.data", "<r><nut>c</nut></r>");
  await eventually(async () => assert.match(await resultsAs("xml"), /one\.data<\/cell>\s*<cell name="value">c</));
});

test("a prefix that only some files declare finds their matches", async () => {
  createFile("prefix/with.xml", '<r xmlns:g="urn:g"><g:id>7</g:id></r>');
  createFile("prefix/without.xml", "<r><id>8</id></r>");
  await run("xylem.searchWorkspace", { expression: "//g:id", include: "prefix/*.xml" });
  assert.equal(await resultsAs("csv"), "value\n7\n");
});
