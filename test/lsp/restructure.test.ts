import { beforeAll, describe, expect, test } from "vitest";
import type { CodeAction } from "vscode-languageserver";
import type { Edit } from "../../server/src/lsp/protocol";
import { Client, type OpenFile } from "./client";
import { RUNAWAY_QUERY } from "./schemas";

const LIST = '<l><!-- é😀 --><i n="2">b</i><i n="1">a</i></l>';

let client: Client;

beforeAll(async () => {
  client = await Client.start({ settings: { "xylem.query.timeLimitSeconds": 2 } });
});

const span = (file: OpenFile, from: string, to = from) => ({ start: file.at(from), end: file.at(to) });

async function refactored(file: OpenFile, edit: Edit, ...selections: ReturnType<typeof span>[]) {
  return file.after(
    (await client.request("xylem/refactor", { textDocument: file.textDocument, ...edit, selections })).edits,
  );
}

async function edited(file: OpenFile, expression: string, edit: Edit) {
  return file.after(
    (await client.request("xylem/editMatches", { textDocument: file.textDocument, expression, ...edit })).edits,
  );
}

describe("at the cursor", () => {
  test.each<[Edit, string]>([
    [{ operation: "rename", values: ["j"] }, '<j n="2">b</j><i n="1">a</i>'],
    [{ operation: "append", values: ["<x/>"] }, '<i n="2">b&lt;x/&gt;</i><i n="1">a</i>'],
    [{ operation: "append", values: ["<x/>"], xml: true }, '<i n="2">b<x/></i><i n="1">a</i>'],
    [{ operation: "set-attribute", values: ["m", "@n * 2"], computed: true }, '<i n="2" m="4">b</i><i n="1">a</i>'],
    [{ operation: "move-down" }, '<i n="1">a</i><i n="2">b</i>'],
    [{ operation: "duplicate" }, '<i n="2">b</i><i n="2">b</i><i n="1">a</i>'],
  ])("%j", async (edit, content) => {
    const file = client.open("cursor.xml", LIST);
    const text = await refactored(file, edit, span(file, "<$0i"));
    expect(text).toBe(`<l><!-- é😀 -->${content}</l>`);
  });

  test.each([
    ["move-down", '<l><é$0 a="1"/><b><é a="1"/></b></l>', '<l><b><é a="1"/></b><é$0 a="1"/></l>'],
    [
      "move-up",
      "<l>\n <long>x</long>\n <!-- c -->\n <b>$0y</b>\n</l>",
      "<l>\n <!-- c -->\n <b>$0y</b>\n <long>x</long>\n</l>",
    ],
    ["move-down", '<l $0a="1" bb="2"/>', '<l bb="2" $0a="1"/>'],
    ["move-up", "<l><$0a/><b/></l>", "<l><$0a/><b/></l>"],
  ])("the cursor follows %s in %j", async (operation, before, after) => {
    const file = client.open("move.xml", before.replace("$0", ""));
    const params = { textDocument: file.textDocument, operation, selections: [span(file, before)] };
    const { edits, selections } = await client.request("xylem/refactor", params);
    file.change({ text: file.after(edits) });
    expect(selections).toEqual([span(file, after)]);
  });

  test("a selection is surrounded or escaped", async () => {
    const file = client.open("selection.xml", "<p>one two <b/></p>");
    const surround = { operation: "surround-with-tag", values: ["i"] };
    expect(await refactored(file, surround, span(file, "two", "two$0"))).toBe("<p>one <i>two</i> <b/></p>");
    expect(await refactored(file, { operation: "escape" }, span(file, "<b", "</p"))).toMatch(/two &lt;b\//);
  });

  test("a bad operation, value or expression says what is wrong", async () => {
    const file = client.open("bad.xml", LIST);
    const attempt = (edit: Edit) => refactored(file, edit, span(file, "<$0i"));
    await expect(attempt({ operation: "constructor" })).rejects.toThrow(/is not an operation/);
    await expect(attempt({ operation: "set-text" })).rejects.toThrow(/takes a value/);
    await expect(attempt({ operation: "rename", values: ["1"] })).rejects.toMatchObject({
      data: { reason: "refused" },
    });
    await expect(attempt({ operation: "set-text", values: ["1 +"], computed: true })).rejects.toThrow(
      /In the value 1 \+/,
    );
    const runaway = attempt({ operation: "set-text", values: [RUNAWAY_QUERY], computed: true });
    await expect(runaway).rejects.toMatchObject({ data: { reason: "time-limit" } });
  });

  test("an edit is void if the document changes meanwhile", async () => {
    const file = client.open("stale.xml", LIST);
    const answer = refactored(file, { operation: "clear" }, span(file, "<$0i"));
    file.replace("<l>", "<l> ");
    await expect(answer).rejects.toMatchObject({ code: -32801 });
  });

  test("any client gets the refactorings that need no value, but no light bulb for them", async () => {
    const file = client.open("actions.xml", LIST);
    const ask = (context: object) =>
      file.ask<CodeAction[]>("codeAction", { range: span(file, "<$0i"), context: { diagnostics: [], ...context } });
    const byTitle = new Map(
      (await ask({ only: ["refactor"] })).map(({ title, edit }) => [title, edit!.changes![file.uri]]),
    );
    expect(file.after(byTitle.get("Unwrap")!)).toBe(LIST.replace('<i n="2">b</i>', "b"));
    expect([...byTitle.keys()].join()).not.toMatch(/Move Up|Rename/);
    expect(await ask({ only: ["refactor.rewrite.duplicate"] })).toHaveLength(1);
    expect(await ask({ triggerKind: 2 })).toEqual([]);
  });
});

describe("on matches", () => {
  test("sort, ensure and remove", async () => {
    const file = client.open("matches.xml", "<l><i>1</i><i>2</i></l>");
    expect(await edited(file, "//i", { operation: "sort", values: ["."], descending: true })).toBe(
      "<l><i>2</i><i>1</i></l>",
    );
    expect(await edited(file, "/l/i/@k", { operation: "ensure" })).toBe('<l><i k="">1</i><i k="">2</i></l>');
    expect(await edited(file, "//i[1]", { operation: "remove" })).toBe("<l><i>2</i></l>");
  });

  test("a closed file has no version, and a malformed one is refused", async () => {
    const edit = (name: string, text: string) =>
      client.request("xylem/editMatches", {
        textDocument: { uri: client.write(name, text) },
        expression: "//i",
        operation: "clear",
      });
    expect(await edit("closed.xml", LIST)).toMatchObject({ version: null, count: 2, edits: [{}, {}] });
    await expect(edit("malformed.xml", "<l><i>x</l>")).rejects.toThrow(/not well-formed/);
  });
});

test("a comparison gives each difference with its range in both documents", async () => {
  const file = client.open("first.xml", '<p:l xmlns:p="urn:l" a="1" b="2"><i>é</i><i>x</i></p:l>');
  const second = { uri: client.write("second.xml", "<q:l xmlns:q='urn:l' b='2' a='3'>\n <i>é</i>\n <i>y</i>\n</q:l>") };
  const compare = (limit?: number) => client.request("xylem/compare", { first: file.textDocument, second, limit });
  const { differences } = await compare();
  expect(differences.map(({ before, after }) => [file.textOf(before), after.start.line])).toEqual([
    ["1", 0],
    ["x", 2],
  ]);
  expect(await compare(1)).toEqual({ count: 2, differences: [differences[0]] });
  file.replace("</i>", "");
  await expect(compare()).rejects.toThrow(/first\.xml is not well-formed/);
});

describe("HTML", () => {
  const PAGE = "<!doctype html><p>é&nbsp;<b class=x>one</b><br><p>two";

  test("is searched and edited, and follows changes", async () => {
    const file = client.open("page.html", PAGE, "html");
    const { textDocument } = file;
    const position = file.at("<$0b class");
    expect(await file.values("p > b.x", { language: "css" })).toEqual(["one"]);
    expect(await client.request("xylem/path", { textDocument, position })).toBe("/html/body/p[1]/b");
    const unwrapped = await client.request("xylem/removeSubtree", {
      textDocument,
      positions: [position],
      keepChildren: true,
    });
    expect(file.after(unwrapped.edits)).toBe("<!doctype html><p>é&nbsp;one<br><p>two");
    file.replace("two", "two<br>");
    const removed = await client.request("xylem/removeMatches", { textDocument, expression: "//br" });
    expect(file.after(removed.edits)).toBe(PAGE.replace("<br>", ""));
  });

  test("is searched from disk", async () => {
    const textDocument = { uri: client.write("closed.htm", PAGE) };
    expect((await client.request("xylem/query", { textDocument, expression: "//p" })).count).toBe(2);
  });

  test("gets no diagnostics, formatting or completion, unlike XHTML", async () => {
    const file = client.open("quiet.html", PAGE, "html");
    expect(await file.diagnostics()).toEqual([]);
    expect(await file.ask("formatting", { options: { tabSize: 2, insertSpaces: true } })).toBeNull();
    expect(await file.ask("completion", { position: file.at("<$0b") })).toBeNull();
    expect(await client.open("strict.xhtml", PAGE, "html").diagnostics()).not.toEqual([]);
  });
});
