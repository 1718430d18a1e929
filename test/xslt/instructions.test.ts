// Each expected result is what xsltproc gives, except in the last group.
import { describe, expect, test } from "vitest";
import { run, stylesheet, transform } from "./support";

const BOOKS =
  '<shelf><book id="b1" lang="en" price="12.5">Emma</book><book id="b2" lang="de" price="8">Momo</book><!--old--><?sort by?><book id="b3" lang="en" price="30">Dune</book></shelf>';
const CHAPTERS = "<doc><ch><t/><s><t/><n/></s><s><t/><n/><s><t/></s></s></ch><ch><t/><s><t/><n/></s></ch></doc>";

function check(name: string, declarations: string, source: string, expected: string) {
  test(name, () => expect(run(declarations, source)).toBe(expected));
}

describe("templates", () => {
  check("the built-in rules copy text", ``, BOOKS, "EmmaMomoDune");
  check(
    "the identity transform",
    `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>
      </xsl:template>`,
    '<?p d?><a xmlns="urn:a" xmlns:b="urn:b" b:c="&lt;&gt;&quot;&#10;"><b:d xmlns=""><e>&amp;<![CDATA[<]]></e></b:d><!--c--></a>',
    '<?p d?><a xmlns="urn:a" xmlns:b="urn:b" b:c="&lt;&gt;&quot;&#10;"><b:d xmlns=""><e>&amp;&lt;</e></b:d><!--c--></a>',
  );
  check(
    "priorities, and the last of equals",
    `<xsl:template match="book">name </xsl:template><xsl:template match="book[@lang='en']">first </xsl:template>
      <xsl:template match="shelf/book[3]">last </xsl:template><xsl:template match="*">any <xsl:apply-templates/>
      </xsl:template><xsl:template match="node()" priority="-1">node </xsl:template>
      <xsl:template match="processing-instruction('sort')">sort </xsl:template>`,
    BOOKS,
    "any first name node sort last ",
  );
  check(
    "patterns with //, positions and attributes",
    `<xsl:template match="/"><xsl:apply-templates select="//t|//n"/></xsl:template>
      <xsl:template match="/doc/ch[last()]//t">L</xsl:template><xsl:template match="s//s/t">D</xsl:template>
      <xsl:template match="ch[1]/s[n][2]/n">N</xsl:template><xsl:template match="//ch[1]/t">C</xsl:template>
      <xsl:template match="*">.</xsl:template>`,
    CHAPTERS,
    "C...NDLL.",
  );
  check(
    "patterns with key() and id()",
    `<xsl:key name="k" match="i" use="@k"/><xsl:template match="key('k','x')">K</xsl:template>
      <xsl:template match="id('two')/j">I</xsl:template>`,
    '<!DOCTYPE r [<!ATTLIST i id ID #IMPLIED>]><r><i k="x"/><i id="two"><j/></i><i><j/></i></r>',
    "KI",
  );
  check(
    "modes, position() and last()",
    `<xsl:template match="/"><xsl:apply-templates mode="m"/></xsl:template><xsl:template match="book" mode="m">
      <xsl:value-of select="concat(position(),'/',last(),' ')"/></xsl:template>
      <xsl:template match="book">no</xsl:template>`,
    BOOKS,
    "1/5 2/5 5/5 ",
  );
  check(
    "parameters and their defaults",
    `<xsl:template match="/"><xsl:call-template name="t"><xsl:with-param name="a" select="1"/>
      <xsl:with-param name="other" select="0"/></xsl:call-template><xsl:apply-templates select="*">
      <xsl:with-param name="b"><i>x</i></xsl:with-param></xsl:apply-templates></xsl:template>
      <xsl:template name="t" match="shelf"><xsl:param name="a">none</xsl:param>
      <xsl:param name="b" select="$a + 1"/>(<xsl:value-of select="$a"/>,<xsl:copy-of select="$b"/>)</xsl:template>`,
    BOOKS,
    "(1,2)(none,<i>x</i>)",
  );
  check(
    "the scope of variables",
    `<xsl:variable name="a" select="$b * 2"/><xsl:param name="b" select="count(//book)"/><xsl:template match="/">
      <xsl:if test="1"><xsl:variable name="a" select="'local'"/><xsl:value-of select="$a"/></xsl:if>
      <xsl:value-of select="$a"/><xsl:variable name="e"/><xsl:variable name="f"><xsl:if test="0">x</xsl:if>
      </xsl:variable><xsl:value-of select="concat(boolean($e), boolean($f))"/></xsl:template>`,
    BOOKS,
    "local6falsetrue",
  );
});

