import { expect, test } from "vitest";
import { Client } from "./client";

const COMPACT = "# é\nelement n { xsd:int }";

test("a compact schema is checked as it is typed, and its documents follow", async () => {
  const client = await Client.start();
  client.write("n.rnc", COMPACT);
  const schema = client.open("n.rnc", COMPACT, "rnc");
  const { uri } = client.open("a.xml", '<?xml-model href="n.rnc"?><n>one</n>');
  expect(await schema.diagnostics()).toEqual([]);
  await client.codes(uri, "invalid-value");
  schema.replace("xsd:int", "xsd:strin");
  expect((await schema.diagnostics()).map(({ range }) => schema.textOf(range))).toEqual(["xsd:strin"]);
  await client.codes(uri, "unusable-schema");
  schema.replace("xsd:strin", "xsd:string");
  await client.codes(uri);

  const untitled = client.open("untitled:1", COMPACT, "rnc");
  expect(await untitled.diagnostics()).toEqual([]);
  untitled.replace("}", "");
  expect(await untitled.diagnostics()).toHaveLength(1);
});
