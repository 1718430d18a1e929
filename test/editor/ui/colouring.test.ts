import assert from "node:assert/strict";
import { eventually, test, type Workbench } from "../harness/ui";

async function assertColouredApart(workbench: Workbench, tokens: string[]) {
  await eventually(async () => {
    const colours = await Promise.all(tokens.map((token) => workbench.colourOf(token)));
    assert.equal(new Set(colours).size, tokens.length, `${tokens.join(", ")} are coloured ${colours.join(", ")}`);
  });
}

test("colours DTDs, internal subsets, compact schemas and XPath, also in attributes", async (workbench) => {
  const declarations = '<!-- remark -->\n<!ATTLIST book lang CDATA "english">\n';
  workbench.writeFile("book.dtd", declarations);
  workbench.writeFile("book.xml", `<!DOCTYPE novel [\n${declarations}]>\n<novel/>\n`);
  workbench.writeFile("query.xpath", "(: remark :) count(//book[@lang = 'english'])\n");

  for (const theme of ["light", "dark"] as const) {
    await workbench.setTheme(theme);
    for (const file of ["book.dtd", "book.xml"]) {
      await workbench.openFile(file);
      await assertColouredApart(workbench, ["remark", "book", "lang", "CDATA"]);
    }
    await workbench.openFile("query.xpath");
    await assertColouredApart(workbench, ["remark", "count", "book", "lang", "english"]);
  }

  await workbench.openFile("book.rnc", '# remark\nelement book { "english" }\n');
  await assertColouredApart(workbench, ["remark", "element", "english"]);
  for (const [file, tag] of [
    ["book.xsl", "xsl:if"],
    ["book.sch", "sch:assert"],
  ]) {
    await workbench.openFile(file, `<${tag} test="count(book) = 'english'"/>\n`);
    await assertColouredApart(workbench, ["count", "book", "english"]);
  }
});
