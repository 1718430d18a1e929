import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import * as vscode from "vscode";
import { hinted, INCLUDING, NUMBER, PROSE, xsd } from "../../lsp/schemas";
import { createFile, eventually, openFile, test, withSettings } from "../harness/api";
import { expectCodes, run } from "./editors";

async function replace(document: vscode.TextDocument, part: string, text: string) {
  const start = document.getText().indexOf(part);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(document.positionAt(start), document.positionAt(start + part.length)),
    text,
  );
  assert.ok(await vscode.workspace.applyEdit(edit));
}

test("a document follows its included schema, unsaved, and links into it", async () => {
  createFile("follow/main.xsd", INCLUDING);
  const part = (await openFile("follow/part.xsd", NUMBER)).document;
  const { uri } = (await openFile("follow/a.xml", hinted("main.xsd", "one"))).document;
  await expectCodes(uri, "invalid-value");
  assert.equal(vscode.languages.getDiagnostics(uri)[0].relatedInformation![0].location.uri.path, part.uri.path);
  await replace(part, "xs:int", "xs:strin");
  await expectCodes(uri, "unusable-schema");
  assert.equal(part.getText(vscode.languages.getDiagnostics(part.uri)[0].range), "xs:strin");
  await replace(part, "xs:strin", "xs:string");
  await expectCodes(uri);
});

test("a document follows its DTD on disk, also outside the workspace", async () => {
  for (const [index, name] of ["a.dtd", "../../beside/a.dtd"].entries()) {
    createFile(`disk/${name}`, "<!ELEMENT a EMPTY>");
    const { uri } = (await openFile(`disk/${index}.xml`, `<!DOCTYPE a SYSTEM "${name}"><a>text</a>`)).document;
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(uri)[0]?.source, "dtd"));
    createFile(`disk/${name}`, "<!ELEMENT a ANY>");
    await expectCodes(uri);
  }
});

test("Red Hat's validation settings, catalogs and associations apply", async () => {
  createFile("red-hat/n.xsd", NUMBER);
  createFile("red-hat/t.xsd", xsd('<xs:element name="n" type="xs:int"/>', ' targetNamespace="urn:t"'));
  const entry = '<uri name="urn:t" uri="t.xsd"/>';
  createFile("red-hat/catalog.xml", `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entry}</catalog>`);
  const included = createFile("red-hat/included.xml", "<a>&</a>");
  const open = async (name: string, text: string) => (await openFile(`red-hat/${name}.xml`, text)).document.uri;
  const associated = await open("associated", "<n>one</n>");
  const catalogued = await open("catalogued", '<n xmlns="urn:t">one</n>');
  const bare = await open("bare", "<a/>");
  const filtered = await open("filtered", "<a>&</a>");
  await open("including", '<a><include xmlns="http://www.w3.org/2001/XInclude" href="included.xml"/></a>');
  await eventually(() => assert.equal(vscode.languages.getDiagnostics(filtered).length, 1));
  const settings = {
    "xml.fileAssociations": [{ pattern: "associated.xml", systemId: "${fileDirname}/n.xsd" }],
    "xml.catalogs": ["red-hat/catalog.xml"],
    "xml.validation.noGrammar": "warning",
    "xml.validation.xInclude.enabled": true,
    "xml.validation.filters": [{ pattern: "filtered.xml", enabled: false }],
  };
  createFile(".vscode/settings.json", JSON.stringify(settings));
  try {
    for (const uri of [associated, catalogued]) await expectCodes(uri, "invalid-value");
    await expectCodes(bare, "no-schema");
    await expectCodes(filtered);
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(included).length, 1));
    await withSettings({ "xylem.validation.noGrammar": "ignore" }, () => expectCodes(bare));
  } finally {
    createFile(".vscode/settings.json", "{}");
  }
  await expectCodes(associated);
});

test("Bind to Schema writes a hint, an xml-model, a DOCTYPE or an association", async () => {
  const number = createFile("bind/schemas/n.xsd", NUMBER).toString();
  const dtd = createFile("bind/schemas/n.dtd", "<!ELEMENT n EMPTY>").toString();
  for (const [method, schema, text] of [
    ["xsi", number, hinted("schemas/n.xsd", "one")],
    ["xml-model", number, '<?xml-model href="schemas/n.xsd"?>\n<n>one</n>'],
    ["doctype", dtd, '<!DOCTYPE n SYSTEM "schemas/n.dtd">\n<n>one</n>'],
    ["association", number, "<n>one</n>"],
  ]) {
    const { document } = await openFile(`bind/${method}.xml`, "<n>one</n>");
    await run("xylem.bindSchema", { schema, method, pattern: "association.xml" });
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(document.uri).length, 1));
    assert.equal(document.getText(), text);
  }
  const settings = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, ".vscode/settings.json");
  assert.match(readFileSync(settings.fsPath, "utf8"), /"systemId": "bind\/schemas\/n\.xsd"/);
});

test("Validate Workspace lists closed files, doubles nothing, and leaves nothing stale", async () => {
  createFile("all/n.xsd", NUMBER);
  const [changed, deleted, kept] = ["changed", "folder/deleted", "kept"].map((name) =>
    createFile(`all/${name}.xml`, hinted(name.includes("/") ? "../n.xsd" : "n.xsd", "one")),
  );
  const { document } = await openFile("all/open.xml", hinted("n.xsd", "one"));
  await run("xylem.validateWorkspace");
  for (const uri of [changed, deleted, kept, document.uri]) await expectCodes(uri, "invalid-value");
  createFile("all/changed.xml", hinted("n.xsd", "1"));
  rmSync(vscode.Uri.joinPath(deleted, "..").fsPath, { recursive: true });
  for (const uri of [changed, deleted]) await expectCodes(uri);
  await expectCodes(kept, "invalid-value");
  await run("xylem.clearValidatedFiles");
  await expectCodes(kept);
  await expectCodes(document.uri, "invalid-value");
});

test("Pretty-Print leaves alone what the schema calls mixed", async () => {
  const wrapper = '<xs:element name="r"><xs:complexType><xs:all><xs:element ref="p"/></xs:all></xs:complexType>';
  createFile("mixed/p.xsd", PROSE.replace("\n", `\n${wrapper}</xs:element>`));
  const { document } = await openFile("mixed/a.xml", hinted("p.xsd", "<p><b/><b/></p>", "r"));
  await run("xylem.prettyPrint");
  assert.match(document.getText(), /\n\s+<p><b\/><b\/><\/p>\n/);
});

test("a compact schema is bound, checked while it is edited, and followed by its document", async () => {
  const schema = (await openFile("compact/n.rnc", "element n { xsd:int }")).document;
  assert.equal(schema.languageId, "rnc");
  const { uri } = (await openFile("compact/a.xml", "<n>one</n>")).document;
  await run("xylem.bindSchema", { schema: schema.uri.toString(), method: "xml-model" });
  await expectCodes(uri, "invalid-value");
  await replace(schema, "xsd:int", "xsd:strin");
  await eventually(() =>
    assert.equal(schema.getText(vscode.languages.getDiagnostics(schema.uri)[0].range), "xsd:strin"),
  );
  await replace(schema, "xsd:strin", "xsd:string");
  await expectCodes(uri);
});