describe("control", () => {
  check(
    "if and choose",
    `<xsl:template match="/"><xsl:for-each select="//book"><xsl:choose>
      <xsl:when test="@price &gt; 20">dear</xsl:when><xsl:when test="@price &gt; 10">fair</xsl:when>
      <xsl:otherwise>cheap</xsl:otherwise></xsl:choose><xsl:if test="position() != last()">,</xsl:if>
      </xsl:for-each></xsl:template>`,
    BOOKS,
    "fair,cheap,dear",
  );
  check(
    "sorting by several keys",
    `<xsl:template match="/"><xsl:for-each select="//book"><xsl:sort select="@lang" order="descending"/>
      <xsl:sort/><xsl:value-of select="concat(position(), .)"/></xsl:for-each></xsl:template>`,
    BOOKS,
    "1Dune2Emma3Momo",
  );
  check(
    "sorting numbers, with NaN first",
    `<xsl:template match="/"><xsl:apply-templates select="r/i"><xsl:sort data-type="{'number'}"/>
      </xsl:apply-templates></xsl:template><xsl:template match="i"><xsl:value-of select="."/>;</xsl:template>`,
    "<r><i>10</i><i>x</i><i>9</i><i>-1</i><i>9.0</i></r>",
    "x;-1;9;9.0;10;",
  );
});

describe("new nodes", () => {
  check(
    "value templates",
    `<xsl:template match="/"><a href="{//book/@id}-{{x}}-{concat('}', 1 div 2)}"/></xsl:template>`,
    BOOKS,
    '<a href="b1-{x}-}0.5"/>',
  );
  check(
    "element and attribute",
    `<xsl:template match="/"><xsl:element name="{name(*)}" namespace="urn:s">
      <xsl:attribute name="a">1</xsl:attribute><xsl:attribute name="a">2<xsl:value-of select="3"/></xsl:attribute>
      <xsl:attribute name="p:b" namespace="urn:p"/><xsl:attribute name="c" namespace="urn:c"/>
      <xsl:attribute name="xml:lang">en</xsl:attribute><xsl:element name="plain"/></xsl:element></xsl:template>`,
    BOOKS,
    '<shelf xmlns="urn:s" xmlns:p="urn:p" xmlns:ns_1="urn:c" a="23" p:b="" ns_1:c="" xml:lang="en"><plain xmlns=""/></shelf>',
  );
  check(
    "attribute sets",
    `<xsl:attribute-set name="base"><xsl:attribute name="size">1</xsl:attribute><xsl:attribute name="of">
      <xsl:value-of select="name()"/></xsl:attribute></xsl:attribute-set>
      <xsl:attribute-set name="big" use-attribute-sets="base"><xsl:attribute name="size">2</xsl:attribute>
      </xsl:attribute-set><xsl:template match="/"><a xsl:use-attribute-sets="big" size="3"/>
      <xsl:element name="b" use-attribute-sets="base"/><xsl:for-each select="*">
      <xsl:copy use-attribute-sets="big"/></xsl:for-each></xsl:template>`,
    BOOKS,
    '<a size="3" of=""/><b size="1" of=""/><shelf size="2" of="shelf"/>',
  );
  check(
    "text, comments and instructions",
    `<xsl:template match="/"><a> <xsl:text> </xsl:text><xsl:comment>c</xsl:comment>
      <xsl:processing-instruction name="p">d</xsl:processing-instruction><b xml:space="preserve"> </b></a>
      </xsl:template>`,
    BOOKS,
    '<a> <!--c--><?p d?><b xml:space="preserve"> </b></a>',
  );
  check(
    "disable-output-escaping, also through a variable",
    `<xsl:template match="/">
      <xsl:variable name="v">&lt;<xsl:text disable-output-escaping="yes">&lt;br/&gt;</xsl:text></xsl:variable><a>
      <xsl:value-of select="'&amp;nbsp;'" disable-output-escaping="yes"/><xsl:value-of select="$v"/></a>
      </xsl:template>`,
    BOOKS,
    "<a>&nbsp;&lt;&lt;br/&gt;</a>",
  );
  check(
    "copy-of",
    `<xsl:template match="/"><a><xsl:copy-of select="//book[1]/@*"/>
      <xsl:copy-of select="//book[2] | //comment()"/><xsl:copy-of select="1 + 1"/></a></xsl:template>`,
    BOOKS,
    '<a id="b1" lang="en" price="12.5"><book id="b2" lang="de" price="8">Momo</book><!--old-->2</a>',
  );
  check(
    "copies keep the namespaces in scope",
    `<xsl:template match="/"><a><xsl:copy-of select="*/namespace::q"/><xsl:copy-of select="*/*"/></a>
      </xsl:template>`,
    '<r xmlns="urn:r" xmlns:q="urn:q"><i/></r>',
    '<a xmlns:q="urn:q"><i xmlns="urn:r"/></a>',
  );
});

