import { beforeAll, expect, test } from "vitest";
import { Client } from "./client";
import { ORDER, xsd } from "./schemas";

let client: Client;

beforeAll(async () => {
  client = await Client.start();
});

test("a schema from an open and a closed document accepts the one that is bound to it", async () => {
  const file = client.open("a.xml", '<r xmlns="urn:r"><n>1</n><o xmlns="urn:o"/></r>');
  const textDocuments = [{ uri: client.write("b.xml", '<o xmlns="urn:o" k="x"/>') }, file.textDocument];
  const { files, entries } = await client.request("xylem/generateSchema", { textDocuments, name: "s.xsd" });
  expect(entries).toEqual(files.map(({ name }) => name));
  for (const { name, text } of files) client.write(name, text);
  const binding = { textDocument: file.textDocument, schema: client.uri(entries[1]), method: "xsi" as const };
  file.change({ text: file.after((await client.request("xylem/bindSchema", binding)).edits) });
  expect(await file.diagnostics()).toEqual([]);
  file.replace(">1<", ">one<");
  await client.codes(file.uri, "invalid-value");
});

test("no schema is made from a malformed document", async () => {
  const textDocuments = [{ uri: client.write("bad.xml", "<r>\n&</r>") }];
  await expect(client.request("xylem/generateSchema", { textDocuments, name: "s.xsd" })).rejects.toMatchObject({
    message: expect.stringMatching(/bad\.xml is not well-formed on line 2/),
    data: { reason: "refused" },
  });
});

test.each([
  ["order.xsd", ORDER],
  ["order.dtd", "<!ELEMENT order (line, paid?)><!ELEMENT line EMPTY><!ELEMENT paid EMPTY>"],
  ["order.rnc", "element order { element line { empty }, element paid { xsd:boolean }? }"],
])("a sample of %s names it and is valid", async (name, text) => {
  const schema = client.write(name, text);
  const [root] = await client.request("xylem/sampleRoots", { schema });
  expect(root.local).toBe("order");
  expect((await client.request("xylem/generateSample", { schema, root })).text).not.toContain("<paid");
  const sample = await client.request("xylem/generateSample", { schema, root, optional: true, indent: "\t" });
  expect(sample.text).toContain("\n\t<paid");
  const file = client.open(`untitled:${name}-sample`, sample.text);
  expect(await file.diagnostics()).toEqual([]);
  expect((await client.status(file.uri)).schemas).toMatchObject([{ uri: schema, isUsed: true }]);
});

test("a schema that gives no sample says why", async () => {
  const sampleOf = (text: string, name: string) =>
    client.request("xylem/generateSample", { schema: client.write(name, text), root: { local: "a" } });
  await expect(sampleOf(xsd('<xs:element name="a" type="Gone"/>'), "broken.xsd")).rejects.toThrow(/Gone/);
  await expect(sampleOf(ORDER, "other.xsd")).rejects.toThrow(/does not allow <a>/);
});
