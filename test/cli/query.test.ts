import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { Folder, piped } from "./command";

const SHOP = `<shop><book id="1"><title>Ash &amp; Elm</title></book><!--x--><book id="2"><title>=A1</title></book></shop>`;

describe.concurrent("query", () => {
  test.each([
    [
      ["//book[1]/title, //@id, //comment(), //book[1]//text(), 1.50"],
      "<title>Ash &amp; Elm</title>\n1\n2\n<!--x-->\nAsh & Elm\n1.5\n",
    ],
    [["--output", "path", "//title"], "/shop/book[1]/title\n/shop/book[2]/title\n"],
    [["--output", "count", "--css", "book > title"], "2\n"],
    [["--output", "csv", "//book"], "id,title\n1,Ash & Elm\n2,'=A1\n"],
    [["--no-formula-guard", "--column", "t=title[. != '']", "//book"], "t\nAsh & Elm\n=A1\n"],
    [["--output", "json", "--column", "n=@id", "//book"], '[\n  {"n": "1"},\n  {"n": "2"}\n]\n'],
    [["--var", "n=1", "string(//book[@id = $n + 1]/title)"], "=A1\n"],
    [["--xpath-version", "1.0", "string(//title)"], "Ash & Elm\n"],
    [["--", "-count(//book)", "-"], "-2\n"],
  ])("%j", async (args, stdout) => {
    expect(await piped(SHOP, "query", ...args)).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  test("says why nothing matched, on standard error", async () => {
    expect(await piped(SHOP, "query", "//Book")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/\bbook\b/),
    });
  });

  test("of many files, explains the one that came nearest", async () => {
    const { stderr } = await new Folder({ "a.xml": "<a/>", "b.xml": SHOP }).run(["query", "//book/Title", "."]);
    expect(stderr).toMatch(/In b\.xml: .*\btitle\b/);
  });

  test("points at a fault in the expression before it reads anything", async () => {
    const { status, stderr } = await new Folder().run(["query", "//名前[@id = ]", "missing.xml"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: XPST0003: .*\n {3}\| \/\/名前\[@id = \]\n {3}\| {14}\^\n$/);
  });

  test("points at a fault in a column", async () => {
    const { status, stderr } = await piped(SHOP, "query", "--column", "n=nope(.)", "//book");
    expect(status).toBe(2);
    expect(stderr).toMatch(/XPST0017.*column "n".*\n.*nope\(\.\)\n/);
  });

  test("names each item's file, and goes on after a bad one", async () => {
    const folder = new Folder({
      "in/a.xml": "<a>1</a>",
      "in/b.xml": "<a>",
      "in/c.xml": "<c/>",
      "in/d.XML": "<a>2</a>",
      "in/e.txt": "",
    });
    const { status, stdout, stderr } = await folder.run(["query", "/a/text()", "in"]);
    expect([status, stdout.replaceAll("\\", "/")]).toEqual([2, "in/a.xml:1\nin/d.XML:2\n"]);
    expect(stderr).toContain("b.xml:1:");
    expect((await folder.run(["query", "/a", "in/[ac].xml"])).status).toBe(0);
  });

  test("--ns wins over the settings, and they over the document", async () => {
    const folder = new Folder({
      ".vscode/settings.json": '{ /* ours */ "xylem.query.namespaces": { "p": "urn:2", "q": "urn:2" }, }',
      "sub/a.xml": '<r xmlns:p="urn:1"><p:a>1</p:a><a xmlns="urn:2">2</a><a xmlns="urn:3">3</a></r>',
    });
    const { stdout } = await folder.run(["query", "--ns", "q=urn:3", "//p:a || //q:a", "a.xml"], { cwd: "sub" });
    expect(stdout).toBe("23\n");
  });

  test("--null-input reads nothing, and doc() starts at the working directory", async () => {
    const { stdout } = await new Folder({ "a.xml": "<a>7</a>" }).run(["query", "--null-input", "doc('a.xml')/a * 6"]);
    expect(stdout).toBe("42\n");
  });

  test("only --allow-read widens reads, and a repository's settings do not", async () => {
    const folder = new Folder({
      "private/note.txt": "hush",
      "repo/.vscode/settings.json": '{ "xylem.allowRead": ["../private"] }',
      "repo/a.xml": '<!DOCTYPE a [<!ENTITY e SYSTEM "../private/note.txt">]><a>&e;</a>',
    });
    const refused = await folder.run(["query", "string(/a)", "a.xml"], { cwd: "repo" });
    expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/note\.txt.*--allow-read/) });
    const allowed = await folder.run(["query", "--allow-read", "../private", "string(/a)", "a.xml"], { cwd: "repo" });
    expect(allowed.stdout).toBe("hush\n");
  });

  test("a DTD that cannot be had is a warning", async () => {
    const result = await piped('<!DOCTYPE a SYSTEM "gone.dtd"><a>1</a>', "query", "/a/text()");
    expect(result).toMatchObject({ status: 0, stdout: "1\n", stderr: expect.stringMatching(/warning.*gone\.dtd/) });
  });

  test("--encoding overrides the declaration", async () => {
    const { stdout } = await piped(
      Buffer.from("<a>é</a>", "latin1"),
      "query",
      "--encoding",
      "windows-1252",
      "string(/)",
    );
    expect(stdout).toBe("é\n");
  });

  test("--timeout stops a runaway query", async () => {
    const endless = "some $a in 1 to 1000000, $b in 1 to 1000000 satisfies $a + $b = 0";
    const result = await piped("", "query", "--null-input", "--timeout", "0.05", endless);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("--timeout") });
  });

  test("a closed pipe ends quietly", async () => {
    const child = new Folder().start(["query", "--null-input", "1 to 500000"]);
    child.stdout.once("data", () => child.stdout.destroy());
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([errors, status]).toEqual([[], 0]);
  });
});
