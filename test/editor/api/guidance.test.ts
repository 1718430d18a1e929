import assert from "node:assert/strict";
import * as vscode from "vscode";
import { CODE, hinted, ORDER, order, USING_CODE } from "../../lsp/schemas";
import { createFile, eventually, test, withSettings } from "../harness/api";
import { expectCodes, expectText, openServed, positionOf, putCursors, run, runOnce, undoOnce } from "./editors";

const FAULTY = order('<line sku="a & b"/><paid>True</paid>');
const FIXED = FAULTY.replace("&", "&amp;").replace("True", "true");

function openOrder(name: string, text: string) {
  createFile(`${name}/order.xsd`, ORDER);
  return openServed(`${name}/a.xml`, text);
}

const type = (editor: vscode.TextEditor, text: string) => runOnce(editor, "type", { text });

/** Answers come in order, so after this one no end tag is on its way. */
async function settle({ document }: vscode.TextEditor) {
  await run("vscode.executeHoverProvider", document.uri, new vscode.Position(0, 0));
  await run("workbench.action.focusActiveEditorGroup");
}

test("completion gives a snippet, and a hover no trusted Markdown", async () => {
  const { document } = await openOrder("complete", order('<line sku=""/><'));
  const at = (command: string, part: string) => run(command, document.uri, positionOf(document, part));
  const { items } = (await at("vscode.executeCompletionItemProvider", "/><$0")) as vscode.CompletionList;
  assert.match((items.find(({ label }) => label === "line")!.insertText as vscode.SnippetString).value, /sku="\$/);
  const [{ contents }] = (await at("vscode.executeHoverProvider", "<l$0ine")) as vscode.Hover[];
  const { value, isTrusted, supportHtml } = contents[0] as vscode.MarkdownString;
  assert.match(value, /One\sarticle/);
  assert.ok(!isTrusted && !supportHtml);
});

test("end tags close themselves at each cursor, and not again on undo or redo", async () => {
  const editor = await openServed("tags/close.xml", "<r>\n<a\n<b/\n<c\n</r>");
  putCursors(editor, "<a$0", "<b/$0", "<c$0");
  await type(editor, ">");
  await expectText(editor, "<r>\n<a></a>\n<b/>\n<c></c>\n</r>");
  await type(editor, "x");
  await expectText(editor, "<r>\n<a>x</a>\n<b/>x\n<c>x</c>\n</r>");
  await undoOnce(editor, "<r>\n<a></a>\n<b/>\n<c></c>\n</r>");
  await undoOnce(editor, "<r>\n<a>\n<b/>\n<c>\n</r>");
  await runOnce(editor, "undo");
  await runOnce(editor, "redo");
  await settle(editor);
  assert.equal(editor.document.getText(), "<r>\n<a>\n<b/>\n<c>\n</r>");
});

test("</ completes the end tag", async () => {
  const editor = await openServed("tags/end.xml", "<r><a>x<\n</r>");
  putCursors(editor, "x<$0");
  await type(editor, "/");
  await expectText(editor, "<r><a>x</a>\n</r>");
  await eventually(() => assert.deepEqual(editor.selection.active, positionOf(editor.document, "</a>$0")));
});

test("the matching tag is highlighted and jumped to, and linked editing renames both", async () => {
  const editor = await openServed("tags/linked.xml", "<r>\n<ab>\n</ab>\n</r>");
  const { document } = editor;
  putCursors(editor, "<a$0b");
  const found = await run<unknown[]>("vscode.executeDocumentHighlights", document.uri, editor.selection.active);
  assert.equal(found.length, 2);
  await run("xylem.goToMatchingTag");
  assert.deepEqual(editor.selection.active, new vscode.Position(2, 2));
  assert.equal(vscode.workspace.getConfiguration("editor", document).get("linkedEditing"), true);
  await run("editor.action.linkedEditing");
  await settle(editor);
  await type(editor, "x");
  await expectText(editor, "<r>\n<xab>\n</xab>\n</r>");
});

test("definition, references, links and rename cross files", async () => {
  const main = createFile("cross/main.xsd", USING_CODE);
  const code = (await openServed("cross/code.xsd", CODE)).document;
  const { uri } = (await openServed("cross/a.xml", hinted("main.xsd", "1"))).document;
  const [link] = await run<vscode.LocationLink[]>("vscode.executeDefinitionProvider", uri, new vscode.Position(0, 1));
  assert.equal(link.targetUri.path, main.path);
  assert.equal(
    (await run<vscode.DocumentLink[]>("vscode.executeLinkProvider", uri)).filter(
      ({ target }) => target?.path === main.path,
    ).length,
    1,
  );
  const position = positionOf(code, '"$0Code');
  assert.equal((await run<unknown[]>("vscode.executeReferenceProvider", code.uri, position)).length, 2);
  const edit = await run<vscode.WorkspaceEdit>("vscode.executeDocumentRenameProvider", code.uri, position, "Key");
  assert.ok(await vscode.workspace.applyEdit(edit));
  assert.equal(code.getText(), CODE.replace('"Code"', '"Key"'));
  const renamed = await vscode.workspace.openTextDocument(main);
  assert.equal(renamed.getText(), USING_CODE.replace('"Code"', '"Key"'));
  await renamed.save();
});

test("a quick fix, Fix All in one undo step, and Fix All on save", async () => {
  const editor = await openOrder("fix", FAULTY);
  const { document } = editor;
  await eventually(() => assert.equal(vscode.languages.getDiagnostics(document.uri).length, 2));
  putCursors(editor, "Tr$0ue");
  await runOnce(editor, "editor.action.autoFix");
  await expectText(editor, FAULTY.replace("True", "true"));
  await undoOnce(editor, FAULTY);
  await run("xylem.fixAll");
  assert.equal(document.getText(), FIXED);
  await undoOnce(editor, FAULTY);
  await withSettings({ "editor.codeActionsOnSave": { "source.fixAll": "explicit" } }, async () => {
    await editor.edit((edit) => edit.insert(document.positionAt(FAULTY.length), "\n"));
    await document.save();
    await expectText(editor, `${FIXED}\n`);
  });
});

test("Generate XSD writes and binds a schema, and Generate Sample fills a new editor from it", async () => {
  const { document } = await openServed("generate/a.xml", "<list><n>1</n><n>2</n></list>");
  const target = vscode.Uri.joinPath(document.uri, "../list.xsd");
  await run("xylem.generateSchema", { target: target.toString(), method: "xsi" });
  assert.match(document.getText(), /noNamespaceSchemaLocation="list\.xsd"/);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, positionOf(document, "<n>$0"), "x");
  await vscode.workspace.applyEdit(edit);
  await expectCodes(document.uri, "invalid-value");

  assert.equal(vscode.window.activeTextEditor?.document.uri.path, target.path);
  await run("xylem.generateSample", { optional: false });
  assert.match(vscode.window.activeTextEditor.document.getText(), /<list [^>]*list\.xsd">\s+<n>\d+<\/n>/);
  await vscode.window.showTextDocument(document);
});
