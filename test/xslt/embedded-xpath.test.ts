import { expect, test } from "vitest";
import { embeddedXPathProblems } from "../../server/src/xslt/embedded-xpath";
import { parse } from "../../server/src/syntax/document";
import { atRoot, stylesheet } from "./support";

function underlined(text: string) {
  const { tree } = parse(text);
  return embeddedXPathProblems(tree).map(({ start, end }) => tree.text.slice(start, end));
}

const schema = (content: string, binding = "xslt2") =>
  `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="${binding}">${content}</schema>`;

test.each([
  ["<xsl:if test=\"'é😀' &lt; 1 and\r\n ] or 2\"/>", ["]"]],
  ['<xsl:if test="a &lt; &lt; b"/>', ["&lt;"]],
  ['<xsl:if test="a[1 "/>', ["1"]],
  ['<xsl:if test=""/>', [""]],
  ['<xsl:number count="a = 1"/>', ["a = 1"]],
  ['<a b="{1 +}-{2 3}" c="}" d="{{" e="{a"/>', ["+", "3", "}", "{"]],
  ['<xsl:element name="{a b}"/><xsl:call-template name="{"/>', ["b"]],
  ['<a xsl:expand-text="yes">&amp;<![CDATA[&lt;{1 ]]>2}</a><a>{</a>', ["2"]],
  ['<xsl:value-of _select="{a b}" select="("/>', ["b"]],
])("underlines in %s", (body, expected) => expect(underlined(stylesheet(atRoot(body)))).toEqual(expected));

test("accepts XSLT 3.0", () => {
  const declarations = `<math:data a="{"/>
    <xsl:template match=".[. instance of map(*)] | $v//a | (a|b)[1] except doc('x')/c | self::p:q" expand-text="yes">
      <a b="{map { 'a': '}' }?a}{}{(: } :)}">{{ {a ! (. || 1) => f()}</a>
      <xsl:text expand-text="no">{</xsl:text>
      <xsl:value-of _select="{$path}/a"/>
      <xsl:analyze-string select="." regex="a{{2}}"/>
    </xsl:template>
    <xsl:decimal-format grouping-separator="{"/>`;
  expect(underlined(stylesheet(declarations, "3.0"))).toEqual([]);
});

test("checks Schematron, but not the parameters of abstract patterns", () => {
  const patterns = `<let name="v" value="1 2"/>
    <pattern><rule context="a/"><assert test="b =="><value-of select="c d"/>{</assert></rule></pattern>
    <pattern abstract="true" id="p"><rule context="@$name"><assert test="a $operator b"/></rule></pattern>
    <pattern is-a="p"><param name="operator" value="="/></pattern>`;
  expect(underlined(schema(patterns))).toEqual(["2", "/", "==", "d"]);
  expect(underlined(schema(patterns, "xquery"))).toEqual([]);
});

test("leaves other documents alone", () => expect(underlined('<a test="(" b="{"/>')).toEqual([]));
