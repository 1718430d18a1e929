import assert from "node:assert/strict";
import * as vscode from "vscode";
import { DROP_NOTES, stylesheet } from "../../lsp/schemas";
import { createFile, eventually, openFile, test } from "../harness/api";
import { accepting, expectText, openServed, positionOf, putCursors, run, undoOnce } from "./editors";

const LIST = "<l>\n  <a>1</a>\n  <b>2</b>\n</l>";

test("a refactoring from the list, and edits at several cursors in one undo step", async () => {
  const editor = await openServed("restructure/cursor.xml", LIST);
  putCursors(editor, "<$0a");
  await run("workbench.action.focusActiveEditorGroup");
  await run("editor.action.refactor", { kind: "refactor.rewrite.duplicate", apply: "first" });
  await expectText(editor, LIST.replace("  <a>1</a>\n", "$&$&"));
  await undoOnce(editor, LIST);
  putCursors(editor, "<$0a", "<$0b");
  await run("xylem.refactor", { operation: "set-attribute", values: ["n", ". * 2"], computed: true });
  assert.equal(editor.document.getText(), '<l>\n  <a n="2">1</a>\n  <b n="4">2</b>\n</l>');
  await undoOnce(editor, LIST);
});

test("the cursor stays with an element that is moved", async () => {
  const editor = await openServed("restructure/move.xml", "<l>\n  <a/>\n  <b/>\n  <c/>\n</l>");
  putCursors(editor, "<$0a");
  for (const [command, order] of [
    ["Down", "bac"],
    ["Down", "bca"],
    ["Up", "bac"],
  ]) {
    await run(`xylem.move${command}`);
    assert.equal(editor.document.getText().replace(/[^abc]/g, ""), order);
    await eventually(() => assert.deepEqual(editor.selection.active, positionOf(editor.document, "<$0a")));
  }
});

test("Edit Matches and Unwrap Matches apply after their preview", async () => {
  const editor = await openServed("restructure/matches.xml", LIST);
  await accepting("xylem.editMatches", { expression: "/l/*", operation: "append", values: ["<i/>"], xml: true });
  assert.equal(editor.document.getText(), "<l>\n  <a>1<i/></a>\n  <b>2<i/></b>\n</l>");
  await accepting("xylem.unwrapMatches", { expression: "//a" });
  assert.equal(editor.document.getText(), "<l>\n  1<i/>\n  <b>2<i/></b>\n</l>");
});

test("an edit of the workspace waits in the refactor preview, and spares what it cannot edit", async () => {
  const closed = createFile("everywhere/closed.data", "<r><old/></r>");
  const latin = createFile(
    "everywhere/latin.xml",
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><old>é</old>', "latin1"),
  );
  createFile("everywhere/malformed.xml", "<old>");
  const editor = await openServed("everywhere/open.xml", "<r></r>");
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), "<old>x</old>"));
  const textOf = async (uri: vscode.Uri) => (await vscode.workspace.openTextDocument(uri)).getText();
  const done = run("xylem.editWorkspace", {
    expression: "//old",
    include: "everywhere/*",
    operation: "rename",
    values: ["new"],
  });
  await eventually(() =>
    assert.ok(vscode.workspace.textDocuments.some(({ uri }) => uri.path.includes("2 matches in 2 files"))),
  );
  assert.equal(editor.document.getText(), "<r><old>x</old></r>");
  await eventually(async () => {
    await run("refactorPreview.apply");
    assert.equal(editor.document.getText(), "<r><new>x</new></r>");
  });
  await done;
  assert.equal(await textOf(closed), "<r><new/></r>");
  assert.match(await textOf(latin), /<old>/);
});

test("Compare Structurally shows both places of a difference", async () => {
  const other = createFile("compare/b.xml", "<l><a>1</a><b>3</b></l>");
  await openServed("compare/a.xml", LIST);
  await run("xylem.compare", { other: other.toString() });
  const selected = () => vscode.window.visibleTextEditors.map(({ document, selection }) => document.getText(selection));
  await eventually(() => assert.deepEqual(selected().sort(), ["2", "3"]));
  await run("xylem.differences.clear");
});

test("a stylesheet fills a new editor, or has its fault marked", async () => {
  const { document } = await openServed("xslt/a.xml", LIST);
  createFile("xslt/good.xsl", stylesheet('<xsl:value-of select="concat($who, //b)"/>', "text"));
  await run("xylem.transform", { transformation: "xslt/good.xsl", parameters: { who: "me" } });
  const result = vscode.window.activeTextEditor!.document;
  assert.deepEqual([result.isUntitled, result.languageId, result.getText()], [true, "plaintext", "me2"]);

  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
  const bad = createFile("xslt/bad.xsl", stylesheet('<xsl:call-template name="gone"/>'));
  await run("xylem.transform", { transformation: bad.toString(), parameters: {} });
  assert.deepEqual(
    vscode.languages.getDiagnostics(bad).map(({ range }) => range.start.line),
    [2],
  );
  await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.uri.path, bad.path));
});

test("a rule module is applied after its preview", async () => {
  const editor = await openServed("rules/a.xml", "<p>a<note/>b</p>");
  await accepting("xylem.transform", { transformation: createFile("rules/drop.mjs", DROP_NOTES).toString() });
  assert.equal(editor.document.getText(), "<p>ab</p>");
  await run("workbench.action.closePanel");
});

test("HTML is searched and edited, and gets no XML diagnostics", async () => {
  const editor = await openFile("html/page.html", "<ul><li>one<br><li><b>two</b></ul>");
  putCursors(editor, "<$0b>");
  await run("xylem.copyXPath");
  assert.equal(await vscode.env.clipboard.readText(), "/html/body/ul/li[2]/b");
  await run("xylem.unwrap");
  putCursors(editor, "<$0br");
  await run("xylem.removeSubtree");
  assert.equal(editor.document.getText(), "<ul><li>one<li>two</ul>");
  await run("xylem.restartServer");
  await accepting("xylem.search", { expression: "li", language: "css" });
  await run("xylem.results.copy", "csv");
  assert.equal(await vscode.env.clipboard.readText(), "value\none\ntwo\n");
  assert.deepEqual(vscode.languages.getDiagnostics(editor.document.uri), []);
});
