import { beforeAll, describe, expect, test } from "vitest";
import { LSPErrorCodes, type TextEdit } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";

const options = { tabSize: 2, insertSpaces: true };
let client: Client;
beforeAll(async () => {
  client = await Client.start();
});

async function formatted(file: OpenFile, params: object = {}, request = "formatting") {
  return file.after(await file.ask<TextEdit[]>(request, { options, ...params }));
}

describe("formatting", () => {
  test("follows the editor's tabs, and keeps text and line ends", async () => {
    const file = client.open("tabs.xml", "<a>\r\n<b> é😀 </b><c/></a>");
    const tabs = { tabSize: 4, insertSpaces: false };
    expect(await formatted(file, { options: tabs })).toBe("<a>\r\n\t<b> é😀 </b>\r\n\t<c/>\r\n</a>");
  });

  test("a selection is formatted alone", async () => {
    const file = client.open("range.xml", "<a>\n<b><c/></b>\n<d><e/></d>\n</a>");
    const range = { start: file.at("<d>"), end: file.at("</d>$0") };
    expect(await formatted(file, { range }, "rangeFormatting")).toBe("<a>\n<b><c/></b>\n  <d>\n    <e/>\n  </d>\n</a>");
  });

  test("reads .editorconfig", async () => {
    client.write("styled/.editorconfig", "[*.xml]\nindent_size = 3\n");
    expect(await formatted(client.open("styled/a.xml", "<a><b/></a>"))).toBe("<a>\n   <b/>\n</a>");
  });

  test("minifies", async () => {
    const file = client.open("minify.xml", "<a>\n  <b> x </b>\n</a>");
    const { edits, version } = await client.request("xylem/format", {
      textDocument: file.textDocument,
      options,
      minify: true,
    });
    expect([version, file.after(edits)]).toEqual([1, "<a><b> x </b></a>"]);
  });

  test("sends a great many edits as one", async () => {
    const file = client.open("large.xml", `<a>${"<b>é</b>".repeat(6000)}</a>`);
    const edits = await file.ask<TextEdit[]>("formatting", { options });
    expect(edits).toHaveLength(1);
    expect(file.after(edits)).toBe(`<a>${"\n  <b>é</b>".repeat(6000)}\n</a>`);
  });

  test("refuses a malformed document with the place of the error", async () => {
    await expect(formatted(client.open("malformed.xml", "<a>\n <b>&</b></a>"))).rejects.toMatchObject({
      code: LSPErrorCodes.RequestFailed,
      message: expect.stringMatching(/not well-formed.*line 2, column 5/),
    });
  });

  test("leaves a DTD alone", async () => {
    expect(await client.open("a.dtd", "<!ELEMENT   a ANY>", "dtd").ask("formatting", { options })).toBeNull();
  });
});

describe("removal", () => {
  test("takes the node at each cursor", async () => {
    const file = client.open("cursors.xml", '<a x="1">\n  <b/>\n  <c/>\n</a>');
    const positions = [file.at("x="), file.at("<$0b")];
    const { edits } = await client.request("xylem/removeSubtree", { textDocument: file.textDocument, positions });
    expect(file.after(edits)).toBe("<a>\n  <c/>\n</a>");
  });

  test("takes the matches of an XPath or a selector, in the current version", async () => {
    const file = client.open("matches.xml", "<a><b>1</b><c/></a>");
    await file.query("/");
    file.replace("<c/>", "é<b>2</b>");
    const { textDocument } = file;
    const removed = await client.request("xylem/removeMatches", { textDocument, expression: "//b" });
    expect([removed.version, removed.count, file.after(removed.edits)]).toEqual([2, 2, "<a>é</a>"]);
    const params = { textDocument, expression: "a > b", language: "css", keepChildren: true } as const;
    expect(file.after((await client.request("xylem/removeMatches", params)).edits)).toBe("<a>1é2</a>");
  });

  test("refuses the root, values, and a file that is not open", async () => {
    const { textDocument } = client.open("root.xml", "<a><b/></a>");
    await expect(client.request("xylem/removeMatches", { textDocument, expression: "//*" })).rejects.toThrow(/root/);
    await expect(client.request("xylem/removeMatches", { textDocument, expression: "1" })).rejects.toThrow(/nodes/);
    const closed = { textDocument: { uri: client.write("closed.xml", "<a><b/></a>") }, expression: "//b" };
    await expect(client.request("xylem/removeMatches", closed)).rejects.toThrow(/not an open/);
  });

  test("gives no edits for a version that is gone", async () => {
    const file = client.open("race.xml", `<a>${"<b/>".repeat(200_000)}<c/></a>`);
    const removal = client.request("xylem/removeMatches", { textDocument: file.textDocument, expression: "//c" });
    file.replace("<a>", "<a>typed");
    await expect(removal).rejects.toMatchObject({ code: LSPErrorCodes.ContentModified });
  });
});

describe("a file that the editor decoded with the wrong encoding", () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a><b>café</b></a>';
  const bytes = Buffer.from(text, "latin1");
  const damaged = (all: { data?: unknown }[]) => all.some(({ data }) => data === "encoding-damage");

  test("is reported, and not edited until it is read again", async () => {
    client.write("latin.xml", bytes);
    const file = client.open("latin.xml", bytes.toString("utf8"));
    const { textDocument } = file;
    expect((await file.diagnostics(damaged))[0].message).toMatch(/ISO-8859-1/i);
    file.replace("<a>", "<a><c/>");
    expect(damaged(await file.diagnostics())).toBe(true);
    for (const edit of [
      () => formatted(file),
      () => client.request("xylem/removeSubtree", { textDocument, positions: [file.at("<c")] }),
      () => client.request("xylem/removeMatches", { textDocument, expression: "//c" }),
    ]) {
      await expect(edit()).rejects.toMatchObject({ data: { reason: "encoding" } });
    }

    file.change({ text });
    expect(await file.diagnostics()).toEqual([]);
    expect(await formatted(file)).toContain("\n  <b>café</b>\n");
  });

  test("is noticed when a sound file is read again wrongly", async () => {
    client.write("reread.xml", bytes);
    const file = client.open("reread.xml", text);
    expect(await file.diagnostics()).toEqual([]);
    file.replace("<a><b>café</b></a>", "<a><b>caf\ufffd</b></a>");
    expect(damaged(await file.diagnostics())).toBe(true);
  });
});
