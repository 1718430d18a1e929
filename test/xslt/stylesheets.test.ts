import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { pathToUri } from "../../server/src/resources/node/paths";
import { Resources } from "../../server/src/resources/node/resources";
import { parse } from "../../server/src/syntax/document";
import { compileStylesheet } from "../../server/src/xslt/xslt";
import { atRoot, failure, run, stylesheet, transform } from "./support";

const value = (expression: string) => atRoot(`<xsl:value-of select="${expression}"/>`);
const IDENTITY = `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

describe("modules", () => {
  test("an import has a lower precedence than an include, and apply-imports reaches it", () => {
    const files = {
      "lib/a.xsl": stylesheet(
        `<xsl:variable name="v" select="'a'"/><xsl:template match="r" priority="9">A</xsl:template>`,
      ),
      "lib/b.xsl": stylesheet(`<xsl:template match="r">B<xsl:apply-imports/></xsl:template>`),
      "c.xsl": stylesheet(`<xsl:template match="*"><xsl:value-of select="$v"/><xsl:apply-imports/></xsl:template>`),
    };
    const main = `<xsl:import href="lib/a.xsl"/><xsl:import href="lib/b.xsl"/><xsl:include href="c.xsl"/>
      <xsl:variable name="v" select="'main'"/>`;
    expect(run(main, "<r>text</r>", { files })).toBe("mainBtext");
  });

  test("a simplified stylesheet", () => {
    const page = `<p xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:value-of select="r"/></p>`;
    expect(transform(page, "<r>x</r>").text).toBe('<?xml version="1.0"?>\n<p>x</p>\n');
  });

  test("an error names the module that has it", () => {
    const files = { "a.xsl": stylesheet(value("$none")), "loop.xsl": stylesheet('<xsl:include href="loop.xsl"/>') };
    const include = (href: string) => failure(() => run(`<xsl:include href="${href}"/>`, "<r/>", { files }));
    expect(include("a.xsl")).toMatchObject({ file: "file:///project/a.xsl", at: "$none" });
    expect(include("loop.xsl").code).toBe("XTSE0180");
    expect(include("none.xsl")).toMatchObject({ code: "XTSE0165", at: "none.xsl" });
  });

  test("document() resolves a node against its file, and gives the same nodes each time", () => {
    const files = { "data/a.xml": '<a href="b.xml"/>', "data/b.xml": "<b>B</b>" };
    const same = "count(document('data/b.xml') | document('data/../data/b.xml') | document('source.xml') | /)";
    expect(run(value(`concat(document(document('data/a.xml')/a/@href), ${same})`), "<r/>", { files })).toBe("B2");
  });

  test("a missing document is empty, with a warning", () => {
    const kinds: string[] = [];
    expect(run(value("count(document('none.xml'))"), "<r/>", { onMessage: ({ kind }) => kinds.push(kind) })).toBe("0");
    expect(kinds).toEqual(["warning"]);
  });

  test("reads only below the modules and the usual places, and writes nothing", () => {
    const top = mkdtempSync(path.join(tmpdir(), "xylem-xslt-"));
    onTestFinished(() => rmSync(top, { recursive: true }));
    for (const folder of ["work", "styles/html", "styles/common"])
      mkdirSync(path.join(top, folder), { recursive: true });
    writeFileSync(path.join(top, "private.xml"), "<r>private</r>");
    writeFileSync(path.join(top, "styles/words.xml"), "<r>words</r>");
    writeFileSync(path.join(top, "styles/common/shared.xsl"), stylesheet('<xsl:output method="text"/>'));
    const resources = new Resources({
      door: "command",
      folders: [path.join(top, "work")],
      offline: true,
      environment: {},
    });
    const apply = (template: string) => {
      const uri = pathToUri(path.join(top, "styles/html/main.xsl"));
      const content = stylesheet(`<xsl:include href="../common/shared.xsl"/>${template}`);
      return compileStylesheet({ uri, content }, (allow) => resources.loaderFor(undefined, { allow })).transform(
        parse("<r/>").tree,
      ).text;
    };
    expect(apply(value("document('../words.xml')"))).toBe("words");
    expect(failure(() => apply(value("document('../../private.xml')"))).message).toMatch(/private\.xml.*--allow-read/);
    const write = atRoot('<a xsl:extension-element-prefixes="exsl"><exsl:document href="out.xml"/></a>');
    expect(failure(() => apply(write))).toMatchObject({ code: "unsupported", at: "exsl:document" });
    expect(readdirSync(path.join(top, "styles/html"))).toEqual([]);
  });
});

describe("a run", () => {
  test("takes parameters, which variables ignore", () => {
    const parameters = new Map(["p", "v", "__proto__"].map((name) => [name, "it's"]));
    const names = '<xsl:param name="p"/><xsl:variable name="v" select="1"/><xsl:param name="__proto__"/>';
    expect(run(names + value("concat($p, $v, $__proto__)"), "<r/>", { parameters })).toBe("it's1it's");
  });

  test("sends messages, and ends at one that terminates", () => {
    const texts: string[] = [];
    const body = atRoot('<xsl:message>a<b>b</b></xsl:message><xsl:message terminate="yes">Stop.</xsl:message>');
    const error = failure(() => run(body, "<r/>", { onMessage: ({ text }) => texts.push(text) }));
    expect([texts, error.message, error.at]).toEqual([["ab"], "Stop.", "xsl:message"]);
  });

  test("stops at a checkpoint", () => {
    const twice = '<xsl:call-template name="t"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>'.repeat(
      2,
    );
    const endless = `<xsl:template name="t" match="/"><xsl:param name="n" select="0"/><xsl:if test="$n &lt; 99">${twice}</xsl:if></xsl:template>`;
    const checkpoint = () => {
      throw new Error("cancelled");
    };
    expect(() => run(endless, "<r/>", { checkpoint })).toThrow("cancelled");
  });

  test("evaluates an expression in a string", () => {
    const evaluate = (text: string) =>
      run(
        `<xsl:param name="text"/><xsl:variable name="two" select="2"/>
        ${atRoot(`<xsl:value-of xmlns:dyn="http://exslt.org/dynamic" select="r/i[dyn:evaluate($text)]"/>`)}`,
        "<r><i>a</i><i>b</i></r>",
        { parameters: new Map([["text", text]]) },
      );
    expect(["position() = $two", ". = 'a'", ""].map(evaluate)).toEqual(["b", "a", ""]);
    for (const text of ["1 +", "$none"]) expect(failure(() => evaluate(text)).at).toBe("dyn:evaluate($text)");
  });

  test("encodes its result", () => {
    const bytes = (output: string) => transform(stylesheet(`<xsl:output ${output}/>${atRoot("<a>é€ж</a>")}`)).bytes();
    expect(Buffer.from(bytes('encoding="windows-1252"')).toString("latin1")).toContain("<a>é\x80&#x436;</a>");
    expect([...bytes('method="text" encoding="UTF-16"').slice(0, 4)]).toEqual([0xff, 0xfe, 0xe9, 0]);
    expect(failure(() => bytes('method="text" encoding="ISO-8859-1"'))).toMatchObject({
      code: "SERE0008",
      at: "xsl:output",
    });
  });

  test("refuses a character that the output's version of XML lacks", () => {
    const source = '<?xml version="1.1"?><r>&#1;</r>';
    expect(failure(() => run(IDENTITY, source)).code).toBe("SERE0006");
    expect(run(`<xsl:output version="1.1"/>${IDENTITY}`, source)).toBe("<r>&#1;</r>");
  });

  test("keeps comments and instructions well-formed", () => {
    const body = '<xsl:comment>a--b-</xsl:comment><xsl:processing-instruction name="p">?></xsl:processing-instruction>';
    expect(run(atRoot(body))).toBe("<!--a- -b- --><?p ? >?>");
  });

  test("has XPath 1.0's numbers", () => {
    const numbers = [
      "0.1 + 0.2",
      "1 div 3",
      "100000000000 * 100000000000",
      "0.0000001",
      "12345678901234567890",
      "'1e3' + 0",
      "'1e3' = 1000",
    ];
    expect(numbers.map((each) => run(value(each)))).toEqual([
      "0.30000000000000004",
      "0.3333333333333333",
      "10000000000000000000000",
      "0.0000001",
      "12345678901234567000",
      "NaN",
      "false",
    ]);
  });
});

describe("depth", { timeout: 60_000 }, () => {
  test("a deep document is copied", () => {
    const source = `${"<a>".repeat(50_000)}x${"</a>".repeat(50_000)}`;
    expect(run(IDENTITY, source)).toBe(source);
    expect(run(atRoot('<xsl:copy-of select="."/>'), source)).toBe(source);
  });

  test("recursion through variables goes thousands deep", () => {
    const sum = `<xsl:template name="sum" match="/"><xsl:param name="n" select="10000"/>
      <xsl:variable name="rest"><xsl:if test="$n">
        <xsl:call-template name="sum"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>
      </xsl:if></xsl:variable>
      <xsl:value-of select="$n + concat(0, $rest)"/></xsl:template>`;
    expect(run(sum)).toBe("50005000");
  });

  test.each([
    [atRoot('<a><xsl:apply-templates select="."/></a>'), "xsl:apply-templates"],
    ['<xsl:template name="t" match="/"><xsl:call-template name="t"/></xsl:template>', "xsl:call-template"],
    [atRoot("<a>".repeat(5000) + "</a>".repeat(5000)), "a"],
  ])("a limit is an error with a place (%#)", (declarations, at) => {
    expect(failure(() => run(declarations))).toMatchObject({ code: "XPDY0130", at });
  });
});

test.each([
  [value("'é' &lt; 1 + ]"), "XPST0003", "]"],
  [value("1 &lt; cont(a)"), "XPST0017", "cont(a)"],
  [value("key('none', 1)"), "XTDE1260", "key('none', 1)"],
  [value("1 + math:plot(2)"), "XTDE1425", "math:plot(2)"],
  [atRoot('<a b="x{1}&amp;{$v}"/>'), "XPST0008", "$v"],
  [atRoot('<a b="x{1"/>'), "XTSE0350", "{"],
  [atRoot('<xsl:for-each select="1"/>'), "XTTE0520", "1"],
  [atRoot('<xsl:value-of selct="1"/>'), "XTSE0090", "selct"],
  [atRoot("<xsl:valueof/>"), "XTSE0010", "xsl:valueof"],
  [atRoot('<xsl:when test="1"/>'), "XTSE0010", "xsl:when"],
  [atRoot('<xsl:element name="{1}"/>'), "XTDE0820", "{1}"],
  [atRoot('<a>x<xsl:attribute name="b"/></a>'), "XTDE0410", "xsl:attribute"],
  [atRoot('<xsl:call-template name="none"/>'), "XTSE0650", "none"],
  ['<xsl:template match="a/parent::b"/>', "XTSE0340", "parent::b"],
  ['<xsl:template name="t"/><xsl:template name="t"/>', "XTSE0660", "t"],
  [`<xsl:variable name="a" select="$b"/><xsl:variable name="b" select="$a"/>${value("$a")}`, "XTDE0640", "a"],
  ['<xsl:attribute-set name="s" use-attribute-sets="s"/>', "XTSE0720", "s"],
  [atRoot('<xsl:value-of select="*" separator=","/>'), "unsupported", "separator"],
])("%s fails with %s", (declarations, code, at) => {
  expect(failure(() => run(declarations))).toMatchObject({ code, at });
});

describe("a later version", () => {
  const options = { version: "3.0" };
  const source = "<r><i>10</i><i>9</i></r>";

  test.each([
    [value("//i"), "10 9"],
    [value("0.1 + 0.2"), "0.3"],
    [
      atRoot('<a b="{//i}"><xsl:attribute name="c" select="1 to 3" separator="-"/><xsl:sequence select="1, 2"/></a>'),
      '<a b="10 9" c="1-2-3">1 2</a>',
    ],
    [atRoot('<xsl:for-each select="10, 9" expand-text="yes"><xsl:sort/>{.};</xsl:for-each>'), "9;10;"],
    [
      atRoot(
        '<xsl:variable name="v" as="element()+"><a/><b/></xsl:variable><xsl:value-of select="$v/name(), count($v/..)"/>',
      ),
      "a b 0",
    ],
    [atRoot("<xsl:try><xsl:fallback>old</xsl:fallback></xsl:try>"), "old"],
  ])("runs %s by its own rules", (declarations, expected) => expect(run(declarations, source, options)).toBe(expected));

  test.each([
    [atRoot('<xsl:for-each-group select="*" group-by="."/>'), "xsl:for-each-group"],
    [atRoot('<xsl:result-document href="a"/>'), "xsl:result-document"],
    ['<xsl:mode on-no-match="shallow-copy"/>', "xsl:mode"],
    ['<xsl:template match="/"><xsl:param name="p" tunnel="yes"/></xsl:template>', "tunnel"],
    [atRoot('<a xsl:use-when="false()"/>'), "xsl:use-when"],
    ['<xsl:output method="json"/>', "json"],
    [value("regex-group(1)"), "regex-group(1)"],
  ])("refuses %s", (declarations, at) => {
    expect(failure(() => run(declarations, source, options))).toMatchObject({ code: "unsupported", at });
  });
});
