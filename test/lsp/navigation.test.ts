import { beforeAll, expect, test } from "vitest";
import type { DocumentLink, Location, LocationLink, TextDocumentEdit, WorkspaceEdit } from "vscode-languageserver";
import { Client } from "./client";
import { CODE, hinted, USING_CODE } from "./schemas";

let plain: Client;
let rich: Client;

beforeAll(async () => {
  const capabilities = {
    workspace: { workspaceEdit: { documentChanges: true } },
    textDocument: { definition: { linkSupport: true }, rename: { prepareSupport: true } },
  };
  [plain, rich] = await Promise.all([Client.start(), Client.start({ capabilities })]);
  for (const client of [plain, rich]) {
    client.write("code.xsd", CODE);
    client.write("main.xsd", USING_CODE);
  }
});

test("definition leads from a document into its schema, as a location or a link", async () => {
  const file = plain.open("a.xml", hinted("main.xsd", "1"));
  const params = { position: file.at("<$0n") };
  const [location] = await file.ask<Location[]>("definition", params);
  expect(location).toMatchObject({ uri: plain.uri("main.xsd"), range: { start: { line: 2 } } });
  const [link] = await rich.open("a.xml", file.text).ask<LocationLink[]>("definition", params);
  expect(link).toMatchObject({ targetUri: rich.uri("main.xsd"), targetRange: location.range });
  expect(file.textOf(link.originSelectionRange!)).toBe("n");
});

test("references are found in closed files that include this one", async () => {
  const file = plain.open("code.xsd", CODE);
  const find = async (includeDeclaration: boolean) =>
    (await file.ask<Location[]>("references", { position: file.at('"$0Code'), context: { includeDeclaration } }))
      .map(({ uri }) => uri)
      .sort();
  expect(await find(true)).toEqual([file.uri, plain.uri("main.xsd")]);
  expect(await find(false)).toEqual([plain.uri("main.xsd")]);
});

test("a rename has the version of each open file, and fits its unsaved text", async () => {
  rich.write("other.xsd", USING_CODE);
  const [code, main] = [rich.open("code.xsd", CODE), rich.open("main.xsd", USING_CODE)];
  main.replace("<xs:element", "\n\n<xs:element");
  const position = code.at('"$0Code');
  expect(code.textOf(await code.ask("prepareRename", { position }))).toBe("Code");
  const { documentChanges } = await code.ask<WorkspaceEdit>("rename", { position, newName: "Key" });
  const byUri = new Map((documentChanges as TextDocumentEdit[]).map((each) => [each.textDocument.uri, each]));
  const versions = [code.uri, main.uri, rich.uri("other.xsd")].map((uri) => byUri.get(uri)!.textDocument.version);
  expect(versions).toEqual([1, 2, null]);
  expect(main.after(byUri.get(main.uri)!.edits as never)).toBe(main.text.replace('"Code"', '"Key"'));
});

test("a rename is refused for a bad name, and where an editor would misread a closed file", async () => {
  const file = plain.open("latin/code.xsd", CODE);
  plain.write("latin/code.xsd", CODE);
  const rename = (newName: string) => file.ask<WorkspaceEdit>("rename", { position: file.at('"$0Code'), newName });
  await expect(rename("1 2")).rejects.toMatchObject({
    message: expect.stringContaining(`"1 2"`),
    data: { reason: "refused" },
  });
  expect(Object.keys((await rename("Key")).changes!)).toEqual([file.uri]);
  const latin = `<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->${USING_CODE}`;
  plain.write("latin/main.xsd", Buffer.from(latin, "latin1"));
  await expect(rename("Key")).rejects.toMatchObject({ data: { reason: "encoding" } });
});

test("a DTD is navigated and renamed", async () => {
  const file = plain.open("a.dtd", "<!ELEMENT a (b)>\n<!ELEMENT b EMPTY>", "dtd");
  const position = file.at("($0b");
  expect((await file.ask<Location[]>("definition", { position }))[0].range.start.line).toBe(1);
  const { changes } = await file.ask<WorkspaceEdit>("rename", { position, newName: "c" });
  expect(file.after(changes![file.uri])).toBe("<!ELEMENT a (c)>\n<!ELEMENT c EMPTY>");
});

test("schema locations are links, and a command is not", async () => {
  const file = plain.open("links.xml", `<?xml-stylesheet href="command:quit"?>${hinted("main.xsd", "1")}`);
  const links = await file.ask<DocumentLink[]>("documentLink");
  expect(links.map(({ range, target }) => [file.textOf(range), target])).toEqual([["main.xsd", plain.uri("main.xsd")]]);
});
