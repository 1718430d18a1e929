import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually, openFile, test, withSettings } from "../harness/api";
import { openServed, putCursors, run, undoOnce } from "./editors";

function errorsIn({ uri }: vscode.TextDocument) {
  return vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
}

test("errors come and go while typing", async () => {
  const editor = await openServed("editing/typing.xml", "<a>😀 </a>");
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 6), "&"));
  await eventually(() =>
    assert.deepEqual(
      errorsIn(editor.document).map(({ range }) => range.start.character),
      [6],
    ),
  );
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 7), "amp;"));
  await eventually(() => assert.deepEqual(errorsIn(editor.document), []));
});

test("XSLT, DTDs, untitled and virtual documents are checked", async () => {
  const provider = vscode.workspace.registerTextDocumentContentProvider("virtual", {
    provideTextDocumentContent: () => "<a>&</a>",
  });
  const documents = [
    (await openFile("editing/broken.xsl", "<a>&</a>")).document,
    (await openFile("editing/broken.dtd", "<!ELEMENT a (b>")).document,
    await vscode.workspace.openTextDocument({ language: "xml", content: "<a>&</a>" }),
    await vscode.workspace.openTextDocument(vscode.Uri.parse("virtual:/a.xml")),
  ];
  await eventually(() =>
    assert.deepEqual(
      documents.map((document) => errorsIn(document).length),
      [1, 1, 1, 1],
    ),
  );
  provider.dispose();
});

test("the outline, folding and selection ranges reach VS Code", async () => {
  const { uri } = (await openServed("editing/structure.xml", '<a>\n<b id="x">\nword\n</b>\n</a>')).document;
  const [root] = await run<vscode.DocumentSymbol[]>("vscode.executeDocumentSymbolProvider", uri);
  assert.deepEqual([root.name, root.children[0].name, root.children[0].detail], ["a", "b", "x"]);
  const folds = await run<vscode.FoldingRange[]>("vscode.executeFoldingRangeProvider", uri);
  assert.deepEqual(
    folds.map(({ start, end }) => `${start}-${end}`),
    ["0-3", "1-2"],
  );
  const [first] = await run<vscode.SelectionRange[]>("vscode.executeSelectionRangeProvider", uri, [
    new vscode.Position(2, 1),
  ]);
  const steps = [];
  for (let step: vscode.SelectionRange | undefined = first; step; step = step.parent) steps.push(step.range);
  assert.ok(steps.some((range) => range.isEqual(new vscode.Range(1, 0, 3, 4))));
});

test("Format Document and Format Selection", async () => {
  const editor = await openServed("editing/format.xml", "<a>\n<b><c/></b>\n<d><e/></d>\n</a>");
  editor.selection = new vscode.Selection(2, 0, 2, 11);
  await run("editor.action.formatSelection");
  await eventually(() => assert.equal(editor.document.getText(), "<a>\n<b><c/></b>\n  <d>\n    <e/>\n  </d>\n</a>"));
  await run("editor.action.formatDocument");
  await eventually(() => assert.match(editor.document.getText(), /^<a>\n {2}<b>\n {4}<c\/>/));
});

test("format on save, which lets a malformed file be saved as it is", async () => {
  await withSettings({ "editor.formatOnSave": true }, async () => {
    for (const [name, typed, saved] of [
      ["save.xml", "<b/>", "<a>\n  <b/>\n</a>"],
      ["save-malformed.xml", "<b>", "<a><b></a>"],
    ]) {
      const editor = await openServed(`editing/${name}`, "<a></a>");
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), typed));
      assert.ok(await editor.document.save());
      assert.equal(Buffer.from(await vscode.workspace.fs.readFile(editor.document.uri)).toString(), saved);
    }
  });
});

test("Pretty-Print and Minify are one undo step each", async () => {
  const editor = await openServed("editing/pretty.xml", "<a><b> x </b><c/></a>");
  const pretty = "<a>\n  <b> x </b>\n  <c/>\n</a>";
  await run("xylem.prettyPrint");
  assert.equal(editor.document.getText(), pretty);
  await run("xylem.minify");
  assert.equal(editor.document.getText(), "<a><b> x </b><c/></a>");
  await undoOnce(editor, pretty);
});

test("Pretty-Print takes XML that was pasted into a new tab", async () => {
  const document = await vscode.workspace.openTextDocument({ language: "plaintext", content: "<a><b/></a>" });
  await vscode.window.showTextDocument(document);
  await run("xylem.prettyPrint");
  assert.match(document.getText(), /^<a>\n\s+<b\/>\n<\/a>$/);
});

test("Remove Subtree acts at each cursor in one undo step, and Unwrap keeps the children", async () => {
  const text = '<a>\n  <b x="1"><i/></b>\n  <c/>\n  <d/>\n</a>';
  const editor = await openServed("editing/remove.xml", text);
  putCursors(editor, "x=", "<c");
  await run("xylem.removeSubtree");
  assert.equal(editor.document.getText(), "<a>\n  <b><i/></b>\n  <d/>\n</a>");
  await undoOnce(editor, text);
  putCursors(editor, "<b");
  await run("xylem.unwrap");
  assert.equal(editor.document.getText(), "<a>\n  <i/>\n  <c/>\n  <d/>\n</a>");
});

test("Copy XPath copies a path for each cursor", async () => {
  const editor = await openServed("editing/path.xml", '<a xmlns="urn:a"><b/><b id="1"/><c/></a>');
  putCursors(editor, "id=", "<c");
  await run("xylem.copyXPath");
  assert.equal(await vscode.env.clipboard.readText(), "/a/b[2]/@id\n/a/c");
});

test("our defaults do not hide Red Hat's settings, and our own values win", async () => {
  const editor = await openServed("editing/settings.xml", "<a/>");
  const settings = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, ".vscode/settings.json");
  const formatsTo = (expected: string) =>
    eventually(async () => {
      await run("xylem.prettyPrint");
      assert.equal(editor.document.getText(), expected);
    });
  const write = (values: object) => vscode.workspace.fs.writeFile(settings, Buffer.from(JSON.stringify(values)));
  try {
    await write({ "xml.format.emptyElements": "expand" });
    await formatsTo("<a></a>");
    await write({ "xml.format.emptyElements": "expand", "[xml]": { "xylem.format.emptyElements": "collapse" } });
    await formatsTo("<a/>");
  } finally {
    await write({});
    await eventually(() =>
      assert.equal(vscode.workspace.getConfiguration().get("xml.format.emptyElements"), undefined),
    );
  }
});

test("a restarted server comes back with its diagnostics", async () => {
  const editor = await openServed("editing/restart.xml", "<a>&</a>");
  await run("xylem.restartServer");
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), "& "));
  await eventually(() => assert.equal(errorsIn(editor.document).length, 2));
});
