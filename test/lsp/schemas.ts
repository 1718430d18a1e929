/** Small schemas and documents for the tests of validation, over stdio and in the editor. */
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export function xsd(body: string, attributes = ""): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"${attributes}>\n${body}\n</xs:schema>`;
}

export const NUMBER = xsd('<xs:element name="n" type="xs:int"/>');
export const INCLUDING = xsd('<xs:include schemaLocation="part.xsd"/>');

export function hinted(location: string, content: string, root = "n"): string {
  return `<${root} ${XSI} xsi:noNamespaceSchemaLocation="${location}">${content}</${root}>`;
}

export const PROSE = xsd(`<xs:element name="p"><xs:complexType mixed="true"><xs:sequence>
<xs:element name="b" maxOccurs="9"/></xs:sequence></xs:complexType></xs:element>`);

export const ORDER = xsd(`<xs:element name="order"><xs:complexType><xs:sequence>
<xs:element name="line" type="Line" maxOccurs="9"><xs:annotation><xs:documentation>One
article. [run](command:quit) ![x](https://example.org/x.png) &lt;b></xs:documentation></xs:annotation></xs:element>
<xs:element name="paid" type="xs:boolean" minOccurs="0"/><xs:element name="due" type="xs:date" minOccurs="0"/>
</xs:sequence></xs:complexType></xs:element>
<xs:complexType name="Line"><xs:attribute name="sku" type="xs:string" use="required"/></xs:complexType>`);

export function order(content: string): string {
  return hinted("order.xsd", content, "order");
}

export const USING_CODE = xsd('<xs:include schemaLocation="code.xsd"/>\n<xs:element name="n" type="Code"/>');
export const CODE = xsd('<!-- é --><xs:simpleType name="Code"><xs:restriction base="xs:int"/></xs:simpleType>');

export function stylesheet(template: string, method = "xml"): string {
  return `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:output method="${method}" omit-xml-declaration="yes"/><xsl:param name="who" select="'nobody'"/>
<xsl:template match="/">${template}</xsl:template>
</xsl:stylesheet>`;
}

export const DROP_NOTES = `import { Rule } from "xylem-xml";
export default new Rule("note", ({ node }) => { console.log("dropped"); node.detach(); });`;

/** It writes its process id to `pid` beside itself, and never ends. */
export const ENDLESS = `import { writeFileSync } from "node:fs";
export default () => { writeFileSync(new URL("pid", import.meta.url), String(process.pid)); for (;;); };`;

export const RUNAWAY_QUERY = "(some $a in 1 to 99999, $b in 1 to 99999, $c in 1 to 99999 satisfies $a + $b + $c = 0)";
