import { beforeAll, expect, test } from "vitest";
import type { BindMethod } from "../../server/src/lsp/protocol";
import { Client } from "./client";
import { NUMBER, xsd, XSI } from "./schemas";

let client: Client;
beforeAll(async () => {
  client = await Client.start();
  client.write("my schemas/it's.xsd", NUMBER);
  client.write("docs/n.xsd", NUMBER);
  client.write("docs/t.xsd", xsd('<xs:element name="n"/>', ' targetNamespace="urn:t"'));
  client.write("docs/n.rnc", "element n { text }");
  client.write("docs/n.dtd", "<!ELEMENT n ANY>");
});

async function bind(text: string, method: BindMethod, schema: string) {
  const file = client.open("docs/a.xml", text);
  const params = { textDocument: file.textDocument, method, schema: client.uri(schema) };
  const { edits, outrankedBy } = await client.request("xylem/bindSchema", params);
  return { text: file.after(edits), outrankedBy };
}

const OTHER = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

test.each<[BindMethod, string, string, string]>([
  ["xsi", "docs/n.xsd", "<n>1</n>", `<n ${XSI} xsi:noNamespaceSchemaLocation="n.xsd">1</n>`],
  [
    "xsi",
    "my schemas/it's.xsd",
    `<n ${OTHER} i:noNamespaceSchemaLocation='old.xsd'>1</n>`,
    `<n ${OTHER} i:noNamespaceSchemaLocation='../my%20schemas/it%27s.xsd'>1</n>`,
  ],
  [
    "xsi",
    "docs/t.xsd",
    '<n\r\n\txmlns="urn:t"/>',
    `<n\r\n\txmlns="urn:t"\r\n\t${XSI}\r\n\txsi:schemaLocation="urn:t t.xsd"/>`,
  ],
  [
    "xsi",
    "docs/t.xsd",
    `<n xmlns="urn:t" ${XSI} xsi:schemaLocation="urn:é é.xsd\n  urn:t old.xsd "/>`,
    `<n xmlns="urn:t" ${XSI} xsi:schemaLocation="urn:é é.xsd\n  urn:t t.xsd "/>`,
  ],
  [
    "xsi",
    "docs/t.xsd",
    `<n xmlns="urn:t" ${XSI} xsi:schemaLocation="urn:u u.xsd"/>`,
    `<n xmlns="urn:t" ${XSI} xsi:schemaLocation="urn:u u.xsd urn:t t.xsd"/>`,
  ],
  [
    "xsi",
    "docs/t.xsd",
    '<xsi:n xmlns:xsi="urn:t"/>',
    `<xsi:n xmlns:xsi="urn:t" ${XSI.replace("xsi", "xsi2")} xsi2:schemaLocation="urn:t t.xsd"/>`,
  ],
  ["xml-model", "docs/n.xsd", "<!-- c -->\n<n>1</n>", '<!-- c -->\n<?xml-model href="n.xsd"?>\n<n>1</n>'],
  ["xml-model", "docs/n.xsd", "<?xml-model href='old.xsd'?><n>1</n>", "<?xml-model href='n.xsd'?><n>1</n>"],
  ["xml-model", "docs/n.rnc", "<n/>", '<?xml-model href="n.rnc"?>\n<n/>'],
  ["doctype", "docs/n.dtd", "<n/>", '<!DOCTYPE n SYSTEM "n.dtd">\n<n/>'],
  [
    "doctype",
    "docs/n.dtd",
    `<!DOCTYPE n PUBLIC "-//Old//EN" 'old.dtd' [<!ENTITY e "x">]><n>&e;</n>`,
    '<!DOCTYPE n SYSTEM "n.dtd" [<!ENTITY e "x">]><n>&e;</n>',
  ],
])("binds by %s to %s: %s", async (method, schema, before, after) => {
  expect(await bind(before, method, schema)).toEqual({ text: after });
  const { uri } = client.open(`docs/bound-${client.statuses.size}.xml`, after);
  expect((await client.status(uri)).schemas).toMatchObject([{ uri: client.uri(schema), isUsed: true }]);
});

test("escapes an address, says what outranks the new binding, and needs a root", async () => {
  const { text } = await bind("<n/>", "xml-model", "http://127.0.0.1/n.xsd?a=1&b=?>");
  expect(text).toContain('href="http://127.0.0.1/n.xsd?a=1&amp;b=?%3E"');
  const { outrankedBy } = await bind('<?xml-model href="n.xsd"?><n/>', "doctype", "docs/n.dtd");
  expect(outrankedBy).toBe("the xml-model instruction");
  await expect(bind("<!-- c -->", "xsi", "docs/n.xsd")).rejects.toThrow(/root element/);
});
