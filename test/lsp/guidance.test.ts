import { beforeAll, describe, expect, test } from "vitest";
import type { CompletionList, Hover, LinkedEditingRanges, MarkupContent, Range, TextEdit } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";
import { hinted, ORDER, order } from "./schemas";

let plain: Client;
let rich: Client;

beforeAll(async () => {
  const textDocument = {
    completion: { completionItem: { snippetSupport: true } },
    hover: { contentFormat: ["markdown" as const] },
  };
  [plain, rich] = await Promise.all([Client.start(), Client.start({ capabilities: { textDocument } })]);
  for (const client of [plain, rich]) client.write("order.xsd", ORDER);
});

async function offers(file: OpenFile, part: string, triggerCharacter?: string) {
  const context = triggerCharacter && { triggerKind: 2, triggerCharacter };
  return (await file.ask<CompletionList | null>("completion", { position: file.at(part), context }))?.items ?? [];
}

describe("completion", () => {
  test("gives snippets only to a client that takes them", async () => {
    const [[asSnippet], [asText]] = await Promise.all(
      [rich, plain].map((client) => offers(client.open("a.xml", order("<!-- é😀 --><")), "--><$0", "<")),
    );
    expect(asSnippet).toMatchObject({
      label: "line",
      insertTextFormat: 2,
      textEdit: { newText: expect.stringMatching(/sku="\$\{?1/) },
    });
    expect(asText.insertTextFormat).toBe(1);
    const file = plain.open("a.xml", order("<!-- é😀 --><"));
    expect(file.after([asText.textEdit as TextEdit])).toMatch(/😀 --><line sku="" ?\/><\/order>$/u);
    expect(asSnippet.documentation).toMatch(/^One article/);
  });

  test("follows the edit before it, and not the one after it", async () => {
    const file = rich.open("b.xml", order("<"));
    file.replace("><</", '><line sku=""/><</');
    const answer = offers(file, "/><$0");
    file.replace('<line sku=""/>', "");
    expect((await answer).map(({ label }) => label)).toEqual(expect.arrayContaining(["line", "paid", "due"]));
  });

  test("stays quiet for a space in running text", async () => {
    const file = rich.open("c.xml", "<p><b x='1'/>some <b /></p>");
    expect(await offers(file, "some $0", " ")).toEqual([]);
    expect((await offers(file, "<b $0/>", " ")).map(({ label }) => label)).toContain("x");
  });

  test("lists schemas and folders", async () => {
    rich.write("paths/more/b.xsd", "");
    rich.write("paths/a.xsd", "");
    const file = rich.open("paths/d.xml", hinted("", ""));
    expect((await offers(file, 'Location="$0')).map(({ label }) => label)).toEqual(["a.xsd", "more/"]);
  });

  test("uses Red Hat's quote style", async () => {
    plain.configure({ "xml.preferences.quoteStyle": "single" });
    const [item] = await offers(plain.open("e.xml", order("<line />")), "<line $0");
    expect(item.textEdit!.newText).toBe("sku=''");
  });
});

test("a hover is inert Markdown, or plain text", async () => {
  const [markdown, text] = await Promise.all(
    [rich, plain].map(async (client) => {
      const file = client.open("hover.xml", order('<line sku=""/>'));
      const { contents, range } = await file.ask<Hover>("hover", { position: file.at("<li$0ne") });
      expect(file.textOf(range!)).toBe("line");
      return contents as MarkupContent;
    }),
  );
  expect(markdown.kind).toBe("markdown");
  expect(markdown.value).toContain(String.raw`\[run\]\(command\:quit\) \!\[x\]`);
  expect(markdown.value).toContain(String.raw`\<b\>`);
  expect(text).toMatchObject({ kind: "plaintext", value: expect.stringContaining("[run](command:quit)") });
});

describe("tags", () => {
  test("close at each cursor, unless a setting says not to", async () => {
    const file = rich.open("close.xml", "<r>\n<a>\n<b/>\n</r>");
    const params = { textDocument: file.textDocument, positions: [file.at("<a>$0"), file.at("<b/>$0")] };
    const closed = { version: 1, closings: [{ text: "</a>", cursor: "before" }, null] };
    expect(await rich.request("xylem/closeTags", params)).toEqual(closed);
    rich.configure({ "xml.completion.autoCloseTags": false });
    expect(await rich.request("xylem/closeTags", params)).toBeNull();
    rich.configure({ "xml.completion.autoCloseTags": false, "xylem.completion.autoCloseTags": true });
    expect(await rich.request("xylem/closeTags", params)).toEqual(closed);
  });

  test("are linked, highlighted and jumped between", async () => {
    const file = plain.open("pair.xml", "<r>\n<é>text\n</é></r>");
    const position = file.at("<$0é");
    const both = [position, file.at("</$0é")];
    const { ranges } = await file.ask<LinkedEditingRanges>("linkedEditingRange", { position });
    expect(ranges.map(({ start }) => start)).toEqual(both);
    const highlights = await file.ask<{ range: Range }[]>("documentHighlight", { position });
    expect(highlights.map(({ range }) => range)).toEqual(ranges);
    expect(await file.ask("documentHighlight", { position: file.at("te$0xt") })).toBeNull();
    const matching = await plain.request("xylem/matchingTags", { textDocument: file.textDocument, positions: both });
    expect(matching).toEqual(ranges.toReversed());
  });
});

test("a document that was decoded wrongly gets no edit of any kind", async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?><r><a>café & </a><b></r>';
  plain.write("latin.xml", Buffer.from(text, "latin1"));
  const file = plain.open("latin.xml", text.replace("é", "\ufffd"));
  const { textDocument } = file;
  const position = file.at("<$0a>");
  const refusal = { data: { reason: "encoding" } };
  expect(await offers(file, "<r><$0")).toEqual([]);
  expect(await file.ask("linkedEditingRange", { position })).toBeNull();
  expect(await plain.request("xylem/closeTags", { textDocument, positions: [file.at("<b>$0")] })).toBeNull();
  const range = { start: file.at("&"), end: file.at("&$0") };
  expect(await file.ask("codeAction", { range, context: { diagnostics: [] } })).toEqual([]);
  await expect(file.ask("rename", { position, newName: "c" })).rejects.toMatchObject(refusal);
  await expect(plain.request("xylem/fixAll", { textDocument })).rejects.toMatchObject(refusal);
});
