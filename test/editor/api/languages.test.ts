import assert from "node:assert/strict";
import * as vscode from "vscode";
import { createFile, eventually, openFile, test } from "../harness/api";

// No XML declaration, by which VS Code would recognise the file whatever its name.
async function languagesOf(extensions: string[]) {
  const uris = extensions.map((extension) => createFile(`languages/file.${extension}`, "<!-- a comment -->\n"));
  const documents = await Promise.all(uris.map((uri) => vscode.workspace.openTextDocument(uri)));
  return documents.map((document) => document.languageId);
}

test("claims the XML extensions that VS Code lacks", async () => {
  const extensions = ["plist", "resx", "sch", "xbrl", "gpx", "kml", "arxml"];
  assert.deepEqual(await languagesOf(extensions), Array(extensions.length).fill("xml"));
});

test("DTD fragments and XPath files have their own languages", async () => {
  assert.deepEqual(await languagesOf(["dtd", "ent", "mod", "xpath"]), ["dtd", "dtd", "dtd", "xpath"]);
});

test("leaves VS Code's own XML languages as they are", async () => {
  assert.deepEqual(await languagesOf(["xml", "xsd", "svg", "xsl"]), ["xml", "xml", "xml", "xsl"]);
});

test("Toggle Block Comment knows the comments of DTD and XPath", async () => {
  for (const [name, text, commented] of [
    ["comment.dtd", "<!ELEMENT a ANY>", "<!-- <!ELEMENT a ANY> -->"],
    ["comment.xpath", "//a", "(: //a :)"],
  ]) {
    const editor = await openFile(`languages/${name}`, text);
    // The command does nothing until the language's configuration has loaded.
    await eventually(async () => {
      editor.selection = new vscode.Selection(0, 0, 0, text.length);
      if (!editor.document.isDirty) await vscode.commands.executeCommand("editor.action.blockComment");
      assert.equal(editor.document.getText(), commented);
    });
  }
});
