import { beforeAll, expect, test } from "vitest";
import { Client } from "../../lsp/client";
import { NUMBER } from "../../lsp/schemas";
import { rule, schema } from "./rules";

const POSITIVE = schema(rule("n", '<assert id="positive" test="number(.) > 0">Not positive.</assert>'));
const model = (href: string) => `<?xml-model href="${href}"?>\n`;

let client: Client;
beforeAll(async () => {
  client = await Client.start({
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  });
});

const history = (uri: string) =>
  client.published
    .filter((params) => params.uri === uri)
    .map(({ diagnostics }) => diagnostics.map(({ code }) => code).join());

test("the grammar's diagnostics come first, and the rules' after them", async () => {
  client.write("order/n.xsd", NUMBER);
  client.write("order/r.sch", POSITIVE);
  const file = client.open("order/a.xml", `${model("n.xsd")}${model("r.sch")}<n>x</n>`);
  const [finding] = await client.codes(file.uri, "positive", "invalid-value");
  expect([finding.source, file.textOf(finding.range)]).toEqual(["schematron", "n"]);
  expect(history(file.uri)).toEqual(["invalid-value", "positive,invalid-value"]);
  expect((await client.status(file.uri)).schemas[1]).toMatchObject({ kind: "Schematron" });
  file.replace(">x<", ">1<");
  await client.codes(file.uri);
});

test("findings stay and move with the text while typing, even through malformed states", async () => {
  client.write("typing/r.sch", POSITIVE);
  const file = client.open("typing/a.xml", `${model("r.sch")}<a>\n<n>0</n></a>`);
  await client.codes(file.uri, "positive");
  const before = history(file.uri).length;
  for (const character of "é\n<b/>") {
    const position = file.at("<n>0");
    file.change({ range: { start: position, end: position }, text: character });
    const finding = (await file.diagnostics()).find(({ code }) => code === "positive");
    expect(finding.range.start).toEqual(file.at("<$0n>0"));
  }
  expect(
    history(file.uri)
      .slice(before)
      .filter((codes) => !codes.includes("positive")),
  ).toEqual([]);
  file.replace(model("r.sch"), "");
  expect(await file.diagnostics()).toEqual([]);
});

test("a change to an included file, or to a file that a rule reads, is followed", async () => {
  client.write("follow/r.sch", schema('<include href="part.sch"/>'));
  const part = (id: string) => schema(rule("n", `<assert id="${id}" test=". = document('codes.xml')//c"/>`));
  client.write("follow/part.sch", part("one"));
  client.write("follow/codes.xml", "<c>1</c>");
  const file = client.open("follow/a.xml", `${model("r.sch")}<n>2</n>`);
  await client.codes(file.uri, "one");
  client.open("follow/part.sch", part("two"));
  await client.codes(file.uri, "two");
  client.open("follow/codes.xml", "<c>2</c>");
  await client.codes(file.uri);
});

test("requests are answered while the rules of a long document run", async () => {
  const slow = '<assert id="slow" test="@ok and sum(for $i in 1 to 2000 return $i * string-length(.)) > 0"/>';
  client.write("long/r.sch", schema(rule("n", slow)));
  const file = client.open("long/a.xml", `${model("r.sch")}<a>${'<n ok="">1</n>'.repeat(5000)}<n/></a>`);
  await file.diagnostics();
  await file.ask("foldingRange");
  expect(history(file.uri)).toEqual([""]);
  await client.codes(file.uri, "slow");
});

test("an expression that does not end is given up, and an edit starts afresh", async () => {
  const endless = "every $i in 1 to xs:integer(@size), $j in 1 to 1000 satisfies $i + $j > 1";
  client.write(
    "heavy/r.sch",
    schema(rule("n", `<report id="done" test="${endless}"/><assert test="xs:date(@size)"/>`)),
  );
  const file = client.open("heavy/a.xml", `${model("r.sch")}<n size="9000000"/>`);
  await client.codes(file.uri, "rules-unchecked");
  file.replace("9000000", "2");
  await client.codes(file.uri, "done", "evaluation-error");
});

test("a .sch file gets its own diagnostics", async () => {
  const file = client.open("own/r.sch", schema(rule("n", '<assert test="$nope"/>')));
  const [fault] = await client.codes(file.uri, "XPST0008");
  expect(file.textOf(fault.range)).toBe("$nope");
});
