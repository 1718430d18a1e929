/** One document, as people's tools save it. Every command answers as for the clean file, or names the cause. */
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Folder } from "./command";

const BODY = '<r>\n<a k="é">café</a><n>x</n>\n<b/>\n</r>\n';
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const OTHERS = {
  "clean.xml": BODY,
  "s.xsd": `<xs:schema ${XS}><xs:element name="n" type="xs:int"/><xs:element name="r"/></xs:schema>`,
  "s.xsl": `<out xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:value-of select="//a"/></out>`,
};

const declared = (name: string) => `<?xml version="1.0" encoding="${name}"?>\n`;

interface Saving {
  readonly name?: string;
  readonly head?: string;
  readonly encoding?: string;
  readonly lineEnd?: string;
}

const SAVINGS: Record<string, Saving> = {
  "UTF-8 with a mark": { head: "\ufeff" },
  "UTF-16LE with a mark": { head: "\ufeff", encoding: "utf-16le" },
  "UTF-16BE with a mark": { head: `\ufeff${declared("UTF-16")}`, encoding: "utf-16be" },
  "UTF-16LE without a mark": { head: declared("UTF-16LE"), encoding: "utf-16le" },
  "UTF-16BE without a mark": { head: declared("UTF-16"), encoding: "utf-16be" },
  "windows-1252": { head: declared("windows-1252"), encoding: "windows-1252" },
  GBK: { head: declared("GBK"), encoding: "gbk" },
  CRLF: { lineEnd: "\r\n" },
  CR: { lineEnd: "\r" },
  "an upper-case extension": { name: "DOC.XML" },
  "an odd path": { name: "50% #1/é %41 [x].xml" },
};

describe.concurrent.each(Object.entries(SAVINGS))("%s", (_, saving) => {
  const { name = "doc.xml", head = "", encoding = "utf8", lineEnd = "\n" } = saving;
  const saved = (body: string) => iconv.encode((head + body).replaceAll("\n", lineEnd), encoding);
  const folder = () => new Folder({ ...OTHERS, [`in/${name}`]: saved(BODY) });
  const file = `in/${name}`;

  test("is read like the clean file", async () => {
    const files = folder();
    const { stdout } = await files.run(["validate", "--format", "json", "--schema", "s.xsd", "in"]);
    const line = head.includes("\n") ? 3 : 2;
    expect(JSON.parse(stdout)).toMatchObject([{ file, line, column: 21, endColumn: 22, code: "invalid-value" }]);
    expect((await files.run(["query", "--output", "text", "//@k, /r", file])).stdout).toBe("é\n\ncaféx\n\n\n");
    expect((await files.run(["query", "string(//a)"], { input: saved(BODY) })).stdout).toBe("café\n");
    expect((await files.run(["transform", "s.xsl", file])).stdout).toContain("<out>café</out>");
    expect(await files.run(["diff", "clean.xml", file])).toMatchObject({ status: 0, stdout: "" });
  });

  test.each([
    [["format"], '<r>\n  <a k="é">café</a>\n  <n>x</n>\n  <b/>\n</r>\n'],
    [["remove", "//b"], BODY.replace("<b/>\n", "")],
    [["edit", "insert-after", "--xml", "//b", "<è/>"], BODY.replace("<b/>\n", "<b/>\n<è/>\n")],
  ])("is written back as it was saved, by %j", async (args, after) => {
    const files = folder();
    expect((await files.run([...args, file])).bytes).toEqual(saved(after));
    expect((await files.run([...args, "--write", file])).status).toBe(0);
    expect(files.read(file)).toEqual(saved(after));
  });
});

describe.concurrent.each<[string, Buffer, RegExp]>([
  ["Latin-1 that declares UTF-8", Buffer.from(declared("UTF-8") + BODY, "latin1"), /not valid UTF-8/],
  ["Latin-1 with no declaration", Buffer.from(BODY, "latin1"), /not valid UTF-8/],
  ["UTF-8 that declares UTF-16", Buffer.from(declared("UTF-16") + BODY), /UTF-16/],
  ["UTF-16 that declares UTF-8", Buffer.from(`\ufeff${declared("UTF-8")}${BODY}`, "utf16le"), /UTF-16/],
  ["an unknown encoding", Buffer.from(declared("klingon") + BODY), /klingon/],
  ["blank lines before the declaration", Buffer.from(`\n\n${declared("UTF-8")}${BODY}`), /declaration must/],
  ["an empty file", Buffer.alloc(0), /empty/],
])("%s", (_, content, cause) => {
  test.each([
    [["validate"], 1],
    [["query", "//a"], 2],
    [["format", "--write"], 2],
    [["remove", "--write", "//b"], 2],
    [["edit", "rename", "--write", "//b", "c"], 2],
    [["transform", "--write", "s.xsl"], 2],
    [["diff", "clean.xml"], 2],
  ])("has its cause named by %j", async (args, status) => {
    const files = new Folder({ ...OTHERS, "doc.xml": content });
    const result = await files.run([...args, "doc.xml"]);
    expect(result.stdout + result.stderr).toMatch(cause);
    expect([result.status, files.read("doc.xml")]).toEqual([status, content]);
  });
});

test("columns count UTF-16 code units after an emoji", async () => {
  const { stdout } = await new Folder().run(["validate", "--format", "json"], { input: "<a>😀é & </a>" });
  expect(JSON.parse(stdout)).toMatchObject([{ column: 8, endColumn: 9 }]);
});

describe.concurrent("a character that the encoding lacks", () => {
  const latin1 = (body: string) => Buffer.from(declared("ISO-8859-1") + body, "latin1");
  const before = latin1("<r><a>é</a><!--c--></r>");

  test.each([
    [["set-text", "//a", "€😀"], "<r><a>&#8364;&#128512;</a><!--c--></r>"],
    [["append", "--xml", "//a", "<b k='€'>€</b>"], "<r><a>é<b k='&#8364;'>&#8364;</b></a><!--c--></r>"],
  ])("is a reference in %j", async (args, after) => {
    const files = new Folder({ "a.xml": before });
    await files.run(["edit", ...args, "--write", "a.xml"]);
    expect(files.read("a.xml")).toEqual(latin1(after));
  });

  test.each([[["rename", "//a", "ж"]], [["set-text", "//comment()", "ж"]], [["append", "--xml", "//a", "<?p ж?>"]]])(
    "is refused in %j",
    async (args) => {
      const files = new Folder({ "a.xml": before });
      const { status, stderr } = await files.run(["edit", ...args, "--write", "a.xml"]);
      expect(stderr).toMatch(/ISO-8859-1/i);
      expect([status, files.read("a.xml")]).toEqual([2, before]);
    },
  );
});