describe("numbering", () => {
  check(
    "single",
    `<xsl:template match="/"><xsl:for-each select="//t"><xsl:number count="s" format="a "/></xsl:for-each>|` +
      `<xsl:for-each select="//s"><xsl:number/></xsl:for-each></xsl:template>`,
    CHAPTERS,
    "a b a a |1211",
  );
  check(
    "multiple",
    `<xsl:template match="/"><xsl:for-each select="//t">
      <xsl:number level="multiple" count="ch|s" format="(I.a-01)"/></xsl:for-each></xsl:template>`,
    CHAPTERS,
    "(I)(I.a)(I.b)(I.b-01)(II)(II.a)",
  );
  check(
    "any, and from",
    `<xsl:template match="/"><xsl:for-each select="//n">
      <xsl:number level="any"/>:<xsl:number level="any" from="ch"/>:<xsl:number level="multiple" count="*" from="ch"/>;</xsl:for-each>
      </xsl:template>`,
    CHAPTERS,
    "1:1:2.2;2:2:3.2;3:1:2.2;",
  );
  check(
    "values",
    `<xsl:template match="/"><xsl:number value="1999" format="i "/><xsl:number value="28" format="A "/>
      <xsl:number value="2.5" format="001 "/>
      <xsl:number value="1234567" grouping-separator="," grouping-size="3"/></xsl:template>`,
    CHAPTERS,
    "mcmxcix AB 003 1,234,567",
  );
});

