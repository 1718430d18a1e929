import { xsd } from "./workspace";

const about = (text: string) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;

export const SHOP = xsd(`
  <xs:element name="shop">
    <xs:complexType><xs:sequence>
      <xs:element name="customer" maxOccurs="unbounded">
        <xs:complexType><xs:attribute name="id" type="xs:NCName" use="required"/></xs:complexType>
      </xs:element>
      <xs:element name="order" type="Order" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence></xs:complexType>
    <xs:key name="customers"><xs:selector xpath="customer"/><xs:field xpath="@id"/></xs:key>
    <xs:keyref name="buyers" refer="customers"><xs:selector xpath="order"/><xs:field xpath="@by"/></xs:keyref>
  </xs:element>
  <xs:complexType name="Order">
    <xs:sequence>
      <xs:element name="placed" type="xs:date" minOccurs="0"/>
      <xs:element name="line" type="Line" maxOccurs="unbounded"/>
      <xs:element name="gift" type="xs:boolean" minOccurs="0"/>
      <xs:element name="payment" type="Payment" minOccurs="0"/>
      <xs:element name="note" type="xs:string" minOccurs="0">
        ${about("See ![a](https://example.org/a.png) &lt;b>now&lt;/b>")}
      </xs:element>
    </xs:sequence>
    <xs:attribute name="by" type="xs:NCName"/>
  </xs:complexType>
  <xs:complexType name="Line">
    ${about("One product.")}
    <xs:sequence>
      <xs:element name="quantity" default="1">
        <xs:simpleType><xs:restriction base="xs:int"><xs:maxInclusive value="99"/></xs:restriction></xs:simpleType>
      </xs:element>
    </xs:sequence>
    <xs:attribute name="size" default="S">
      <xs:simpleType><xs:restriction base="xs:token">
        <xs:enumeration value="S">${about("Small.")}</xs:enumeration><xs:enumeration value="M &amp; L"/>
      </xs:restriction></xs:simpleType>
    </xs:attribute>
    <xs:attribute name="sku" type="Sku" use="required"/>
    <xs:attribute name="tags">
      <xs:simpleType><xs:list><xs:simpleType><xs:restriction base="xs:token">
        <xs:enumeration value="new"/><xs:enumeration value="sale"/>
      </xs:restriction></xs:simpleType></xs:list></xs:simpleType>
    </xs:attribute>
  </xs:complexType>
  <xs:simpleType name="Sku">
    <xs:restriction base="xs:string"><xs:pattern value="[A-Z]{3}-\\d+"/></xs:restriction>
  </xs:simpleType>
  <xs:complexType name="Payment" abstract="true"/>
  <xs:complexType name="Card"><xs:complexContent><xs:extension base="Payment">
    <xs:attribute name="number" type="xs:long"/>
  </xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Cash"><xs:complexContent><xs:extension base="Payment"/></xs:complexContent></xs:complexType>`);
