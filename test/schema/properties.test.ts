import fc from "fast-check";
import { test } from "vitest";
import { named, optionsFor } from "./check";
import { checkEdits } from "./edits";
import { inNamespace } from "./xsd/schemas";

const XSD = inNamespace(
  "urn:shop",
  `<xs:element name="shop">
     <xs:complexType><xs:sequence>
       <xs:element name="maker" maxOccurs="unbounded"><xs:complexType>
         <xs:attribute name="code" type="xs:int" use="required"/>
       </xs:complexType></xs:element>
       <xs:element ref="shelf" maxOccurs="unbounded"/>
     </xs:sequence></xs:complexType>
     <xs:key name="makers"><xs:selector xmlns:s="urn:shop" xpath="s:maker"/><xs:field xpath="@code"/></xs:key>
     <xs:keyref name="madeBy" refer="makers"><xs:selector xmlns:s="urn:shop" xpath=".//s:item"/><xs:field xpath="@by"/></xs:keyref>
   </xs:element>
   <xs:element name="shelf">
     <xs:complexType><xs:sequence>
       <xs:element name="item" type="Item" maxOccurs="4"/>
       <xs:element ref="shelf" minOccurs="0"/>
       <xs:element name="note" minOccurs="0"/>
     </xs:sequence><xs:attribute name="id" type="xs:ID"/><xs:attribute name="near" type="xs:IDREFS"/></xs:complexType>
     <xs:unique name="names"><xs:selector xmlns:s="urn:shop" xpath="s:item"/><xs:field xmlns:s="urn:shop" xpath="s:name"/></xs:unique>
   </xs:element>
   <xs:complexType name="Item">
     <xs:sequence><xs:element name="name" type="xs:token"/><xs:element name="price" type="xs:decimal" minOccurs="0"/></xs:sequence>
     <xs:attribute name="by" type="xs:int"/>
     <xs:assert xmlns:s="urn:shop" test="not(s:price > 90)"/>
   </xs:complexType>`,
);

const DTD = `<!ELEMENT shop (maker+, shelf+)><!ATTLIST shop xmlns CDATA #FIXED "urn:shop">
  <!ELEMENT maker EMPTY><!ATTLIST maker code NMTOKEN #REQUIRED>
  <!ELEMENT shelf (item+, shelf?, note?)><!ATTLIST shelf id ID #IMPLIED near IDREFS #IMPLIED>
  <!ELEMENT item (name, price?)><!ATTLIST item by (1|2|3) "1">
  <!ELEMENT name (#PCDATA)><!ELEMENT price (#PCDATA)><!ELEMENT note ANY>
  <!ENTITY gift "<item><name>gift</name></item>">`;

/** Valid, so that each problem comes from an edit. */
function shop(shelves: number[][]) {
  const item = (seed, index) =>
    `<item by="${1 + (seed % 3)}"><name>n${index}</name>${seed % 2 ? `<price>${seed}</price>` : ""}</item>`;
  const shelf = (seeds, index) => {
    const inner = seeds[0] % 3 ? "" : `<shelf>${item(index, 0)}</shelf>`;
    const note = seeds[0] % 4 ? "" : "<note>é<!-- <c> --><![CDATA[<x>]]></note>";
    return `<shelf id="s${index}" near="s${seeds[0] % shelves.length} s0">\n${seeds.map(item).join("\n")}${inner}${note}</shelf>`;
  };
  return `<shop xmlns="urn:shop"><maker code="1"/><maker code="02"/><maker code="3"/>\n${shelves.map(shelf).join("\n")}</shop>`;
}

const shops = fc.array(fc.array(fc.nat(90), { minLength: 1, maxLength: 4 }), { minLength: 6, maxLength: 14 }).map(shop);
const PIECES = [
  "<shelf>",
  "</shelf>",
  "<item>",
  "</item>",
  "<name/>",
  "<nme/>",
  '<maker code="1"/>',
  ' id="s1"',
  ' xmlns="urn:other"',
  "9",
];

test("after any edits, XSD diagnostics are those of a fresh validation and of a stream", () => {
  checkEdits(shops, PIECES, optionsFor({ "shop.xsd": XSD }, { schemas: named("shop.xsd") }));
});

test("after any edits, DTD diagnostics are those of a fresh validation and of a stream", () => {
  const documents = shops.map((text) => `<!DOCTYPE shop SYSTEM "shop.dtd">\n${text}`);
  checkEdits(documents, [...PIECES, "&gift;"], optionsFor({ "shop.dtd": DTD }));
});
