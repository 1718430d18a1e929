import { describe, expect, test } from "vitest";
import { complete } from "../../../server/src/features/completion/complete";
import { MOST_ITEMS } from "../../../server/src/features/completion/items";
import { SHOP } from "./schemas";
import { open, XS, xsd, XSI } from "./workspace";

function completionsAt(marked: string, files = {}, { name = undefined, ...options } = {}) {
  const opened = open(marked, files, name);
  const completions = complete(opened, opened.offset, options);
  for (const { span } of completions.items) expect(span.start <= opened.offset && opened.offset <= span.end).toBe(true);
  return { ...opened, ...completions };
}

function labels(marked: string, files = {}, options = {}) {
  return completionsAt(marked, files, options).items.map(({ label }) => label);
}

/** The text after an item is taken, with its snippet as it stands. */
function take(label: string, marked: string, files = {}, options = {}) {
  const { items, document } = completionsAt(marked, files, options);
  const item = items.find((each) => each.label === label);
  expect(item, `${label} among ${items.map((each) => each.label)}`).toBeDefined();
  const edits = [{ ...item.span, text: item.text }, ...(item.otherEdits ?? [])];
  for (const { start, end, text } of edits.sort((a, b) => b.start - a.start)) document.edit(start, end, text);
  return document.text.toString();
}

const shop = { "schema.xsd": SHOP };
const order = (content: string) => `<shop><customer id="ann"/><customer id="bob"/><order>${content}</order></shop>`;

describe("elements", () => {
  test.each(["$0", "<$0", "<$0>", "<li$0", "<li$0>", "<li$0/>", "<l$0i>", "li$0"])(
    "come with what they need at %s",
    (typed) => {
      expect(take("line", order(typed), shop)).toBe(
        order('<line sku="${1:AAA-1}">\n\t<quantity>${2:1}</quantity>\n</line>'),
      );
    },
  );

  test("are only those that may come here, and leave room for those that follow", () => {
    const line = '<line sku="AAA-1"><quantity>1</quantity></line>';
    expect(labels(order("<$0"), shop)).toEqual(["placed", "line"]);
    expect(labels(order(`${line}<$0`), shop)).toEqual(["line", "gift", "payment", "note"]);
    expect(labels(order(`${line}<$0<payment/>`), shop)).toEqual(["line", "gift"]);
    expect(labels(order(`<$0<placed/>${line}`), shop)).toEqual([]);
    expect(labels("<a><$0<d/></a>", { "schema.dtd": "<!ELEMENT a ((b,c)?,d)>" })).toEqual(["b"]);
  });

  test("go into an element that is not closed yet", () => {
    expect(labels('<shop><customer id="a"/><order><li$0', shop)).toEqual(["placed", "line"]);
  });

  test("rename both tags of an element that is there", () => {
    expect(take("placed", order('<pl$0x a="1">é</plx>'), shop)).toBe(order('<placed a="1">é</placed>'));
  });

  test("leave the word behind the cursor, and stay out of running text", () => {
    const dtd = { "schema.dtd": "<!ELEMENT p (#PCDATA|br)*><!ELEMENT br EMPTY>" };
    expect(take("br", "<p>a <$0word</p>", dtd)).toBe("<p>a <br/>word</p>");
    expect(labels("<p>a b$0</p>", dtd)).toEqual([]);
    for (const place of ["<!-- <$0 -->", "<![CDATA[ <$0 ]]>", "<?pi <$0 ?>"])
      expect(labels(`<p>${place}</p>`, dtd)).toEqual([]);
  });

  test("use the prefixes in scope, or declare the namespace", () => {
    const files = {
      "schema.xsd": xsd('<xs:element name="a"/><xs:element name="b" type="xs:string"/>', 'targetNamespace="urn:t"'),
    };
    expect(take("t:b", '<t:a xmlns:t="urn:t"><$0</t:a>', files)).toBe('<t:a xmlns:t="urn:t"><t:b>$1</t:b></t:a>');
    expect(take("b", "$0", files)).toBe('<b xmlns="urn:t">$1</b>');
  });

  test("get an ID that is not taken, and are plain text on request", () => {
    const dtd = "<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b (c)><!ELEMENT c EMPTY><!ATTLIST b id ID #REQUIRED>]>";
    expect(take("b", `${dtd}<a><b id="id"><c/></b>$0</a>`, {}, { snippets: false, quote: "'" })).toContain(
      "<b id='id2'><c/></b></a>",
    );
  });

  test("start a document", () => {
    expect(labels("$0", shop)).toEqual(["?xml", "shop"]);
    expect(labels("<sh$0", shop)).toEqual(["shop"]);
    expect(labels("<!DOCTYPE b [<!ELEMENT a ANY><!ELEMENT b ANY>]>\n<$0")).toEqual(["b"]);
    expect(labels('<?xml-model href="m.xsd"?>\n$0', { "m.xsd": SHOP })).toEqual(["shop"]);
    expect(labels("<shop/>$0", shop)).toEqual([]);
  });

  test("are cut to those that match when there are many", () => {
    const files = {
      "schema.dtd": `<!ELEMENT a ANY>${Array.from({ length: 500 }, (_, n) => `<!ELEMENT e${n} EMPTY>`).join("")}`,
    };
    expect(completionsAt("<a><$0</a>", files)).toMatchObject({ isIncomplete: true, items: { length: MOST_ITEMS } });
    expect(labels("<a><e499$0</a>", files)).toEqual(["e499"]);
  });
});

