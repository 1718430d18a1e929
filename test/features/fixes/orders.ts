/** One kind of document, with an XSD and a DTD. */
import { xsd } from "../completion/workspace";

const BODY = `
  <xs:element name="order"><xs:complexType>
    <xs:sequence>
      <xs:element name="placed" type="xs:date"/>
      <xs:element name="remark" type="xs:string" minOccurs="0"/>
      <xs:element name="line" maxOccurs="unbounded"><xs:complexType>
        <xs:sequence>
          <xs:element name="quantity" type="xs:int"/>
          <xs:element name="price" type="xs:decimal"/>
        </xs:sequence>
        <xs:attribute name="code" type="xs:ID" use="required"/>
        <xs:attribute name="after" type="xs:IDREF"/>
        <xs:attribute name="gift" type="xs:boolean"/>
      </xs:complexType></xs:element>
    </xs:sequence>
  </xs:complexType></xs:element>`;

export const XSD = { "schema.xsd": xsd(BODY) };
export const QUALIFIED = { "schema.xsd": xsd(BODY, 'targetNamespace="urn:shop" elementFormDefault="qualified"') };
export const UNQUALIFIED = { "schema.xsd": xsd(BODY, 'targetNamespace="urn:shop"') };
export const DTD = {
  "schema.dtd": `
    <!ELEMENT order (placed, remark?, line+)> <!ELEMENT line (quantity, price)>
    <!ELEMENT placed (#PCDATA)> <!ELEMENT remark (#PCDATA)> <!ELEMENT quantity (#PCDATA)> <!ELEMENT price (#PCDATA)>
    <!ATTLIST line code ID #REQUIRED after IDREF #IMPLIED gift (true | false) #IMPLIED>`,
};

export const ORDER = `<?xml version="1.0"?>
<order>
  <placed>1998-12-15</placed>
  <remark>Café</remark>
  <line code="first" gift="true">
    <quantity>2</quantity>
    <price>1.50</price>
  </line>
  <line code="second" after="first">
    <quantity>3</quantity>
    <price>20</price>
  </line>
</order>
`;
