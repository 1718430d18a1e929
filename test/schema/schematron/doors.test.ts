import path from "node:path";
import { describe, expect, test } from "vitest";
import { Document, Schema, SchemaError } from "../../../server/src/library/index";
import { Folder } from "../../cli/command";
import { NUMBER } from "../../lsp/schemas";
import { rule, schema } from "./rules";

const RULES =
  schema(`<title>T &amp; co</title><ns prefix="p" uri="urn:p"/><phase id="soft"><active pattern="hints"/></phase>
  <pattern id="musts">
    <rule context="n" id="number"><assert id="N1" flag="fatal" test=". = '1'" diagnostics="d" properties="k">Not &lt;1>.</assert></rule>
  </pattern>
  <pattern id="hints"><rule context="/ | text()"><report id="H" role="warning" test="true()">Hint.</report></rule></pattern>
  <diagnostics><diagnostic id="d">It is <value-of select="."/>.</diagnostic></diagnostics>
  <properties><property id="k" role="kind">number</property></properties>`);
const folder = new Folder({ "r.sch": RULES, "n.xsd": NUMBER, "a.xml": "<n>x</n>", "b.xml": "<n>1</n>" });
const validate = (...args: string[]) => folder.run(["validate", "--offline", "--schema", "r.sch", ...args]);

describe("the command", () => {
  test("gives each finding its id and its node's path", async () => {
    const { status, stdout } = await validate("--format", "json", "a.xml");
    expect(
      JSON.parse(stdout).map(({ source, severity, code, path }) => [source, severity, code, path].join(" ")),
    ).toEqual(["schematron warning H /", "schematron error N1 /n", "schematron warning H /n/text()"]);
    expect(status).toBe(1);
  });

  test("takes a phase", async () => {
    expect((await validate("--phase", "soft", "a.xml")).status).toBe(0);
    expect(await validate("--phase", "hard", "a.xml")).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("soft or #ALL"),
    });
  });

  test("writes one SVRL report, with what the grammar has found", async () => {
    const { status, stdout } = await validate("--schema", "n.xsd", "--format", "svrl", "a.xml", "b.xml");
    const report = Document.parse(stdout);
    const values = (query: string) => [...report.xpath(query)].map(({ fullText }) => fullText.trim());
    const count = (query: string) => values(query).length;
    expect(count("/svrl:schematron-output[@title = 'T & co']/*[1][@prefix = 'p']")).toBe(1);
    expect(count("//svrl:fired-rule[@id = 'number']")).toBe(2);
    expect(values("//svrl:failed-assert[@id = 'N1'][@flag = 'fatal'][@location = '/Q{}n[1]']/*")).toEqual([
      "It is x.",
      "number",
      "Not <1>.",
    ]);
    expect(
      count("//svrl:active-pattern[@id = 'hints'][ends-with(@documents, '/b.xml')]/following::svrl:successful-report"),
    ).toBe(2);
    expect(count("//svrl:failed-assert[@id = 'invalid-value']")).toBe(1);
    expect([count("//svrl:failed-assert"), status]).toEqual([2, 1]);
  });

  test.each(["document('../secret.xml')", "doc-available('../secret.xml')", "unparsed-text('../secret.xml')"])(
    "%s follows the read policy",
    async (query) => {
      const rules = schema(rule("n", `<assert test="${query}"/>`));
      const outer = new Folder({ "secret.xml": "<s/>", "in/r.sch": rules, "in/a.xml": "<n/>" });
      const run = (...args: string[]) =>
        outer.run(["validate", "--offline", "--schema", "r.sch", "a.xml", ...args], { cwd: "in" });
      expect(await run()).toMatchObject({ status: 2, stdout: expect.stringMatching(/secret\.xml.*--allow-read/s) });
      expect((await run("--allow-read", "..")).status).toBe(0);
    },
  );
});

describe("the library", () => {
  const found = async (options = {}) => {
    const rules = await Schema.load(path.join(folder.path, "r.sch"), options);
    const { valid, diagnostics } = rules.validate(Document.parse("<n>x</n>"));
    return [valid, ...diagnostics.map(({ code, path }) => `${code} ${path}`)];
  };

  test("gives the same findings, and takes a phase", async () => {
    expect(await found()).toEqual([false, "H /", "N1 /n", "H /n/text()"]);
    expect(await found({ phase: "soft" })).toEqual([true, "H /", "H /n/text()"]);
    await expect(found({ phase: "hard" })).rejects.toThrow(/no phase "hard"/);
  });

  test("refuses a faulty schema when it is loaded", async () => {
    const bad = new Folder({ "r.sch": schema(rule("n", '<assert test="$x"/>')) });
    await expect(Schema.load(path.join(bad.path, "r.sch"))).rejects.toThrow(SchemaError);
  });
});