describe("attributes", () => {
  test.each(["<line $0", "<line $0>", "<line $0/>", "<line s$0", "<line s$0></line>", "<line\n$0\n<x/>"])(
    "in %j",
    (tag) => {
      expect(labels(order(tag), shop)).toEqual(["sku", "size", "tags"]);
    },
  );

  test("are those not yet present", () => {
    expect(labels(order('<line size="a > b" $0 sku="">'), shop)).toEqual(["tags"]);
    expect(take("sku", order("<line s$0/>"), shop)).toBe(order('<line sku="$1"/>'));
    expect(take("sku", order('<line s$0x="1"/>'), shop)).toBe(order('<line sku="1"/>'));
    expect(take("sku", order('<line $0size="S"/>'), shop)).toBe(order('<line sku="$1" size="S"/>'));
  });

  test("follow xsi:type, which is offered with its namespace", () => {
    const line = '<line sku="AAA-1"><quantity>1</quantity></line>';
    expect(take("xsi:type", order(`${line}<payment $0/>`), shop)).toContain(`<payment ${XSI} xsi:type="$1"/>`);
    expect(labels(order(`${line}<payment ${XSI} xsi:type="$0"/>`), shop)).toEqual(["Card", "Cash"]);
    expect(labels(order(`${line}<payment ${XSI} xsi:type="Card" $0`), shop)).toEqual(["number"]);
  });

  test("declare a prefix", () => {
    expect(take("xmlns:xlink", '<a xlink:href="" $0/>')).toBe(
      '<a xlink:href="" xmlns:xlink="http://www.w3.org/1999/xlink"/>',
    );
    expect(labels('<a xmlns:xi="$0"/>')).toEqual(["http://www.w3.org/2001/XInclude"]);
    expect(labels('<a xmlns:p="urn:p"><$0</a>')).toEqual(["p:"]);
  });
});

