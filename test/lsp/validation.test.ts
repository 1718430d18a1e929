import { rmSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Client } from "./client";
import { hinted, INCLUDING, NUMBER, PROSE, xsd } from "./schemas";

const capabilities = {
  textDocument: { publishDiagnostics: { relatedInformation: true } },
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
};
const CATALOG = (uri: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:n" uri="${uri}"/></catalog>`;
const inNamespace = (type: string) => xsd(`<xs:element name="n" type="xs:${type}"/>`, ' targetNamespace="urn:n"');

let client: Client;
beforeAll(async () => {
  client = await Client.start({ capabilities });
});

test("validates while typing, links into the schema, and says which schema applies", async () => {
  const schema = client.write("typing/n.xsd", NUMBER);
  const file = client.open("typing/a.xml", hinted("n.xsd", "one"));
  const [problem] = await client.codes(file.uri, "invalid-value");
  expect([problem.source, file.textOf(problem.range)]).toEqual(["xsd", "one"]);
  expect(problem.relatedInformation![0].location).toMatchObject({ uri: schema, range: { start: { line: 1 } } });
  expect((await client.status(file.uri)).schemas).toEqual([
    { uri: schema, kind: "XSD 1.0", reason: "xsi:noNamespaceSchemaLocation", isUsed: true },
  ]);
  file.replace("one", "1");
  expect(await file.diagnostics()).toEqual([]);
});

test("never links to a built-in schema", async () => {
  const body = `<xs:import namespace="http://www.w3.org/XML/1998/namespace"/>
    <xs:element name="n"><xs:complexType><xs:attribute ref="xml:space"/></xs:complexType></xs:element>`;
  client.write("built-in/n.xsd", xsd(body));
  const diagnostics = await client
    .open("built-in/a.xml", hinted("n.xsd", "").replace("<n", '<n xml:space="wide"'))
    .diagnostics();
  expect(diagnostics).toHaveLength(1);
  expect(JSON.stringify(diagnostics)).not.toContain("xylem-built-in");
});

test("documents follow an included schema: unsaved, closed again, changed on disk, and gone with its folder", async () => {
  client.write("follow/s/main.xsd", INCLUDING);
  const uri = client.write("follow/s/part.xsd", NUMBER);
  // The second is given the schema that was compiled for the first.
  const files = ["a", "b"].map((name) => client.open(`follow/${name}.xml`, hinted("s/main.xsd", "one")));
  const expectAll = (...codes: string[]) => Promise.all(files.map((file) => client.codes(file.uri, ...codes)));
  await expectAll("invalid-value");
  const part = client.open("follow/s/part.xsd", NUMBER);
  part.replace("xs:int", "xs:string");
  await expectAll();
  part.close();
  await expectAll("invalid-value");
  client.write("follow/s/part.xsd", NUMBER.replace("xs:int", "xs:token"));
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] });
  await expectAll();
  rmSync(path.join(client.folder, "follow/s"), { recursive: true });
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: client.uri("follow/s"), type: 3 }] });
  const [[problem]] = await expectAll("unavailable-schema");
  expect(files[0].textOf(problem.range)).toBe("s/main.xsd");
});

test("sees a schema change on disk though the client watches nothing", async () => {
  const blind = await Client.start();
  blind.write("n.xsd", NUMBER);
  const file = blind.open("a.xml", hinted("n.xsd", "one"));
  await blind.codes(file.uri, "invalid-value");
  await file.ask("documentSymbol");
  blind.write("n.xsd", NUMBER.replace("xs:int", "xs:string"));
  expect(await blind.codes(file.uri)).toEqual([]);
});

test("an edited schema is reported before the documents that use it", async () => {
  client.write("order/n.xsd", NUMBER);
  const file = client.open("order/a.xml", hinted("n.xsd", "1"));
  const schema = client.open("order/n.xsd", NUMBER);
  await Promise.all([file.diagnostics(), schema.diagnostics()]);
  client.published.length = 0;
  schema.replace("xs:int", "xs:integr");
  await client.codes(file.uri, "unusable-schema");
  expect(client.published.map(({ uri }) => uri)).toEqual([schema.uri, file.uri]);
  expect(schema.textOf((await schema.diagnostics())[0].range)).toBe("xs:integr");
});

