import { describe, expect, test } from "vitest";
import { Folder, piped, utf16 } from "./command";

const UGLY = "<a><b/></a>\n";
const PRETTY = "<a>\n  <b/>\n</a>\n";

describe.concurrent("format", () => {
  test("--check lists the files that would change, and --write changes them", async () => {
    const folder = new Folder({ "ugly.xml": UGLY, "pretty.xml": PRETTY });
    expect(await folder.run(["format", "--check", "."])).toMatchObject({ status: 1, stdout: "ugly.xml\n" });
    expect(await folder.run(["format", "--write", "*.xml"])).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "1 of 2 files reformatted.\n",
    });
    expect(folder.read("ugly.xml").toString()).toBe(PRETTY);
    expect((await folder.run(["format", "--check", "."])).status).toBe(0);
  });

  test(".editorconfig sets the indent, and --indent wins", async () => {
    const folder = new Folder({ ".editorconfig": "[*.xml]\nindent_size = 3\n", "a.xml": UGLY });
    expect((await folder.run(["format", "a.xml"])).stdout).toBe("<a>\n   <b/>\n</a>\n");
    expect((await folder.run(["format", "--indent", "tab", "a.xml"])).stdout).toBe("<a>\n\t<b/>\n</a>\n");
  });

  test("follows Red Hat's settings, and a section for XML", async () => {
    const settings =
      '{ "xml.format": { "emptyElements": "expand" }, "editor.tabSize": 8, "[xml]": { "editor.tabSize": 1 } }';
    const folder = new Folder({ ".vscode/settings.json": settings, "a.xml": UGLY });
    expect((await folder.run(["format", "a.xml"])).stdout).toBe("<a>\n <b></b>\n</a>\n");
  });

  test.each([
    ["UTF-16", utf16],
    ["UTF-8 with a byte-order mark", (text: string) => Buffer.from(`\ufeff${text}`)],
    ["Latin-1", (text: string) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${text}`, "latin1")],
  ])("keeps %s and CRLF", async (_, encode) => {
    const folder = new Folder({ "a.xml": encode("<a><b>é</b></a>\r\n") });
    await folder.run(["format", "--write", "a.xml"]);
    expect(folder.read("a.xml")).toEqual(encode("<a>\r\n  <b>é</b>\r\n</a>\r\n"));
    expect((await folder.run(["remove", "//b", "a.xml"])).bytes).toEqual(encode("<a>\r\n</a>\r\n"));
  });

  test("leaves a malformed file alone, and shows its error", async () => {
    const folder = new Folder({ "bad.xml": "<a>\n<b></a>", "good.xml": UGLY });
    const { status, stderr } = await folder.run(["format", "--write", "."]);
    expect([status, folder.read("bad.xml").toString(), folder.read("good.xml").toString()]).toEqual([
      2,
      "<a>\n<b></a>",
      PRETTY,
    ]);
    expect(stderr).toMatch(/^bad\.xml:2:\d+ error/);
  });

  test("needs no DTD, and is not stopped by a broken one", async () => {
    const folder = new Folder({ "broken.dtd": "<!ELEMENT" });
    for (const dtd of ["gone.dtd", "broken.dtd"]) {
      const doctype = `<!DOCTYPE a SYSTEM "${dtd}">\n`;
      const result = await folder.run(["format"], { input: `${doctype}<a><b>&e;</b></a>` });
      expect(result).toMatchObject({ status: 0, stdout: `${doctype}<a>\n  <b>&e;</b>\n</a>`, stderr: "" });
    }
  });

  test("leaves alone what the schema calls mixed content", async () => {
    const folder = new Folder({ "p.dtd": "<!ELEMENT p (#PCDATA | b)*><!ELEMENT b (#PCDATA)>" });
    const input = '<!DOCTYPE p SYSTEM "p.dtd">\n<p><b>un</b><b>split</b></p>\n';
    expect((await folder.run(["format"], { input })).stdout).toBe(input);
  });
});

describe.concurrent("remove", () => {
  test("--write changes only the files that match", async () => {
    const folder = new Folder({ "a.xml": PRETTY, "c.xml": "<c/>" });
    const result = await folder.run(["remove", "--write", "--css", "a > b", "."]);
    expect(result).toMatchObject({ status: 0, stdout: "", stderr: "Removed 1 match from 1 file.\n" });
    expect(folder.read("a.xml").toString()).toBe("<a>\n</a>\n");
  });

  test("--diff prints a patch and changes nothing", async () => {
    const folder = new Folder({ "a.xml": PRETTY });
    const { stdout } = await folder.run(["remove", "--diff", "//b", "a.xml"]);
    expect(stdout).toBe("--- a.xml\n+++ a.xml\n@@ -1,3 +1,2 @@\n <a>\n-  <b/>\n </a>\n");
    expect(folder.read("a.xml").toString()).toBe(PRETTY);
  });

  test("with no match, passes the document on with status 1", async () => {
    expect(await piped(UGLY, "remove", "//c")).toMatchObject({ status: 1, stdout: UGLY });
  });

  test.each([
    ["/a", "root"],
    ["count(//b)", "must select nodes"],
  ])("refuses %s", async (expression, cause) => {
    expect(await piped(UGLY, "remove", expression)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});