describe("values", () => {
  test.each([
    ['size="$0"/>', 'size="M &amp; L"/>'],
    ['size="M$0x"/>', 'size="M &amp; L"/>'],
    ["size='$0/>", "size='M &amp; L'/>"],
    ['size="$0', 'size="M &amp; L"'],
    ["size=$0>", 'size="M &amp; L">'],
    ['size="$0 sku="">', 'size="M &amp; L" sku="">'],
  ])("of an enumeration in %s", (before, after) => {
    expect(take("M & L", order(`<line ${before}`), shop)).toBe(order(`<line ${after}`));
  });

  test("of a list are its items", () => {
    expect(take("M & L", order('<line size="S $0"/>'), shop)).toContain('size="M &amp; L"');
    expect(take("sale", order('<line tags="new s$0 new"/>'), shop)).toContain('tags="new sale new"');
  });

  test("of a boolean element", () => {
    expect(take("true", order("<line/><gift>t$0</gift>"), shop)).toContain("<gift>true</gift>");
  });

  test("of references are the keys and IDs", () => {
    expect(labels('<shop><customer id="ann"/><customer id="bob"/><order by="$0', shop)).toEqual(["ann", "bob"]);
    const dtd = { "schema.dtd": "<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>" };
    expect(take("y", '<a id="x"><a to="x $0"/><a id="y"/></a>', dtd)).toContain('to="x y"');
  });

  test.each([
    ["date", "2025-03-01+02:00"],
    ["dateTime", "1969-03-01T10:00:00.5"],
    ["time", "10:00:00Z"],
    ["gYear", "2025"],
    ["duration", "P1Y2DT3H"],
    ["double", "-INF"],
    ["float", "1.5"],
    ["base64Binary", "SGk="],
  ])("of a reference to a key of xs:%s, in its own scope", (type, value) => {
    const group = `<xs:element name="g" maxOccurs="9"><xs:complexType><xs:choice maxOccurs="9">
      <xs:element name="k" type="xs:${type}"/><xs:element name="r" type="xs:${type}"/></xs:choice></xs:complexType>
      <xs:key name="k"><xs:selector xpath="k"/><xs:field xpath="."/></xs:key>
      <xs:keyref name="r" refer="k"><xs:selector xpath="r"/><xs:field xpath="."/></xs:keyref></xs:element>`;
    const files = {
      "schema.xsd": xsd(
        `<xs:element name="a"><xs:complexType><xs:sequence>${group}</xs:sequence></xs:complexType></xs:element>`,
      ),
    };
    expect(labels(`<a><g><k>1</k></g><g><k>${value}</k><r>$0</r></g></a>`, files)).toEqual([value]);
  });
});

describe("markup", () => {
  test.each([
    ["<a><b></$0</a>", "<a><b></b></a>"],
    ["<a><b></$0></a>", "<a><b></b></a>"],
    ["<a><b>x</x$0y></a>", "<a><b>x</b></a>"],
    ["<a><b>x<$0</a>", "<a><b>x</b></a>"],
    ["<a><b>x $0</a>", "<a><b>x </b></a>"],
    ["<a>\n<b>\n<c/>\n</$0\n</a>", "<a>\n<b>\n<c/>\n</b>\n</a>"],
    ["<b><b></$0</b>", "<b><b></b></b>"],
    ["<b></$0", "<b></b>"],
  ])("ends the element in %j", (before, after) => {
    expect(take("/b", before)).toBe(after);
  });

  test("offers entities, but in a value none with markup", () => {
    const doctype = '<!DOCTYPE a [<!ENTITY me "I"><!ENTITY tag "<b/>">]>';
    expect(take("&tag;", `${doctype}<a>&$0</a>`)).toContain("<a>&tag;</a>");
    expect(take("&me;", `${doctype}<a b="&a$0mp;"/>`)).toContain('b="&me;"');
    expect(labels(`${doctype}<a b="&$0`)).not.toContain("&tag;");
  });

  test.each(["$0", "<$0", "<?$0", "<?xml$0", "<?x$0?>"])("writes the declaration for %s", (typed) => {
    expect(take("?xml", `${typed}\n<a/>`)).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<a/>');
  });

  test("writes no second declaration, but offers its values", () => {
    expect(labels('$0<?xml version="1.0"?><a/>')).toEqual([]);
    expect(labels('<?xml version="1.0" standalone="$0"?><a/>')).toEqual(["yes", "no"]);
    expect(labels("<a><!$0</a>")).toEqual(["!--", "![CDATA["]);
  });
});

describe("with no schema", () => {
  const list = (last: string) =>
    `<list><item kind="a"><name>x</name><tag/></item><other n="1"/><item kind="b">${last}</item></list>`;

  test("offers what the document has in such a place", () => {
    expect(labels(list("<$0"))).toEqual(["name", "tag"]);
    expect(labels(list("<name>$0</name>"))).toEqual(["x"]);
    expect(take("item", '<l><item k="a">x</item><i$0</l>')).toBe('<l><item k="a">x</item><item k="$1">$2</item></l>');
    expect(labels(list("<item $0"))).toEqual(["kind", "xml:"]);
    expect(labels(list('<item kind="$0'))).toEqual(["a", "b"]);
  });
});