test("a fault in an included schema is shown there, once, and on the include", async () => {
  const broken = NUMBER.replace("xs:int", "xs:integr");
  const uri = client.write("fault/part.xsd", broken);
  const main = client.open("fault/main.xsd", INCLUDING);
  const [pointer] = await main.diagnostics();
  expect([main.textOf(pointer.range), pointer.message]).toEqual([
    "part.xsd",
    expect.stringMatching(/^In part\.xsd, line 2: /),
  ]);
  expect(await client.diagnostics(uri, () => true)).toMatchObject([{ range: { start: { line: 1 } } }]);
  const part = client.open("fault/part.xsd", broken);
  expect(await part.diagnostics()).toHaveLength(1);
  part.close();
  main.close();
  expect(await client.codes(uri)).toEqual([]);
});

test("a DTD is checked as a schema, and its documents follow it", async () => {
  const text = "<!ELEMENT a EMPTY>\n";
  client.write("dtd/a.dtd", text);
  const file = client.open("dtd/a.xml", '<!DOCTYPE a SYSTEM "a.dtd"><a>text</a>');
  expect(await file.diagnostics()).toMatchObject([{ source: "dtd" }]);
  const dtd = client.open("dtd/a.dtd", text, "dtd");
  dtd.replace("EMPTY", "ANY");
  await client.codes(file.uri);
  dtd.replace("\n", "\n<!ELEMENT a ANY>");
  expect(await dtd.diagnostics()).toMatchObject([{ source: "dtd", range: { start: { line: 1 } } }]);
});

test("an error in an XIncluded file is shown in that file, until it is mended there", async () => {
  const own = await Client.start({ settings: { "xml.validation.xInclude.enabled": true } });
  const list = '<xs:complexType><xs:sequence><xs:element name="n" type="xs:int"/></xs:sequence></xs:complexType>';
  own.write("list.xsd", xsd(`<xs:element name="list">${list}</xs:element>`));
  const uri = own.write("n.xml", "<n>one</n>");
  const include = '<include xmlns="http://www.w3.org/2001/XInclude" href="n.xml"/>';
  const file = own.open("list.xml", hinted("list.xsd", include, "list"));
  expect(file.textOf((await file.diagnostics())[0].range)).toBe("n.xml");
  await own.codes(uri, "invalid-value");
  const included = own.open("n.xml", "<n>one</n>");
  expect(await included.diagnostics()).toHaveLength(1);
  included.replace("one", "1");
  expect(await included.diagnostics()).toEqual([]);
  await own.codes(file.uri);
});

test("a catalog binds, also from a workspace that is not trusted, and documents follow its edits", async () => {
  const own = await Client.start({ trusted: false });
  own.write("int.xsd", inNamespace("int"));
  own.write("string.xsd", inNamespace("string"));
  own.write("catalog.xml", CATALOG("int.xsd"));
  own.configure({ "xml.catalogs": ["catalog.xml"] });
  const file = own.open("a.xml", '<n xmlns="urn:n">one</n>');
  await own.codes(file.uri, "invalid-value");
  const catalog = own.open("catalog.xml", CATALOG("int.xsd"));
  catalog.replace("int.xsd", "string.xsd");
  await own.codes(file.uri);
  catalog.replace("</catalog>", "");
  const { catalogFaults } = await own.status(file.uri, (status) => status.catalogFaults.length > 0);
  expect(catalogFaults[0]).toMatch(/catalog\.xml/);
});

test("the settings associate, ask for a schema, and turn validation off", async () => {
  const own = await Client.start({ settings: { "xml.validation.noGrammar": "hint" } });
  own.write("n.xsd", NUMBER);
  const file = own.open("a.num", "<n>one</n>");
  expect(await own.codes(file.uri, "no-schema")).toMatchObject([{ severity: 4 }]);
  const associated = { "xml.fileAssociations": [{ pattern: "*.num", systemId: "n.xsd" }] };
  own.configure(associated);
  await own.codes(file.uri, "invalid-value");
  own.configure({ ...associated, "xml.validation.filters": [{ pattern: "a.*", enabled: false }] });
  await own.codes(file.uri);
  expect(await own.status(file.uri, ({ state }) => state === "off")).toMatchObject({ schemas: [] });
});

test("the formatter leaves alone what a local schema calls mixed", async () => {
  client.write("mixed/p.xsd", PROSE);
  const options = { tabSize: 2, insertSpaces: true };
  const format = (location: string) =>
    client.open("mixed/a.xml", hinted(location, "<b/><b/>", "p")).ask("formatting", { options });
  expect(await format("p.xsd")).toEqual([]);
  expect(await format("missing.xsd")).toHaveLength(3);
});
