import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver";
import { Client, type OpenFile } from "./client";
import { DROP_NOTES, ENDLESS, stylesheet } from "./schemas";

const LETTER = "<letter>\r\n  <p>é😀</p>\r\n  <p>a<note/></p>\r\n</letter>";

let client: Client;
let file: OpenFile;

beforeAll(async () => {
  client = await Client.start();
  file = client.open("letter.xml", LETTER);
});

function apply(name: string, text: string, parameters?: Record<string, string>) {
  return client.request("xylem/transform", {
    textDocument: file.textDocument,
    transformation: client.write(name, text),
    parameters,
  });
}

describe("a stylesheet", () => {
  const GREETING = stylesheet('<xsl:message>100%s</xsl:message><hi><xsl:value-of select="concat($who, //p)"/></hi>');

  test("takes parameters, and gives its output and messages", async () => {
    const { output, printed } = await apply("hi.xsl", GREETING, { who: "<you> " });
    expect(output).toMatchObject({ method: "xml", text: expect.stringMatching(/^<hi>&lt;you(>|&gt;) é😀<\/hi>/u) });
    expect(printed).toBe("100%s\n");
    expect(await client.request("xylem/transformParameters", { transformation: client.uri("hi.xsl") })).toEqual([
      "who",
    ]);
  });

  test("runs with its unsaved text, and a fault points into it", async () => {
    const open = client.open("unsaved.xsl", stylesheet('<xsl:value-of select="$gone"/>'), "xsl");
    const { data } = await apply("unsaved.xsl", GREETING).catch((error) => error);
    expect(data).toMatchObject({ reason: "transformation", code: "XPST0008", location: { uri: open.uri } });
    expect(open.textOf(data.location.range)).toBe("$gone");
  });

  test("is not run on a malformed document", async () => {
    const { textDocument } = client.open("malformed.xml", "<a>");
    const answer = client.request("xylem/transform", {
      textDocument,
      transformation: client.write("hi.xsl", GREETING),
    });
    await expect(answer).rejects.toThrow(/not well-formed/);
  });
});

describe("a rule module", () => {
  test("gives an edit of the lines that change, and is read afresh each time", async () => {
    const { edits, version, printed } = await apply("rules.mjs", DROP_NOTES);
    expect([version, printed, edits![0].newText]).toEqual([1, "dropped\n", "  <p>a</p>\r\n"]);
    expect(file.after(edits!)).toBe(LETTER.replace("<note/>", ""));
    expect((await apply("rules.mjs", "export default () => {};")).edits).toEqual([]);
  });

  test("that throws or exits says so", async () => {
    await expect(apply("throws.mjs", 'export default () => {\n  throw new Error("No.");\n};')).rejects.toMatchObject({
      message: "Error: No.",
      data: { location: { uri: client.uri("throws.mjs"), range: { start: { line: 1 } } } },
    });
    await expect(apply("exits.mjs", "process.exit(3);")).rejects.toThrow(/status 3/);
  });

  test("is ended by cancelling, while the server goes on", async () => {
    const source = new CancellationTokenSource();
    const params = { textDocument: file.textDocument, transformation: client.write("endless.mjs", ENDLESS) };
    const answer = client.request("xylem/transform", params, source.token);
    const readId = () => Number(/\d+/.exec(readFileSync(path.join(client.folder, "pid"), "utf8"))![0]);
    const id = await vi.waitFor(readId, 30_000);
    expect(await file.values("count(//p)")).toEqual(["2"]);
    source.cancel();
    await expect(answer).rejects.toMatchObject({ code: -32800 });
    await vi.waitFor(() => expect(() => process.kill(id, 0)).toThrow(/ESRCH/), 30_000);
  });

  test("does not run in a workspace that is not trusted, where a stylesheet does", async () => {
    const restricted = await Client.start({ trusted: false });
    const { textDocument } = restricted.open("a.xml", LETTER);
    const run = (name: string, text: string) =>
      restricted.request("xylem/transform", { textDocument, transformation: restricted.write(name, text) });
    await expect(run("rules.mjs", DROP_NOTES)).rejects.toThrow(/trusted workspace/);
    expect((await run("a.xsl", stylesheet("done", "text"))).output!.text).toBe("done");
  });
});