describe("paths", () => {
  const folders = { "file:///w/": ["a b.xsd", "a.dtd", "b.png", "sub/", ".git/"], "file:///w/sub/": ["c.xsd"] };
  const listFolder = (uri) =>
    (folders[uri] ?? []).map((name) => ({ name: name.replace("/", ""), isFolder: name.endsWith("/") }));

  test.each([
    [`<a ${XSI} xsi:noNamespaceSchemaLocation="$0"/>`, ["a b.xsd", "sub/"]],
    [`<a xmlns="urn:a" ${XSI} xsi:schemaLocation="$0"/>`, ["urn:a"]],
    [`<a ${XSI} xsi:schemaLocation="urn:a sub/$0"/>`, ["c.xsd"]],
    [`<a ${XSI} xsi:schemaLocation="urn:a http://example.org/$0"/>`, []],
    ['<?xml-model href="$0"?><a/>', ["a b.xsd", "a.dtd", "sub/"]],
    ['<!DOCTYPE a SYSTEM "$0"><a/>', ["a.dtd", "sub/"]],
    [xsd('<xs:include schemaLocation="./sub/$0'), ["c.xsd"]],
  ])("in %s", (marked, expected) => {
    expect(labels(marked, {}, { listFolder })).toEqual(expected);
  });

  test("are written as URIs", () => {
    expect(take("a b.xsd", '<?xml-model href="a$0.rng"?><a/>', {}, { listFolder })).toContain('href="a%20b.xsd"');
  });
});

describe("in a schema file", () => {
  const name = "main.xsd";
  const files = {
    "part.xsd": xsd('<xs:include schemaLocation="main.xsd"/><xs:simpleType name="Part"/><xs:group name="parts"/>'),
    "other.xsd": xsd('<xs:complexType name="Other"/>', 'targetNamespace="urn:other"'),
  };
  const main = (body: string) =>
    xsd(
      `<xs:include schemaLocation="part.xsd"/><xs:import namespace="urn:other" schemaLocation="other.xsd"/><xs:complexType name="Own"/>${body}`,
      'targetNamespace="urn:t" xmlns:t="urn:t"',
    );
  const offered = (body: string) => labels(main(body), files, { name });

  test("offers XSD's vocabulary in its order", () => {
    expect(take("schema", "$0", {}, { name })).toBe(`<xs:schema ${XS}>\n\t$1\n</xs:schema>`);
    expect(offered('<xs:simpleType name="s"><$0</xs:simpleType>')).toEqual([
      "xs:annotation",
      "xs:restriction",
      "xs:list",
      "xs:union",
    ]);
    expect(offered('<xs:complexType name="c"><xs:all/><$0<xs:anyAttribute/></xs:complexType>')).toEqual([
      "xs:attribute",
      "xs:attributeGroup",
    ]);
    expect(offered('<xs:complexType name="c"><xs:simpleContent/><$0</xs:complexType>')).toEqual([]);
    expect(offered('<xs:attribute name="a" $0')).toEqual(["type", "default", "fixed", "inheritable", "id"]);
    expect(offered('<xs:attributeGroup name="g"><xs:attribute use="$0')).toEqual([
      "optional",
      "required",
      "prohibited",
    ]);
  });

  test("offers what is in scope, while the file is malformed", () => {
    expect(offered('<xs:element name="e" type="$0')).toEqual(
      expect.arrayContaining(["t:Own", "t:Part", "Other", "xs:date"]),
    );
    expect(offered('<xs:attribute name="e" type="$0').filter((label) => !label.startsWith("xs:"))).toEqual(["t:Part"]);
    expect(offered('<xs:complexType name="c"><xs:group ref="$0')).toEqual(["t:parts"]);
    expect(take("Other", main('<xs:element name="e" type="$0"/>'), files, { name })).toMatch(
      /^<xs:schema xmlns:other="urn:other".*type="other:Other"/,
    );
  });
});
