import { beforeAll, describe, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";

const SHOP = `<shop xmlns="urn:shop">
  <item id="a"><name>Thé 😀</name><price>10</price></item>
  <item id="b"><name>=1+1</name><price>9.5</price></item>
  <item id="c"><name>Jam</name></item>
</shop>`;

let client: Client;
let shop: OpenFile;
beforeAll(async () => {
  client = await Client.start();
  shop = client.open("shop.xml", SHOP);
});

describe("xylem/query", () => {
  test("gives each match its kind, value, path and range", async () => {
    const { count, items, version } = await shop.query("//price");
    expect([count, version]).toEqual([2, 1]);
    expect(items[0]).toMatchObject({ kind: "element", value: "10", path: "/shop/item[1]/price" });
    expect(shop.textOf(items[0].range!)).toBe("<price>10</price>");
    expect((await shop.query("sum(//price)")).items).toEqual([{ kind: "number", value: "19.5" }]);
  });

  test("speaks XPath 3.1 unless told otherwise", async () => {
    expect(await shop.values("string-join(//@id, '+')")).toEqual(["a+b+c"]);
    await expect(shop.query("string-join(//@id, '+')", { language: "xpath-1.0" })).rejects.toThrow(/string-join/);
    expect(await shop.values("//item[2]/@id", { language: "xpath-1.0" })).toEqual(["b"]);
    expect(await shop.values("item:last-child > name", { language: "css" })).toEqual(["Jam"]);
    await expect(shop.query("a", { language: "sql" as never })).rejects.toThrow(/"sql" is not a query language/);
  });

  test("takes a context, namespaces and variables", async () => {
    expect(await shop.values("price", { context: shop.at('id="b"') })).toEqual(["9.5"]);
    const params = { namespaces: { s: "urn:shop" }, variables: { id: "c" } };
    expect(await shop.values("//s:item[@id = $id]", params)).toEqual(["Jam"]);
  });

  test("counts all, and sends the page that is asked for", async () => {
    expect(await shop.query("//@id", { limit: 0 })).toMatchObject({ count: 3, items: [] });
    expect(await shop.values("//@id", { offset: 1, limit: 1 })).toEqual(["b"]);
    expect(await shop.values("//@id", { offset: 7 })).toEqual([]);
    expect(await shop.values("//item[3]", { preview: true })).toEqual(['<item id="c"><name>Jam</name></item>']);
  });

  test("a page after an edit is of the new text, however many edits there were", async () => {
    const file = client.open("paged.xml", "<a><b>0</b></a>");
    await file.query("//b");
    file.replace("<a>", "<a><b>1</b>");
    expect(await file.values("//b", { offset: 0 })).toEqual(["1", "0"]);
    for (let edit = 0; edit < 150; edit++) file.replace("<a>", "<a><b/>");
    expect(await file.query("//b", { offset: 0, limit: 0 })).toMatchObject({ count: 152, version: 152 });
  });

  test("an error has its code and its place in the expression", async () => {
    await expect(shop.query("//item[@id = ]")).rejects.toMatchObject({
      code: LSPErrorCodes.RequestFailed,
      data: { reason: "expression", code: "XPST0003", start: 13 },
    });
  });

  test("says why nothing matched", async () => {
    expect((await shop.query("/shop/Item", { explain: true })).explanation).toMatch(/Item.*\bitem\b/);
  });

  test("completes from the context", async () => {
    const params = { textDocument: shop.textDocument, expression: "2 * pri", context: shop.at("<item") };
    expect(await client.request("xylem/completeQuery", params)).toMatchObject([{ expression: "2 * price" }]);
  });

  test("searches a half-typed document, and says that it is one", async () => {
    const { count, malformed } = await client.open("half.xml", "<a>\n<b/><c <b/></a>").query("//b");
    expect([count, malformed?.range.start.line]).toEqual([2, 1]);
  });

  test("reads a file that is not open from disk, in its own encoding, and sees it change", async () => {
    const latin = (word: string) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><a>${word}</a>`, "latin1");
    const params = { textDocument: { uri: client.write("disk.xml", latin("café")) }, expression: "/a", offset: 0 };
    expect((await client.request("xylem/query", params)).items[0].value).toBe("café");
    client.write("disk.xml", latin("crème brûlée"));
    expect((await client.request("xylem/query", params)).items[0].value).toBe("crème brûlée");

    const file = client.open("disk.xml", "<a>unsaved</a>");
    expect(await file.values("/a")).toEqual(["unsaved"]);
    file.close();
    expect(await file.values("/a")).toEqual(["crème brûlée"]);
    const missing = client.request("xylem/query", { ...params, textDocument: { uri: client.uri("gone.xml") } });
    await expect(missing).rejects.toMatchObject({ data: { reason: "unreadable" } });
  });
});

describe("a runaway query", () => {
  const RUNAWAY = "//b[count(following::b[count(following::b[count(preceding::b) > 0]) > 0]) > 0]";
  const wide = `<a>${"<b/>".repeat(3000)}</a>`;

  test("holds up no diagnostics, and can be cancelled", async () => {
    client.configure({ "xylem.query.timeLimitSeconds": 0 });
    const file = client.open("cancelled.xml", wide);
    const source = new CancellationTokenSource();
    const runaway = file.query(RUNAWAY, {}, source.token);
    file.replace("<a>", "<a>&");
    expect(await file.diagnostics()).toHaveLength(1);
    source.cancel();
    await expect(runaway).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
    expect(await file.values("count(//b)")).toEqual(["3000"]);
  });

  test.each([
    ["xpath", RUNAWAY],
    ["xpath-1.0", RUNAWAY],
    ["xpath", `matches('${"a".repeat(60)}', '^(a|aa)+\\1b$')`],
  ] as const)("is stopped at the time limit: %s %s", async (language, expression) => {
    client.configure({ "xylem.query.timeLimitSeconds": 0.2 });
    const file = client.open("limited.xml", wide);
    await expect(file.query(expression, { language })).rejects.toThrow(/xylem\.query\.timeLimitSeconds/);
    client.configure({});
    file.replace("<a>", "<a><b/>");
    expect(await file.values("count(//b)")).toEqual(["3001"]);
  });
});

describe("tables", () => {
  const items = () => ({ expression: "//item", targets: [{ textDocument: shop.textDocument }] });

  test("infers columns, sorts across pages, and knows where each row is", async () => {
    const sort = { column: 2, descending: false };
    const { count, headings, rows } = await client.request("xylem/table", { ...items(), sort, offset: 1, limit: 1 });
    expect([count, headings]).toEqual([3, ["id", "name", "price"]]);
    expect(rows.map(({ cells }) => cells)).toEqual([["a", "Thé 😀", "10"]]);
    expect(shop.textOf(rows[0].range!)).toMatch(/^<item id="a">/);
  });

  test("takes columns as expressions, and names the one at fault", async () => {
    const columns = [{ name: "double", expression: "price * 2" }];
    const { rows } = await client.request("xylem/table", { ...items(), columns });
    expect(rows.map(({ cells }) => cells)).toEqual([["20"], ["19"], [""]]);
    const broken = [{ name: "half", expression: "price div" }];
    await expect(client.request("xylem/table", { ...items(), columns: broken })).rejects.toThrow(/column "half"/);
  });

  test("names the file of each row when there are several", async () => {
    const other = { textDocument: { uri: client.write("more/shop.xml", '<shop><item id="z"/></shop>') } };
    const { headings, rows } = await client.request("xylem/table", {
      ...items(),
      targets: [...items().targets, other],
    });
    expect(headings[0]).toBe("file");
    expect(rows.at(-1)).toMatchObject({ cells: ["more/shop.xml", "z", "", ""], uri: other.textDocument.uri });
  });

  test("exports in the sorted order, and guards formulas unless told not to", async () => {
    const params = { ...items(), sort: { column: 0, descending: true }, format: "csv" } as const;
    expect(await client.request("xylem/export", params)).toBe("id,name,price\nc,Jam,\nb,'=1+1,9.5\na,Thé 😀,10\n");
    client.configure({ "xylem.export.guardFormulas": false });
    expect(await client.request("xylem/export", params)).toContain("\nb,=1+1,");
  });
});
