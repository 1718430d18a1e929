import { describe, expect, test } from "vitest";
import { Folder, piped } from "./command";

describe.concurrent("edit", () => {
  test("takes its values, then the inputs, and writes in the file's encoding", async () => {
    const head = '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n';
    const folder = new Folder({ "a.xml": Buffer.from(`${head}<r><a>é</a></r>`, "latin1"), "b.xml": "<r/>" });
    const run = await folder.run(["edit", "set-attribute", "--write", "--css", "a", "k", "é€", "a.xml", "b.xml"]);
    expect(run).toMatchObject({ status: 0, stdout: "", stderr: "Edited 1 match in 1 file.\n" });
    expect(folder.read("a.xml").toString("latin1")).toBe(`${head}<r><a k="é&#8364;">é</a></r>`);
  });

  test("prints the document as it is when nothing matches", async () => {
    expect(await piped("<r/>", "edit", "clear", "//a")).toMatchObject({ status: 1, stdout: "<r/>" });
  });

  test("says why a sort moved nothing", async () => {
    expect((await piped("<r><b/><a/></r>", "edit", "sort", "/r", "name()")).stderr).toContain('"/*"');
  });

  test.each([
    [["rename", "//a"], "xylem edit rename EXPR NAME"],
    [["rename", "--xml", "//a", "b"], "--xml does not apply"],
    [["set-text", "--computed", "//a", "1 +* 2"], "1 +* 2"],
    [["append", "--xml", "//a", "<b>"], "-:1:4: The value is not well-formed"],
    [["ensure", "/r/a[2]"], "A step that can be created"],
  ])("refuses %j", async (args, words) => {
    const run = await piped("<r><a/></r>", "edit", ...args);
    expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
  });
});

describe.concurrent("diff", () => {
  const folder = new Folder({ "a.xml": '<r k="1"><a/></r>', "b.xml": "<r k='2'>\n  <a/>\n</r>" });

  test("lists differences with both places", async () => {
    const stdout = '/r/@k: changed "1" to "2"  (a.xml:1:7, b.xml:1:7)\n';
    expect(await folder.run(["diff", "a.xml", "b.xml"])).toMatchObject({ status: 1, stdout });
  });

  test("as JSON", async () => {
    const { stdout } = await folder.run(["diff", "--format", "json", "a.xml", "b.xml"]);
    expect(JSON.parse(stdout)).toMatchObject([
      { change: "changed", after: { file: "b.xml", endColumn: 8, value: "2" } },
    ]);
  });

  test.each([
    ["<r k='1'> <a/> </r>", 0],
    ["<r>", 2],
  ])("%s on standard input gives status %i", async (input, status) => {
    expect(await folder.run(["diff", "-", "a.xml"], { input })).toMatchObject({ status, stdout: "" });
  });
});

describe.concurrent("HTML", () => {
  test("by name, and in a folder with --html", async () => {
    const folder = new Folder({ "site/a.html": "<p>a<br>b", "site/b.xml": "<p/>" });
    expect((await folder.run(["query", "//p", "site/a.html"])).stdout).toBe("<p>a<br>b</p>\n");
    expect((await folder.run(["query", "--html", "count(//br)", "site"])).stdout).toBe("site/a.html:1\n");
  });

  test("is written in the encoding of its meta element", async () => {
    const page = (body: string) => Buffer.from(`<meta charset=latin1><p>é${body}`, "latin1");
    expect((await piped(page("<br>"), "remove", "--html", "--css", "br")).bytes).toEqual(page(""));
  });

  test("is not validated", async () => expect((await piped("<p>", "validate", "--html")).status).toBe(2));
});
