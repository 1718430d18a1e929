import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as vscode from "vscode";
import { hinted, NUMBER } from "../../lsp/schemas";
import { createFile, eventually, test } from "../harness/api";
import { expectCodes, expectText, openServed, putCursors, run, runOnce } from "./editors";

type Settings = Record<string, unknown>;

let marks = 0;

/** VS Code refuses to write a setting that no installed extension declares, so they go into the file. */
async function useSettings(settings: Settings) {
  const mark = { m: `urn:mark:${++marks}` };
  createFile(".vscode/settings.json", JSON.stringify({ ...settings, "xylem.query.namespaces": mark }));
  await eventually(() =>
    assert.equal(vscode.workspace.getConfiguration().get<Settings>("xylem.query.namespaces")?.m, mark.m),
  );
}

async function formatted({ uri, getText, offsetAt }: vscode.TextDocument) {
  const edits =
    (await run<vscode.TextEdit[]>("vscode.executeFormatDocumentProvider", uri, { tabSize: 2, insertSpaces: true })) ??
    [];
  return edits.reduceRight(
    (text, { range, newText }) => text.slice(0, offsetAt(range.start)) + newText + text.slice(offsetAt(range.end)),
    getText(),
  );
}

const SOURCE = `<r>\n<a x="1" y="2"/>\n\n\n<b u="1"\nv="2"></b><keep><c/></keep></r>`;

/** Each round gives settings that do not mask each other, with a sign of each that the default layout lacks. */
const ROUNDS: [Settings, RegExp[]][] = [
  [
    {
      splitAttributes: "force-expand-multiline",
      splitAttributesIndentSize: 3,
      closingBracketNewLine: true,
      emptyElements: "expand",
      preservedNewlines: 0,
      preserveSpace: ["keep"],
    },
    [/<a\n {8}x="1"\n/, /y="2"\n +>/, /<\/a>\n {2}<b/, /<keep><c/],
  ],
  [
    { preserveAttributeLineBreaks: false, spaceBeforeEmptyCloseTag: true, enforceQuoteStyle: "preferred" },
    [/u=.1. v=/, /<c \/>/, /x='1'/],
  ],
  [{ maxLineWidth: 12 }, [/x="1"\n/]],
  [{ enabled: false }, [/^<r>\n<a/]],
];

test("each of Red Hat's formatting settings takes effect", async () => {
  const { document } = await openServed("switching/format.xml", SOURCE);
  const usual = await formatted(document);
  for (const [settings, signs] of ROUNDS) {
    const named = Object.entries(settings).map(([name, value]) => [`xml.format.${name}`, value]);
    await useSettings({ ...Object.fromEntries(named), "xml.preferences.quoteStyle": "single" });
    for (const sign of signs) {
      assert.doesNotMatch(usual, sign);
      await eventually(async () => assert.match(await formatted(document), sign));
    }
  }
  await useSettings({});
});

test("Red Hat's settings turn off validation and end tags, unless ours say otherwise", async () => {
  const editor = await openServed("switching/off.xml", "<r><a</r>");
  const { uri } = editor.document;
  const expectProblems = (has: boolean) =>
    eventually(() => assert.equal(vscode.languages.getDiagnostics(uri).length > 0, has));
  const off = { "xml.validation.enabled": false, "xml.completion.autoCloseTags": false };
  await expectProblems(true);
  await useSettings(off);
  await expectProblems(false);
  putCursors(editor, "<a$0");
  await runOnce(editor, "type", { text: ">" });
  await useSettings({ ...off, "xylem.validation.enabled": true });
  await expectProblems(true);
  await expectText(editor, "<r><a></r>");
  await useSettings({});
});

test("Red Hat's setting turns off downloads", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(NUMBER)).on("request", () => requests++);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await useSettings({ "xml.downloadExternalResources.enabled": false });
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/n.xsd`;
    const { uri } = (await openServed("switching/download.xml", hinted(address, "one"))).document;
    await eventually(() => assert.match(vscode.languages.getDiagnostics(uri)[0].message, /downloads/i));
    assert.equal(requests, 0);
    await useSettings({ "http.noProxy": ["127.0.0.1"] });
    await expectCodes(uri, "invalid-value");
  } finally {
    server.close();
    await useSettings({});
  }
});
