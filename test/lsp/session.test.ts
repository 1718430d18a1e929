import { expect, test } from "vitest";
import type { DocumentSymbol, FoldingRange, SelectionRange, SymbolInformation, TextEdit } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";

const SAMPLE = '<shop>\n  <item id="a">\n    <name>Tea</name>\n  </item>\n</shop>';

async function formatted(file: OpenFile) {
  const edits = await file.ask<TextEdit[] | null>("formatting", { options: { tabSize: 2, insertSpaces: true } });
  return edits && file.after(edits);
}

test("`xylem lsp --stdio` serves a client with no optional capability, and ends when told", async () => {
  const client = await Client.start({ args: ["xylem.js", "lsp", "--stdio"] });
  const file = client.open("plain.xml", SAMPLE);
  const symbols = await file.ask<SymbolInformation[]>("documentSymbol");
  expect(symbols.map(({ name, containerName, location }) => [name, containerName, location.uri])).toEqual([
    ["shop", undefined, file.uri],
    ["item", "shop", file.uri],
    ["name", "item", file.uri],
  ]);
  expect(await file.values("//name")).toEqual(["Tea"]);
  file.replace("</item>", "</itme>");
  expect((await file.diagnostics())[0]).not.toHaveProperty("relatedInformation");
  expect(await client.stop()).toBe(0);
});

test("serves the outline, folding, selection ranges and paths", async () => {
  const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
  const client = await Client.start({ capabilities });
  const limits: unknown[] = [];
  client.connection.onNotification("xylem/foldingLimit", ({ limit }) => void limits.push(limit));
  const file = client.open("shop.xml", SAMPLE);

  const [shop] = await file.ask<DocumentSymbol[]>("documentSymbol");
  const [item] = shop.children!;
  expect([item.name, item.detail, file.textOf(item.selectionRange)]).toEqual(["item", "a", "item"]);

  const lines = async () => (await file.ask<FoldingRange[]>("foldingRange")).map((f) => `${f.startLine}-${f.endLine}`);
  expect(await lines()).toEqual(["0-3", "1-2"]);
  client.configure({ xylem: { folding: { limit: 1 } } });
  expect(await lines()).toEqual(["0-3"]);
  expect(limits).toEqual([1]);

  const position = file.at("T$0ea");
  const [{ range, parent }] = await file.ask<SelectionRange[]>("selectionRange", { positions: [position] });
  expect([file.textOf(range), file.textOf(parent!.range)]).toEqual(["Tea", "<name>Tea</name>"]);
  expect(await client.request("xylem/path", { textDocument: file.textDocument, position })).toBe(
    "/shop/item/name/text()",
  );

  const dtd = client.open("shop.dtd", "<!ELEMENT shop\n (item*)>\n<!ENTITY tea 'Tea'>", "dtd");
  expect((await dtd.ask<DocumentSymbol[]>("documentSymbol")).map(({ name }) => name)).toEqual(["shop", "tea"]);
  expect(await dtd.ask("foldingRange")).toEqual([{ startLine: 0, endLine: 1 }]);
});

test("outlives requests that fail", async () => {
  const client = await Client.start();
  const file = client.open("a.xml", SAMPLE);
  for (const method of ["xylem/query", "xylem/table", "textDocument/foldingRange", "xylem/unknown"]) {
    await expect(client.connection.sendRequest(method, {})).rejects.toThrow();
  }
  await expect(file.query(42 as never)).rejects.toThrow(/must be a string/);
  expect(
    await client.connection.sendRequest("textDocument/documentSymbol", { textDocument: { uri: "a:b" } }),
  ).toBeNull();
  expect(await file.values("//name")).toEqual(["Tea"]);
});

test("asks for each folder's settings, falls back on Red Hat's, and follows changes", async () => {
  const byFolder: Record<string, Record<string, unknown>> = {
    one: { xylem: { format: { indent: 1 } }, xml: { format: { emptyElements: "expand" } } },
    two: { xml: { format: { enabled: false } } },
  };
  const client = await Client.start({
    capabilities: { workspace: { configuration: true } },
    folders: ["one", "two"],
    configuration: (section, scopeUri) => byFolder[scopeUri?.split("/").at(-1) ?? ""]?.[section],
  });
  const [one, two, outside] = ["one", "two", "one-more"].map((folder) => client.open(`${folder}/a.xml`, "<a><b/></a>"));
  expect(await formatted(one)).toBe("<a>\n <b></b>\n</a>");
  expect(await formatted(two)).toBeNull();
  expect(await formatted(outside)).toBe("<a>\n  <b/>\n</a>");

  byFolder.two.xylem = { format: { enabled: true } };
  client.notify("workspace/didChangeConfiguration", { settings: null });
  expect(await formatted(two)).toBe("<a>\n  <b/>\n</a>");
});

test.each([
  [true, "private"],
  [false, ""],
])("with trusted: %s, a setting that widens reads gives %j", async (trusted, value) => {
  const client = await Client.start({ trusted, folders: ["work"], settings: { "xylem.allowRead": ["../elsewhere"] } });
  client.write("elsewhere/note.txt", "private");
  const file = client.open("work/a.xml", '<!DOCTYPE a [<!ENTITY e SYSTEM "../elsewhere/note.txt">]><a>&e;</a>');
  const refusals = (await file.diagnostics()).filter(({ message }) => String(message).includes("xylem.allowRead"));
  expect(refusals).toHaveLength(trusted ? 0 : 1);
  expect((await file.values("/a"))[0].replace("&e;", "")).toBe(value);
});
