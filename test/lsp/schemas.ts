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
<xs:element name="line" type="Line" maxOccurs="9"><xs:annotation><xs:documentation>One article. [run](command:quit) ![x](https://example.org/x.png) &lt;b></xs:documentation></xs:annotation></xs:element>
<xs:element name="paid" type="xs:boolean" minOccurs="0"/><xs:element name="due" type="xs:date" minOccurs="0"/>
</xs:sequence></xs:complexType></xs:element>
<xs:complexType name="Line"><xs:attribute name="sku" type="xs:string" use="required"/></xs:complexType>`);

export function order(content: string): string {
  return hinted("order.xsd", content, "order");
}

export const USING_CODE = xsd('<xs:include schemaLocation="code.xsd"/>\n<xs:element name="n" type="Code"/>');
export const CODE = xsd('<!-- é --><xs:simpleType name="Code"><xs:restriction base="xs:int"/></xs:simpleType>');