describe("functions", () => {
  check(
    "grouping with key() and generate-id()",
    `<xsl:key name="k" match="book" use="@lang"/><xsl:template match="/">
      <xsl:for-each select="//book[generate-id() = generate-id(key('k', @lang)[1])]">
      <xsl:value-of select="concat(@lang, count(key('k', @lang)))"/>
      </xsl:for-each>;<xsl:value-of select="count(key('k', //@lang))"/></xsl:template>`,
    BOOKS,
    "en2de1;3",
  );
  check(
    "current()",
    `<xsl:template match="/"><xsl:for-each select="//book">
      <xsl:value-of select="count(//book[@lang = current()/@lang])"/></xsl:for-each></xsl:template>`,
    BOOKS,
    "212",
  );
  check(
    "document('')",
    `<math:data>here</math:data><xsl:template match="/"><xsl:value-of select="document('')/*/math:data"/>
      </xsl:template>`,
    BOOKS,
    "here",
  );
  check(
    "format-number",
    `<xsl:template match="/"><xsl:value-of select="format-number(1234567.891, '#,##0.00')"/>|` +
      `<xsl:value-of select="format-number(0.256, '0.0%')"/>|<xsl:value-of select="format-number(-3, '0;(0)')"/>|` +
      `<xsl:value-of select="format-number(2.5, '0')"/>|<xsl:value-of select="format-number(0.125, '0.00')"/>|` +
      `<xsl:value-of select="format-number('x', '0')"/>|<xsl:value-of select="format-number(1 div 0, '0')"/>|` +
      `<xsl:value-of select="format-number(1234.5, '#.##0,00', 'de')"/>|` +
      `<xsl:value-of select="format-number(7, &quot;'#'000&quot;)"/></xsl:template>
      <xsl:decimal-format name="de" decimal-separator="," grouping-separator="."/>`,
    BOOKS,
    "1,234,567.89|25.6%|(3)|3|0.13|NaN|Infinity|1.234,50|#007",
  );
  check(
    "conversions",
    `<xsl:template match="/"><xsl:value-of select="1.0"/>|<xsl:value-of select="-0"/>|` +
      `<xsl:value-of select="1 div 0"/>|<xsl:value-of select="0 div 0"/>|<xsl:value-of select="1000000 * 10"/>|` +
      `<xsl:value-of select="sum(//@price)"/>|<xsl:value-of select="number(' 12 ')"/>|` +
      `<xsl:value-of select="number('+1')"/>|<xsl:value-of select="number('INF')"/>|` +
      `<xsl:value-of select="'2' &lt; '10'"/>|<xsl:value-of select="true() = 'x'"/>|` +
      `<xsl:value-of select="//book"/>|<xsl:value-of select="5 mod -2"/>|<xsl:value-of select="round(-2.5)"/>|` +
      `<xsl:value-of select="substring('12345', 1.5, 2.6)"/>|<xsl:value-of select="//@price = 8"/></xsl:template>`,
    BOOKS,
    "1|0|Infinity|NaN|10000000|50.5|12|NaN|NaN|true|true|Emma|1|-2|234|true",
  );
  check(
    "what is available",
    `<xsl:template match="/"><xsl:value-of select="system-property('xsl:version') = 1"/>|` +
      `<xsl:value-of select="element-available('xsl:copy')"/>|` +
      `<xsl:value-of select="element-available('xsl:iterate')"/>|` +
      `<xsl:value-of select="function-available('key')"/>|` +
      `<xsl:value-of select="function-available('exsl:node-set')"/>|` +
      `<xsl:value-of select="function-available('nothing')"/></xsl:template>`,
    BOOKS,
    "true|true|false|true|true|false",
  );
});

