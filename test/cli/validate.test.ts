import { createServer } from "node:http";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { Folder, piped } from "./command";

const schema = (content: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</xs:schema>`;
const NUMBERS = schema(
  '<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="n" type="xs:int" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>',
);
const FILES = { "s.xsd": NUMBERS, "good.xml": "<r><n>1</n></r>", "bad.xml": "<r>\n<n>1</n><!--😀--><n>x</n></r>" };
const hinted = (location: string) =>
  `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="${location}"><n>1</n></r>`;

async function findings(folder: Folder, ...args: string[]) {
  const { status, stdout } = await folder.run(["validate", "--format", "json", ...args]);
  return { status, found: JSON.parse(stdout) };
}

describe.concurrent("validate", () => {
  test("shows the source line of an error, and a summary on standard error", async () => {
    const { status, stdout, stderr } = await piped("<a>\n\t<b c=1/>\n</a>", "validate");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^-:2:7 error {2}.* {2}xml\([a-z-]+\)\n {2}2 \| {5}<b c=1\/>\n {4}\| {10}\^\n$/);
    expect(stderr).toMatch(/^1 error in 1 file\./);
  });

  test("JSON gives the place, the source and the path, with the file as given", async () => {
    expect(await findings(new Folder(FILES), "--schema", "s.xsd", "good.xml", "./bad.xml")).toEqual({
      status: 1,
      found: [
        {
          file: "./bad.xml",
          line: 2,
          column: 21,
          endLine: 2,
          endColumn: 22,
          severity: "error",
          source: "xsd",
          code: expect.any(String),
          message: expect.stringContaining('"x"'),
          path: "/r/n[2]",
        },
      ],
    });
  });

  test.each([
    [
      ["gone.xml", "bad.xml", "--schema", "s.xsd"],
      ["schema", "xsd"],
    ],
    [["good.xml", "--schema", "gone.xsd"], ["schema"]],
    [["good.xml", "--catalog", "gone.xml"], ["schema"]],
  ])("JSON is one array with status 2 too: %j", async (args, sources) => {
    const { status, found } = await findings(new Folder(FILES), ...args);
    expect([status, found.map(({ source }) => source)]).toEqual([2, sources]);
  });

  test("--well-formed skips the schema, and --require-schema insists on one", async () => {
    const folder = new Folder({ ...FILES, "dead.xml": hinted("gone.xsd") });
    expect(await findings(folder, "--well-formed", "dead.xml")).toEqual({ status: 0, found: [] });
    expect(await findings(folder, "--require-schema", "good.xml")).toMatchObject({
      status: 1,
      found: [{ code: "no-schema" }],
    });
  });

  test("a schema's faults give 1 when it is the input, and 2 when it is the grammar", async () => {
    const folder = new Folder({ ...FILES, "s.xsd": schema('<xs:element name="r" type="nope"/>') });
    expect((await findings(folder, "s.xsd")).status).toBe(1);
    expect((await findings(folder, "--schema", "s.xsd", "good.xml")).status).toBe(2);
  });

  test("--xsd-version chooses the language", async () => {
    const folder = new Folder({ "s.xsd": schema('<xs:element name="r" type="xs:dateTimeStamp"/>') });
    expect((await findings(folder, "--xsd-version", "1.0", "s.xsd")).status).toBe(1);
    expect((await findings(folder, "--xsd-version", "1.1", "s.xsd")).status).toBe(0);
  });

  test("--xinclude reports an error in the included file", async () => {
    const main = '<r xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="part.xml"/></r>';
    const folder = new Folder({ "s.xsd": NUMBERS, "main.xml": main, "part.xml": "<n>x</n>" });
    expect((await findings(folder, "--xinclude", "--schema", "s.xsd", "main.xml")).found).toMatchObject([
      { file: "part.xml", path: "/n" },
    ]);
  });

  test("in a folder, --schema is not applied to schemas, and what is not XML is skipped", async () => {
    const { found } = await findings(new Folder({ ...FILES, "a.plist": "bplist00\x01" }), "--schema", "s.xsd", ".");
    expect(found.map(({ file }) => file)).toEqual(["bad.xml"]);
  });

  test("the cap is for each file, says so, and leaves status 1", async () => {
    const many = `<r>${"<n>x</n>".repeat(5)}</r>`;
    const folder = new Folder({ "s.xsd": NUMBERS, "a.xml": many, "b.xml": many });
    const { status, found } = await findings(folder, "--max-problems", "2", "--schema", "s.xsd", "?.xml");
    expect([status, found.map(({ severity }) => severity).join()]).toEqual([1, "error,error,info,error,error,info"]);
    expect(found[2].message).toContain("3 more problems");
  });

  test("follows the file associations and filters of the settings", async () => {
    const settings = {
      "xml.fileAssociations": [{ pattern: "*.xml", systemId: "s.xsd" }],
      "xml.validation.filters": [{ pattern: "**/draft.xml", enabled: false }],
    };
    const folder = new Folder({ ...FILES, "draft.xml": "<r>", ".vscode/settings.json": JSON.stringify(settings) });
    expect((await findings(folder, ".")).found).toMatchObject([{ file: "bad.xml", source: "xsd" }]);
  });

  test("a large file gets the same answer as a small one", async () => {
    const filler = `<n>1</n><!--${"é".repeat(500)}-->\n`.repeat(5000);
    const folder = new Folder({ "s.xsd": NUMBERS, "a.xml": `<r>${filler}</r>`, "b.xml": `<r>${filler}<n>x</n></r>` });
    expect((await findings(folder, "--schema", "s.xsd", "?.xml")).found).toMatchObject([
      { file: "b.xml", line: 5001, path: "/r/n[5001]" },
    ]);
  });

  test("waits for a download, makes it once, and then works offline", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end((requests++, NUMBERS))).listen(0, "127.0.0.1");
    await once(server, "listening");
    const document = hinted(`http://127.0.0.1:${server.address().port}/s.xsd`);
    const folder = new Folder({ "a.xml": document, "b.xml": document });
    const statuses = [];
    for (const flags of [["--offline"], [], ["--offline"]])
      statuses.push((await findings(folder, ...flags, "?.xml")).status);
    server.close();
    expect([statuses, requests]).toEqual([[2, 0, 0], 1]);
  });

  test("SARIF has the rule, the region and a relative URI", async () => {
    const { stdout } = await new Folder({ "a #1.xml": "<a>&</a>" }).run(["validate", "--format", "sarif", "."]);
    const { version, runs } = JSON.parse(stdout);
    const physicalLocation = { artifactLocation: { uri: "a%20%231.xml" }, region: { startLine: 1, startColumn: 4 } };
    expect(version).toBe("2.1.0");
    expect(runs[0].results).toMatchObject([
      { ruleId: runs[0].tool.driver.rules[0].id, level: "error", locations: [{ physicalLocation }] },
    ]);
  });

  test("a document's text makes no workflow command and no escape of its own", async () => {
    const hostile = '<?xml version="1.1"?><r><n>100%&#10;::error::x&#27;[2J</n></r>';
    const folder = new Folder({ "s.xsd": NUMBERS, "a,b.xml": hostile });
    const github = await folder.run(["validate", "--format", "github", "--schema", "s.xsd", "a,b.xml"]);
    expect(github.stdout).toMatch(
      /^::error file=a%2Cb\.xml,line=1,endLine=1,col=\d+,endColumn=\d+,title=xsd\(.+\)::.*100%25.*\n$/,
    );
    const text = await folder.run(["validate", "--schema", "s.xsd", "a,b.xml"]);
    expect(text.stdout).not.toMatch(/^\s*::/m);
    expect(github.stdout + text.stdout).not.toContain("\x1b");
  });
});
