import { expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { serializeNode } from "../../server/src/syntax/serialize";
import { roomForText, TextBuffer } from "../../server/src/syntax/text/text-buffer";
import { DOCUMENT_URI, optionsFor } from "../schema/check";

function read(text: string, files = {}) {
  const { tree, problems } = parse(text, { uri: DOCUMENT_URI, loader: optionsFor(files).loader });
  expect(problems).toEqual([]);
  const attributes = tree.attributes(tree.root).map((node) => [tree.name(node).qualified, tree.value(node)]);
  return { tree, text: tree.value(tree.root), attributes: Object.fromEntries(attributes) };
}

test("text has its references resolved and its line ends normalised", () => {
  expect(read("<a>1\r\n2\r3&#13;&lt;&#x1F642;<![CDATA[&lt;]]></a>").text).toBe("1\n2\n3\r<🙂&lt;");
});

test("only XML 1.1 takes NEL for a line end", () => {
  expect(read("<a>\u0085</a>").text).toBe("\u0085");
  expect(read('<?xml version="1.1"?><a>\u0085&#1;</a>').text).toBe("\n\u0001");
});

test("attributes are normalised by their type, and get their defaults", () => {
  const doctype = '<!DOCTYPE a [<!ATTLIST a list NMTOKENS #IMPLIED kind CDATA "plain">]>';
  expect(read(`${doctype}<a list=" x\n y " free=" x\n&#10;y"/>`).attributes).toEqual({
    list: "x y",
    free: " x \ny",
    kind: "plain",
  });
});

test("an entity's markup becomes nodes, in the namespaces of the place where it is used", () => {
  const { tree } = read('<!DOCTYPE a [<!ENTITY e "<p:b>x</p:b>y">]><a xmlns:p="urn:p">w&e;z</a>');
  expect(tree.children(tree.root).map((node) => [tree.name(node).uri, tree.value(node)])).toEqual([
    ["", "w"],
    ["urn:p", "x"],
    ["", "yz"],
  ]);
});

test("reads modules and entities relative to the file that declares them, and the first declaration wins", () => {
  const files = {
    "dtd/main.dtd": '<!ENTITY % on "INCLUDE"><![%on;[<!ENTITY % more SYSTEM "more.ent">%more;]]><!ENTITY who "all">',
    "dtd/more.ent": '<!ENTITY part SYSTEM "part.xml">',
    "dtd/part.xml": '<?xml encoding="UTF-8"?>Hello, &who;',
  };
  expect(read('<!DOCTYPE a SYSTEM "dtd/main.dtd" [<!ENTITY who "you">]><a>&part;</a>', files).text).toBe("Hello, you");
});

test("entities that multiply are refused at the limit, once", () => {
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
  const { problems } = parse(`<!DOCTYPE a [<!ENTITY e0 "ha">${levels.join("")}]><a>&e12;&e12;</a>`);
  expect(problems.map(({ code }) => code)).toEqual(["entity-limit"]);
});

test.each([
  [
    "<a xmlns='urn:a' xmlns:p='urn:p' xmlns:q='urn:q'><b  t='p:x' /></a>",
    `<b xmlns="urn:a" xmlns:p="urn:p"  t='p:x' />`,
  ],
  ['<!DOCTYPE a [<!ENTITY e "&#38;lt;"><!ATTLIST b n CDATA "1">]><a><b>&e;</b></a>', '<b n="1">&lt;</b>'],
])("a node of %s is written so that it stands alone", (text, expected) => {
  const { tree } = read(text);
  expect(serializeNode(tree, tree.firstChild(tree.root))).toBe(expected);
});

test("columns count UTF-16 units, and follow edits", () => {
  const text = new TextBuffer(`${"é🙂".repeat(2000)}x\r\ny`);
  expect(text.lines.positionAt(12_000)).toEqual({ line: 0, character: 6000 });
  text.replace(6, 6, new TextEncoder().encode("\n"));
  expect(text.lines.positionAt(12_001)).toEqual({ line: 1, character: 5997 });
  expect(text.lines.offsetAt({ line: 2, character: 9 })).toBe(text.length);
});

test("an edit leaves alone the bytes that a text shares", () => {
  const bytes = roomForText(4);
  bytes.set(new TextEncoder().encode("<a/>"));
  const document = parse(bytes);
  expect(document.text.bytes.buffer).toBe(bytes.buffer);
  document.edit(1, 2, "b");
  expect([document.text.toString(), new TextDecoder().decode(bytes)]).toEqual(["<b/>", "<a/>"]);
});

test.each(["é", "表表表", "\ud83d"])("a long text with %j is held as a short one is", (odd) => {
  const record = `<b>${odd} x</b>`;
  const { content } = new TextBuffer(record.repeat(200_000));
  expect(Buffer.concat(Array(200_000).fill(new TextBuffer(record).content)).equals(content)).toBe(true);
});
