import { existsSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { serve } from "../resources/fixtures";
import { Client } from "./client";
import { hinted, INCLUDING, NUMBER } from "./schemas";

let client: Client;
beforeAll(async () => {
  client = await Client.start({ settings: { "xylem.downloads.enabled": true } });
  client.write("main.xsd", INCLUDING);
  client.write("part.xsd", NUMBER);
});

const validate = (uri: string) => client.request("xylem/validateFile", { textDocument: { uri } });
const tell = (uri: string, type: number) =>
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type }] });

test("a closed file's problems follow it on disk, and go when it does", async () => {
  const uri = client.write("disk.xml", hinted("main.xsd", "one"));
  expect(await validate(uri)).toEqual({ errors: 1, warnings: 0, mayHaveMore: false });
  await client.codes(uri, "invalid-value");
  client.write("disk.xml", "<a>\n&</a>");
  tell(uri, 2);
  await client.diagnostics(uri, ({ diagnostics }) => diagnostics[0]?.source === "xml");
  rmSync(path.join(client.folder, "disk.xml"));
  tell(uri, 3);
  expect(await client.codes(uri)).toEqual([]);
});

test("an open file has its live problems alone, and those of the disk once it is closed", async () => {
  const text = hinted("main.xsd", "one");
  const uri = client.write("open.xml", text);
  await validate(uri);
  const file = client.open("open.xml", text);
  expect(await file.diagnostics()).toHaveLength(1);
  file.replace(">one", ">1");
  expect(await validate(uri)).toMatchObject({ errors: 0 });
  expect(await file.diagnostics()).toEqual([]);
  file.close();
  await client.codes(uri, "invalid-value");
});

test("closed files follow the unsaved text of an included schema, until they are cleared", async () => {
  const uris = ["a", "b"].map((name) => client.write(`${name}.xml`, hinted("main.xsd", "one")));
  const expectAll = (...codes: string[]) => Promise.all(uris.map((uri) => client.codes(uri, ...codes)));
  await Promise.all(uris.map(validate));
  await expectAll("invalid-value");
  const part = client.open("part.xsd", NUMBER);
  part.replace("xs:int", "xs:string");
  await expectAll();
  part.close();
  await expectAll("invalid-value");
  await client.request("xylem/clearValidatedFiles", {});
  expect(await expectAll()).toEqual([[], []]);
});

test("a large file streams, a file that is not XML is passed over, and a missing one is an error", async () => {
  const uri = client.write("large.xml", `<a>\n${"<b>text</b>\n".repeat(400_000)}&</a>`);
  expect(await validate(uri)).toMatchObject({ errors: 1 });
  expect(await client.diagnostics(uri, () => true)).toMatchObject([{ range: { start: { line: 400_001 } } }]);
  expect(await validate(client.write("board.sch", "EESchema"))).toMatchObject({ errors: 0 });
  expect(await validate(client.uri("missing.xml"))).toMatchObject({ errors: 1 });
});

test("a check that hangs holds up no typing, and can be cancelled", async () => {
  let reached = () => {};
  const isReached = new Promise<void>((resolve) => (reached = resolve));
  const { origin } = await serve(() => reached());
  const uri = client.write("stalled.xml", hinted(`${origin}/n.xsd`, "1"));
  const source = new CancellationTokenSource();
  const answer = client.request("xylem/validateFile", { textDocument: { uri } }, source.token);
  await isReached;
  expect(await client.open("typed.xml", "<a>").diagnostics()).toHaveLength(1);
  source.cancel();
  await expect(answer).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  expect(await validate(client.write("next.xml", "<a>"))).toMatchObject({ errors: 1 });
});

test("pretty-prints to a new file in the same encoding, and refuses what would lose something", async () => {
  const format = (uri: string, name: string) =>
    client.request("xylem/formatFile", {
      textDocument: { uri },
      target: client.uri(name),
      options: { tabSize: 2, insertSpaces: true },
    });
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>\n';
  const uri = client.write("latin.xml", Buffer.from(`${declaration}<a><b>é</b></a>`, "latin1"));
  await format(uri, "new.xml");
  expect(readFileSync(path.join(client.folder, "new.xml"), "latin1")).toBe(`${declaration}<a>\n  <b>é</b>\n</a>`);
  await expect(format(uri, "latin.xml")).rejects.toThrow(/Choose another name/);
  await expect(format(uri, "no/such.xml")).rejects.toThrow(/folder does not exist/);
  await expect(format(client.write("bad.xml", "<a>\n&</a>"), "none.xml")).rejects.toThrow(/well-formed.*line 2/);
  expect(existsSync(path.join(client.folder, "none.xml"))).toBe(false);
});