describe("EXSLT", () => {
  check(
    "common",
    `<xsl:template match="/"><xsl:variable name="v"><i>1</i><i>2</i></xsl:variable>
      <xsl:value-of select="concat(sum(exsl:node-set($v)/i), exsl:node-set('t'), exsl:object-type($v), exsl:object-type(/), exsl:object-type(1), exsl:object-type(''), exsl:object-type(true()))"/>
      </xsl:template>`,
    BOOKS,
    "3tRTFnode-setnumberstringboolean",
  );
  check(
    "sets",
    `<xsl:template match="/">
      <xsl:for-each select="set:distinct(//@lang)">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="set:difference(//book, //book[2])">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="set:intersection(//book, //*[@lang='en'])">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="set:leading(//book, //book[2])">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="set:trailing(//book, //book[2])">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="//book[set:has-same-node(., //book[3])]">[<xsl:value-of select="."/>]</xsl:for-each>
      </xsl:template>`,
    BOOKS,
    "[en][de]|[Emma][Dune]|[Emma][Dune]|[Emma]|[Dune]|[Dune]",
  );
  check(
    "tokens",
    `<xsl:template match="/">
      <xsl:for-each select="str:tokenize('a,b;;c', ',;')">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="str:tokenize(' a b ')">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="str:split('a--b', '--')">[<xsl:value-of select="."/>]</xsl:for-each>|` +
      `<xsl:for-each select="str:split('ab', '')">[<xsl:value-of select="."/>]</xsl:for-each></xsl:template>`,
    BOOKS,
    "[a][b][c]|[a][b]|[a][b]|[a][b]",
  );
  check(
    "strings",
    `<xsl:template match="/"><xsl:value-of select="str:concat(//book)"/>|` +
      `<xsl:value-of select="str:padding(5, 'ab')"/>|<xsl:value-of select="str:align('ab', '.....', 'right')"/>|` +
      `<xsl:value-of select="str:align('ab', '.....', 'center')"/>|` +
      `<xsl:value-of select="str:replace('a-b-c', '-', '+')"/>|` +
      `<xsl:value-of select="str:encode-uri('a b/é', true())"/>|` +
      `<xsl:value-of select="str:encode-uri('a b/é', false())"/>|` +
      `<xsl:value-of select="str:decode-uri('a%20%C3%A9')"/></xsl:template>`,
    BOOKS,
    "EmmaMomoDune|ababa|...ab|.ab..|a+b+c|a%20b%2F%C3%A9|a%20b/%C3%A9|a é",
  );
  check(
    "math",
    `<xsl:template match="/"><xsl:value-of select="math:min(//@price)"/>|` +
      `<xsl:value-of select="math:max(//@price)"/>|<xsl:value-of select="math:highest(//@price)/.."/>|` +
      `<xsl:value-of select="math:lowest(//@price)/.."/>|<xsl:value-of select="math:max(//none)"/>|` +
      `<xsl:value-of select="math:abs(-2)"/>|<xsl:value-of select="math:power(2, 10)"/>|` +
      `<xsl:value-of select="math:sqrt(16)"/>|<xsl:value-of select="math:constant('PI', 4)"/></xsl:template>`,
    BOOKS,
    "8|30|Dune|Momo|NaN|2|1024|4|3.14",
  );
  check(
    "dates",
    `<xsl:template match="/"><xsl:value-of select="date:year('2024-02-29')"/>|` +
      `<xsl:value-of select="date:month-name('2024-02-29')"/>|` +
      `<xsl:value-of select="date:day-abbreviation('2024-02-29')"/>|` +
      `<xsl:value-of select="date:day-in-week('2024-02-29')"/>|` +
      `<xsl:value-of select="date:day-in-year('2024-02-29')"/>|` +
      `<xsl:value-of select="date:second-in-minute('10:20:30')"/>|` +
      `<xsl:value-of select="date:date('2024-02-29T10:20:30')"/>|<xsl:value-of select="date:year('x')"/>
      </xsl:template>`,
    BOOKS,
    "2024|February|Thu|5|60|30|2024-02-29|NaN",
  );
});

