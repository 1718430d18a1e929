/** The editor has decoded the text, so what is left to differ is line ends, wide characters and the kind of URI. */
import { describe, expect, test } from "vitest";
import type { TextEdit } from "vscode-languageserver";
import { Client } from "./client";

const started = Client.start();
const SCHEMA = "<!DOCTYPE r [<!ELEMENT r (a)><!ELEMENT a ANY>]>";
const NAMES = ["50% #1/é.XML", "untitled:Untitled-1", "memfs:/a%20b/c.xml?ref=1"];

describe.each(["\n", "\r\n", "\r"])("with the line end %j", (end) => {
  test.each(NAMES)("%s has the same places and keeps its line ends", async (name) => {
    const file = (await started).open(name, [SCHEMA, "<r>", "<a>😀<b/></a>", "</r>", ""].join(end));
    const at = (start: number, stop: number) => ({
      start: { line: 2, character: start },
      end: { line: 2, character: stop },
    });
    expect(await file.diagnostics((found) => found.length > 0)).toMatchObject([{ range: at(6, 7) }]);
    expect((await file.query("//b")).items).toMatchObject([{ range: at(5, 9) }]);

    file.change({ range: at(5, 9), text: "" });
    await file.diagnostics((found) => found.length === 0);
    const edits = await file.ask<TextEdit[]>("formatting", { options: { tabSize: 2, insertSpaces: true } });
    expect(file.after(edits)).toBe([SCHEMA, "<r>", "  <a>😀</a>", "</r>", ""].join(end));
    file.close();
  });
});

test.each([
  ["", /empty/],
  ["\ufeff<a/>", /byte-order mark/],
  ['\n\n<?xml version="1.0"?><a/>', /declaration must be the very first/],
])("%j has its cause named", async (text, cause) => {
  const file = (await started).open(`untitled:${text.length}`, text);
  expect(await file.diagnostics()).toMatchObject([{ message: expect.stringMatching(cause) }]);
});
