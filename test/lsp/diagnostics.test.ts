import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { Client } from "./client";

let client: Client;
beforeAll(async () => {
  client = await Client.start({ capabilities: { textDocument: { publishDiagnostics: { relatedInformation: true } } } });
});

test("reports an error, and takes it back once it is mended", async () => {
  const file = client.open("mend.xml", "<a>\r\n😀é & b</a>");
  const [problem, ...others] = await file.diagnostics();
  expect(others).toEqual([]);
  expect(problem).toMatchObject({ severity: 1, source: "xml", range: { start: { line: 1, character: 4 } } });
  file.replace("&", "&amp;");
  expect(await file.diagnostics()).toEqual([]);
});

test("a mismatched tag points at both ends", async () => {
  const file = client.open("mismatch.xml", "<r>\n<first>\n</frist>\n</r>");
  const [{ range, relatedInformation }] = await file.diagnostics();
  const texts = [range, relatedInformation![0].location.range].map((place) => file.textOf(place));
  expect(texts.sort()).toEqual([expect.stringContaining("first"), expect.stringContaining("frist")]);
});

test("folds changes that are already waiting into one run", async () => {
  const { uri } = client.open("burst.xml", "<a></a>");
  await client.diagnostics(uri, () => true);
  const place = { line: 0, character: 3 };
  const contentChanges = [{ range: { start: place, end: place }, text: "x" }];
  // One write, so that all have arrived when the server sees the first.
  const frames = Array.from({ length: 10 }, (_, key) => {
    const params = { textDocument: { uri, version: key + 2 }, contentChanges };
    const body = JSON.stringify({ jsonrpc: "2.0", method: "textDocument/didChange", params });
    return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  });
  client.process.stdin!.write(frames.join(""));
  await client.diagnostics(uri, ({ version }) => version === 11);
  expect(client.published.filter((params) => params.uri === uri).map(({ version }) => version)).toEqual([1, 11]);
});

test("after any changes, diagnostics and matches are those of a freshly opened copy", async () => {
  const piece = fc.constantFrom("<", ">", "</b>", "<b>", "<c x='1'/>", "&", "é", "😀", "\n", "<!--", "-->", '"', "");
  const change = fc.tuple(fc.nat(), fc.nat(4), piece);
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 8 }), async (changes) => {
      const file = client.open("edited.xml", '<r>\n <b id="1">é😀</b>\n <c/>\n</r>');
      await file.query("/");
      for (const [place, length, text] of changes) {
        const characters = [...file.text];
        const first = place % (characters.length + 1);
        const [start, end] = [first, first + length].map((at) =>
          file.positionAt(characters.slice(0, at).join("").length),
        );
        file.change({ range: { start, end }, text });
      }
      client.published.length = 0;
      const fresh = client.open("fresh.xml", file.text);
      const view = async (each: typeof file) => [
        (await each.diagnostics()).map(({ range, message }) => ({ range, message })),
        (await each.query("//node() | //@*")).items,
      ];
      expect(await view(file)).toEqual(await view(fresh));
    }),
    { seed: 7, numRuns: 40 },
  );
});

test("takes a whole new text, and many changes at once in either order", async () => {
  const file = client.open("many.xml", "<a/>");
  file.change({ text: `<a>\n${"<b>é</b>\n".repeat(40)}</a>` });
  const rename = (line: number, text: string) => ({
    range: { start: { line, character: 3 }, end: { line, character: 4 } },
    text,
  });
  const lines = Array.from({ length: 40 }, (_, index) => index + 1);
  file.change(...lines.toReversed().map((line) => rename(line, `😀${line}`)));
  expect(await file.values("//b")).toEqual(lines.map((line) => `😀${line}`));
  file.change(
    ...lines.map((line) => ({ range: { start: { line, character: 0 }, end: { line, character: 0 } }, text: "\n" })),
  );
  expect(await file.values("/a")).toEqual([file.text.replace(/<.*?>/g, "")]);
});

test("closing a document clears its diagnostics", async () => {
  const file = client.open("closed.xml", "<a>");
  expect(await file.diagnostics()).toHaveLength(1);
  file.close();
  expect(await client.diagnostics(file.uri, ({ version }) => version === undefined)).toEqual([]);
});

test.each(["untitled:Untitled-1", "memfs:/a%20b/c.xml?ref=1", "a #1 100%.XML"])("works in %s", async (name) => {
  const file = client.open(name, "<a><b>x</b>&</a>");
  expect(await file.diagnostics()).toHaveLength(1);
  expect(await file.values("//b")).toEqual(["x"]);
});

test("checks a DTD as a DTD, whether its name or its language says so", async () => {
  for (const [name, language] of [
    ["parts.ent", "xml"],
    ["untitled:Untitled-2", "dtd"],
  ]) {
    const file = client.open(name, "<!ELEMENT a (b)>\n", language);
    expect(await file.diagnostics()).toEqual([]);
    file.replace("(b)", "(b");
    expect(await file.diagnostics()).toHaveLength(1);
  }
});

test("says nothing about a file that only shares an extension, until it becomes XML", async () => {
  expect(await client.open("go.mod", "module example\n\ngo 1.22\n", "dtd").diagnostics()).toEqual([]);
  const circuit = client.open("board.sch", "EESchema Schematic File Version 4\n");
  expect(await circuit.diagnostics()).toEqual([]);
  expect((await circuit.query("//*")).count).toBe(0);
  circuit.change({ text: "<schema>&</schema>" });
  expect(await circuit.diagnostics()).toHaveLength(1);
  expect((await circuit.query("//*")).count).toBe(1);
});

test("follows the DTD that a document reads: unsaved, closed again, and changed on disk", async () => {
  const uri = client.write("names.dtd", '<!ENTITY who "disk">');
  const file = client.open("reader.xml", '<!DOCTYPE a SYSTEM "names.dtd">\n<a>&who;</a>');
  expect(await file.values("/a")).toEqual(["disk"]);

  const dtd = client.open("names.dtd", '<!ENTITY who "editor">', "dtd");
  expect(await file.values("/a")).toEqual(["editor"]);
  dtd.replace(">", ">\n<!ELEMENT>");
  const [problem] = await file.diagnostics((all) => all.length > 0);
  expect(file.textOf(problem.range)).toBe("<!DOCTYPE");
  expect(problem.message).toMatch(/names\.dtd, line 2/);
  expect(problem.relatedInformation![0].location).toMatchObject({ uri, range: { start: { line: 1 } } });

  dtd.close();
  expect(await file.values("/a")).toEqual(["disk"]);
  client.write("names.dtd", '<!ENTITY who "newer">');
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] });
  expect(await file.values("/a")).toEqual(["newer"]);
});

test("caps the list, and says so", async () => {
  client.configure({ "xylem.validation.maxProblems": 3 });
  const diagnostics = await client.open("flood.xml", `<a>${"<b> & </b>".repeat(10)}</a>`).diagnostics();
  expect(diagnostics.map(({ severity }) => severity)).toEqual([1, 1, 1, 3]);
  expect(diagnostics[3].message).toMatch(/first 3 of 10 .*xylem\.validation\.maxProblems/);
});
