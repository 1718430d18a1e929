import { expect, test } from "vitest";
import { hover } from "../../server/src/features/hover";
import { hoverAsMarkdown, hoverAsText } from "../../server/src/features/hover-text";
import { SHOP } from "./completion/schemas";
import { open, xsd } from "./completion/workspace";

function shown(marked: string, files = {}, write = hoverAsText) {
  const opened = open(marked, files);
  const found = hover(opened, opened.offset);
  return found && write(found);
}

const inOrder = (content: string, write?) =>
  shown(`<shop><customer id="a"/><order>${content}</order></shop>`, { "schema.xsd": SHOP }, write);

test.each([
  ["<li$0ne></line>", "<line>\n\nOne product.\n\nType: Line"],
  ["<line></li$0ne>", "<line>\n\nOne product.\n\nType: Line"],
  ["<line><quantity>$05</quantity></line>", "<quantity>\n\nType: xs:int\nAt most: 99\nDefault: 1"],
  ['<line s$0ku=""/>', "sku\n\nType: Sku\nUse: required\nBased on: xs:string\nPattern: [A-Z]{3}-\\d+"],
  ['<line size="$0S"/>', "S\n\nSmall.\n\nType: xs:token\nUse: optional\nValues: S, M & L\nDefault: S"],
  ["<line> $0 </line>", undefined],
  ["<unkn$0own/>", undefined],
])("%s", (content, expected) => {
  expect(inOrder(content)).toBe(expected);
});

test("documentation stays text in Markdown", () => {
  expect(inOrder("<line/><no$0te/>", hoverAsMarkdown)).toBe(
    "`<note>`\n\nSee \\!\\[a\\]\\(https\\:\\/\\/example\\.org\\/a\\.png\\) \\<b\\>now\\<\\/b\\>\n\nType: `xs:string`",
  );
  expect(shown('<!DOCTYPE a [<!ENTITY e "`\n\n[x](y)">]><a>&$0e;</a>', {}, hoverAsMarkdown)).toContain(
    "`` ` [x](y) ``",
  );
});

test.each([
  ['<!DOCTYPE a [<!-- Us. --><!ENTITY e "é<b/>">]><a>x&$0e;</a>', "&e;\n\nUs.\n\nValue: é<b/>"],
  ['<a b="&#$0233;"/>', "&#233;\n\nCharacter: é, U+00E9"],
  ["<a><![CDATA[&l$0t;]]></a>", undefined],
  ['<a xmlns="urn:a"><$0b/></a>', "<b>\n\nNamespace: urn:a"],
])("with no schema, %s", (marked, expected) => {
  expect(shown(marked)).toBe(expected);
});

test("a reference in a schema file shows its definition", () => {
  const body = '<xs:include schemaLocation="shop.xsd"/><xs:element name="a" type="Li$0ne"/>';
  expect(shown(xsd(body), { "shop.xsd": SHOP })).toBe("Line\n\nOne product.\n\nKind: complexType");
});
