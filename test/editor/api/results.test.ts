import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import { RUNAWAY_QUERY } from "../../lsp/schemas";
import { createFile, eventually, test, withSettings } from "../harness/api";
import { accepting, run } from "./editors";

async function copied(format: string) {
  await run("xylem.results.copy", format);
  return vscode.env.clipboard.readText();
}

test("Copy Results and Export Results give the same JSON and XML", async () => {
  createFile("export/a.xml", '<r><i n="1">é &amp; "b"</i></r>');
  await run("xylem.searchWorkspace", { expression: "//i", include: "export/a.xml" });
  assert.deepEqual(Object.values(JSON.parse(await copied("json"))[0]), ["1", 'é & "b"']);
  assert.match(await copied("xml"), />é &amp; "b"</);
  for (const format of ["json", "xml"]) {
    await accepting("xylem.results.export", format);
    const { fsPath } = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, `results.${format}`);
    assert.equal(readFileSync(fsPath, "utf8"), await copied(format));
  }
});

test("a runaway query is stopped at the time limit, and the next file is searched", async () => {
  createFile("runaway/a.xml", "<slow/>");
  createFile("runaway/b.xml", "<quick/>");
  await withSettings({ "xylem.query.timeLimitSeconds": 1 }, async () => {
    await run("xylem.searchWorkspace", {
      expression: `if (/slow) then ${RUNAWAY_QUERY} else name(*)`,
      include: "runaway/*",
    });
    assert.equal(await copied("csv"), "value\nquick\n");
  });
});

test("cancelling Search Workspace ends its query, and searches no further", async () => {
  createFile("cancel/a.xml", "<first/>");
  createFile("cancel/b.xml", "<slow/>");
  createFile("cancel/c.xml", "<last/>");
  await withSettings({ "xylem.query.timeLimitSeconds": 0 }, async () => {
    const search = run("xylem.searchWorkspace", {
      expression: `if (/slow) then ${RUNAWAY_QUERY} else name(*)`,
      include: "cancel/*",
    });
    let hasEnded = false;
    void search.then(() => (hasEnded = true));
    await eventually(async () => {
      // The progress notification's one button is Cancel.
      await run("notification.acceptPrimaryAction");
      assert.ok(hasEnded);
    });
    assert.doesNotMatch(await copied("csv"), /last/);
    await run("xylem.searchWorkspace", { expression: "name(*)", include: "cancel/c.xml" });
    assert.equal(await copied("csv"), "value\nlast\n");
  });
});
