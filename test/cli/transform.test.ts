import { expect, test } from "vitest";
import { Folder } from "./command";

const stylesheet = (body: string) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n${body}\n</xsl:stylesheet>`;
const root = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;
const DOCUMENT = "<a>\r\n  <b  x='1'>é</b><c/>\r\n</a>";

test("runs a stylesheet with parameters, in its output encoding, and shows its messages", async () => {
  const head = '<xsl:output method="text" encoding="ISO-8859-1"/><xsl:param name="p"/>';
  const body = root('<xsl:message>working</xsl:message><xsl:value-of select="concat($p, //b)"/>');
  const folder = new Folder({ "s.xsl": stylesheet(head + body), "a.xml": DOCUMENT });
  const { status, bytes, stderr } = await folder.run([
    "transform",
    "--param",
    "p=<'\">",
    "--param",
    "q=1",
    "s.xsl",
    "a.xml",
  ]);
  expect([status, bytes.toString("latin1")]).toEqual([0, "<'\">é"]);
  expect(stderr).toBe('warning: The stylesheet has no parameter "q".\nworking\n');
});

test("an error points into the stylesheet, for transform and for validate", async () => {
  const folder = new Folder({ "s.xsl": stylesheet(root('<xsl:value-of select="a[1"/>')), "a.xml": DOCUMENT });
  expect(await folder.run(["transform", "s.xsl", "a.xml"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/s\.xsl:2:\d+: XPST0003/),
  });
  expect(await folder.run(["validate", "s.xsl"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^s\.xsl:2:.*xpath\(/),
  });
});

test("--write never puts a result that is no document in place of one", async () => {
  const folder = new Folder({ "s.xsl": stylesheet(root("")), "a.xml": DOCUMENT });
  const { status, stderr } = await folder.run(["transform", "--write", "s.xsl", "."]);
  expect([status, folder.read("a.xml").toString()]).toEqual([2, DOCUMENT]);
  expect(stderr).toContain("a.xml stays as it is");
});

test("runs a rule module, and keeps what it does not touch", async () => {
  const rules = `import { Rule } from "xylem-xml";
    export default new Rule("c", ({ node, text }) => node.appendChildren(text));`;
  const folder = new Folder({ "r.mjs": rules, "a.xml": DOCUMENT, "b.xml": "<b/>" });
  const { status, stderr } = await folder.run(["transform", "--write", "--param", "text=<&", "r.mjs", "*.xml"]);
  expect([status, stderr]).toEqual([0, "Changed 1 file.\n"]);
  expect(folder.read("a.xml").toString()).toBe(DOCUMENT.replace("<c/>", "<c>&lt;&amp;</c>"));
});

test("a rule that throws is named with its line, and nothing is written", async () => {
  const folder = new Folder({ "r.mjs": "export default () => {\n  throw new Error('no');\n};", "a.xml": DOCUMENT });
  const { status, stderr } = await folder.run(["transform", "--write", "r.mjs", "a.xml"]);
  expect([status, folder.read("a.xml").toString()]).toEqual([2, DOCUMENT]);
  expect(stderr).toMatch(/^error: r\.mjs:2:\d+: Error: no/);
});
