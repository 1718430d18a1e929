import { beforeAll, expect, test } from "vitest";
import type { CodeAction, TextDocumentEdit, TextEdit } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";
import { ORDER, order } from "./schemas";

const FAULTY = order('<line sku="a & b"/><paid>True</paid><due>03/04/1998</due>');
const FIXED = FAULTY.replace("&", "&amp;").replace("True", "true");

let plain: Client;
let rich: Client;

beforeAll(async () => {
  const capabilities = {
    workspace: { workspaceEdit: { documentChanges: true } },
    textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } },
  };
  [plain, rich] = await Promise.all([Client.start(), Client.start({ capabilities })]);
  for (const client of [plain, rich]) client.write("order.xsd", ORDER);
});

function actionsAt(file: OpenFile, part: string, only?: string[]) {
  const range = { start: file.at(part), end: file.at(part) };
  return file.ask<CodeAction[]>("codeAction", { range, context: { diagnostics: [], only } });
}

test("a quick fix names its diagnostic and its version", async () => {
  const file = rich.open("a.xml", FAULTY);
  const [fix, all] = await actionsAt(file, "Tr$0ue", ["quickfix"]);
  expect(fix).toMatchObject({ kind: "quickfix", isPreferred: true });
  expect((await file.diagnostics()).map(({ message }) => message)).toContain(fix.diagnostics![0].message);
  const [{ textDocument, edits }] = fix.edit!.documentChanges as TextDocumentEdit[];
  expect(textDocument).toEqual({ uri: file.uri, version: 1 });
  expect(file.after(edits as TextEdit[])).toBe(FAULTY.replace("True", "true"));
  expect(all.title).toMatch(/^Fix all/);
});

test("an ambiguous value offers each reading, and prefers none", async () => {
  const actions = await actionsAt(plain.open("b.xml", FAULTY), "03/$004", ["quickfix"]);
  expect(actions.map(({ title }) => /1998-\d\d-\d\d/.exec(title)?.[0]).sort()).toEqual(["1998-03-04", "1998-04-03"]);
  expect(actions.some(({ isPreferred }) => isPreferred)).toBe(false);
});

test("source.fixAll comes with its edit for a client that cannot resolve, if there is one", async () => {
  const file = plain.open("c.xml", FAULTY);
  const [{ edit }] = await actionsAt(file, "<order", ["source.fixAll"]);
  expect(file.after(edit!.changes![file.uri])).toBe(FIXED);
  file.change({ text: FIXED });
  expect(await actionsAt(file, "<order", ["source.fixAll"])).toEqual([]);
});

test("source.fixAll is resolved for its own version alone", async () => {
  const file = rich.open("d.xml", FAULTY);
  const [action] = await actionsAt(file, "<order", ["source"]);
  const resolve = () => rich.connection.sendRequest<CodeAction>("codeAction/resolve", action);
  expect(action.edit).toBeUndefined();
  const [{ edits }] = (await resolve()).edit!.documentChanges as TextDocumentEdit[];
  expect(file.after(edits as TextEdit[])).toBe(FIXED);
  file.replace("<paid>", " <paid>");
  await expect(resolve()).rejects.toMatchObject({ code: -32801 });
});

test("Fix All lists its changes", async () => {
  const file = plain.open("e.xml", FAULTY);
  const { edits, changes } = await plain.request("xylem/fixAll", { textDocument: file.textDocument });
  expect(file.after(edits)).toBe(FIXED);
  expect(changes).toHaveLength(2);
  expect(changes[1]).toEqual({
    title: 'Change "True" to "true"',
    position: { line: 0, character: FIXED.indexOf("true") },
  });
});