describe("output", () => {
  test.each([
    [
      "the declaration and the doctype",
      `<xsl:output encoding="UTF-8" standalone="yes" doctype-system="a.dtd"/><xsl:template match="/">
      <a/></xsl:template>`,
      '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<!DOCTYPE a SYSTEM "a.dtd">\n<a/>\n',
    ],
    [
      "indentation leaves mixed content alone",
      `<xsl:output indent="yes"/><xsl:template match="/"><a><b><c/></b><p>t<i><j/></i></p>
      <xsl:comment>c</xsl:comment></a></xsl:template>`,
      '<?xml version="1.0"?>\n<a>\n  <b>\n    <c/>\n  </b>\n  <p>t<i><j/></i></p>\n  <!--c-->\n</a>\n',
    ],
    [
      "CDATA sections",
      `<xsl:output cdata-section-elements="a"/><xsl:template match="/"><a>x<xsl:value-of select="'&lt;]]&gt;'"/>
      </a></xsl:template>`,
      '<?xml version="1.0"?>\n<a><![CDATA[x<]]]]><![CDATA[>]]></a>\n',
    ],
    [
      "text",
      `<xsl:output method="text"/><xsl:template match="/"><a b="c">1 &lt; <i>2</i><xsl:comment>c</xsl:comment></a>
      </xsl:template>`,
      "1 < 2",
    ],
    [
      "html, chosen by the root",
      `<xsl:output encoding="UTF-8"/><xsl:template match="/"><html><head><title>T</title><script>a &lt; b</script>
      </head><body><p>x<br/>y</p><ul><li><a href="é">1</a></li><li><input checked="checked"/></li></ul><div/>
      </body></html></xsl:template>`,
      '<html>\n<head>\n<meta http-equiv="Content-Type" content="text/html; charset=UTF-8">\n<title>T</title>\n<script>a < b</script>\n</head>\n<body>\n<p>x<br>y</p>\n<ul>\n<li><a href="%C3%A9">1</a></li>\n<li><input checked></li>\n</ul>\n<div></div>\n</body>\n</html>\n',
    ],
    [
      "html with a doctype",
      `<xsl:output method="html" indent="no" doctype-public="-//W3C//DTD HTML 4.01//EN"/><xsl:template match="/">
      <HTML><p/></HTML></xsl:template>`,
      '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">\n<HTML><p></p></HTML>\n',
    ],
    ["no result", `<xsl:template match="/"></xsl:template>`, ""],
  ])("%s", (_, declarations, expected) => expect(transform(stylesheet(declarations)).text).toBe(expected));
});

describe("by the specification, where xsltproc differs", () => {
  check(
    "fallback for an extension element",
    `<xsl:template match="/"><r xsl:extension-element-prefixes="math"><math:plot>
      <xsl:fallback>none</xsl:fallback></math:plot><xsl:if test="function-available('math:plot')">
      <xsl:value-of select="math:plot()"/></xsl:if></r></xsl:template>`,
    BOOKS,
    "<r>none</r>",
  );
  check(
    "excluded namespaces",
    `<xsl:template match="/"><a xmlns:k="urn:kept" xmlns:d="urn:dropped" xsl:exclude-result-prefixes="d"><d:b/>
      </a></xsl:template>`,
    BOOKS,
    '<a xmlns:k="urn:kept"><d:b xmlns:d="urn:dropped"/></a>',
  );
  check(
    "strip-space and preserve-space",
    `<xsl:strip-space elements="*"/><xsl:preserve-space elements="k"/><xsl:template match="/">
      <xsl:copy-of select="."/><xsl:value-of select="count(r/node())"/></xsl:template>`,
    '<r> <k> </k> <s> </s> <x xml:space="preserve"> <s> </s></x> t </r>',
    '<r><k> </k><s/><x xml:space="preserve"> <s> </s></x> t </r>4',
  );
  check(
    "a namespace alias",
    `<xsl:namespace-alias xmlns:o="urn:o" stylesheet-prefix="o" result-prefix="xsl"/>
      <xsl:template match="/"><o:stylesheet xmlns:o="urn:o"/></xsl:template>`,
    BOOKS,
    '<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform"/>',
  );
  check(
    "a copy keeps the namespaces in scope, inside its parent's copy and outside it",
    `<xsl:template match="/"><o><xsl:apply-templates select="r | r/a"/></o></xsl:template>
      <xsl:template match="r"><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>
      <xsl:template match="a"><xsl:copy><xsl:attribute name="p:k" namespace="urn:other"/></xsl:copy></xsl:template>`,
    '<r xmlns:p="urn:p"><a xmlns:q="urn:q"/></r>',
    '<o><r xmlns:p="urn:p"><a xmlns:q="urn:q" xmlns:ns_1="urn:other" ns_1:k=""/></r>' +
      '<a xmlns:q="urn:q" xmlns:p="urn:p" xmlns:ns_1="urn:other" ns_1:k=""/></o>',
  );
});
