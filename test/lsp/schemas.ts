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
