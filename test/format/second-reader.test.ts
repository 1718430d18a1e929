import { afterEach, expect, test, vi } from "vitest";
import { DataChangedError, formatBytes, formatEdits } from "../../server/src/format/format";
import { Rewriter } from "../../server/src/format/rewriter";
import { findDataChange } from "../../server/src/format/second-reader";
import { parse } from "../../server/src/syntax/document";
import { encodeUtf8 } from "../../server/src/syntax/text/utf8";
import { check } from "./check";

const change = (before: string, after: string) => findDataChange(encodeUtf8(before), encodeUtf8(after));
const LONG = "é &amp; ]".repeat(20_000);

afterEach(() => vi.restoreAllMocks());

test.each([
  ["<é>a b</é>", "<é>a  b</é>", "the text in <é>"],
  ["<a> </a>", "<a/>", "the white space in <a>"],
  ["<a>&#65;</a>", "<a>A</a>", "the text in <a>"],
  ["<a>&amp;</a>", "<a>Ð0026amp;</a>", "the text in <a>"],
  ["<Ð𐀀>1</Ð𐀀>", "<Ð𐀀>2</Ð𐀀>", "the text in <Ð𐀀>"],
  ["<a>x\r\n</a>", "<a>x\n</a>", "the text in <a>"],
  ["<p><b/> <i/>x</p>", "<p><b/><i/>x</p>", "the white space in <p>"],
  ["<p><b><i/></b>x</p>", "<p><b> <i/></b>x</p>", "the white space in <p>"],
  ["<a><![CDATA[x]]><b/></a>", "<a>\n<![CDATA[x]]><b/></a>", "the white space in <a>"],
  ["<a><![CDATA[x]]></a>", "<a><![CDATA[ x]]></a>", "the CDATA in <a>"],
  ['<a xml:space="preserve"><b><c/></b></a>', '<a xml:space="preserve"><b> <c/></b></a>', "the white space in <b>"],
  ['<a __proto__="1 2"/>', '<a __proto__="1\n2"/>', "the attribute __proto__ in <a>"],
  ['<a b="1" c="2"/>', '<a b="1"c="2"/>', "the attribute c in <a>"],
  ["<a><!-- c --></a>", "<a><!--c--></a>", "the comment in <a>"],
  ["<?p a b?><a/>", "<?p a  b?><a/>", "the instruction p at the top level"],
  ["<!DOCTYPE a [ ]><a/>", "<!DOCTYPE a []><a/>", "the DOCTYPE at the top level"],
  ["<a><b/></a>", "<a></a>", "the markup in <a>"],
  ["<a><b/></a>", "<a><b/>", "the markup in <a>"],
  ["<a𐀀/>", "<a𐀁/>", "the markup at the top level"],
])("catches %j becoming %j", (before, after, expected) => expect(change(before, after)).toBe(expected));

test("catches a change at the start of a long value", () => {
  expect(change(`<a b="1${LONG}"/>`, `<a b="2${LONG}"/>`)).toBe("the attribute b in <a>");
  expect(change(`<a><!--1${LONG}--></a>`, `<a><!--2${LONG}--></a>`)).toBe("the comment in <a>");
});

test("cancels the work of a faulty formatter, unless told to be fast", () => {
  const { replace } = Rewriter.prototype;
  vi.spyOn(Rewriter.prototype, "replace").mockImplementation(function (this: Rewriter, start, end, text) {
    replace.call(this, start, end, text.replace("  ", "!"));
  });
  const document = parse("<r><a/></r>");
  expect(() => formatEdits(document)).toThrow(DataChangedError);
  expect(() => formatBytes(document)).toThrow("would have changed the text in <r>");
  expect(formatEdits(document, { fast: true })[0].text).toBe("\n!");
});

test.each([
  ["entities", `<!DOCTYPE r [<!ENTITY é "<b>]></b>"><!ENTITY constructor "c">]>\n`, `<a b="&constructor;">&é;</a>`],
  ["a subset", `<!DOCTYPE r [<!-- it's ]> --><?p "?><!ENTITY % p "<!ELEMENT r ANY>">%p;]>\n`, "<a/>"],
  ["a long subset", `<!DOCTYPE r [<!ENTITY e "${LONG}"><!--${LONG}-->]>\n`, "<a/>"],
  ["long values", "", `<a b="${LONG}">${LONG}<![CDATA[${LONG}]]><!--${LONG}--><?p ${LONG}?></a>`],
  ["names", "", '<𐀀é·‿ 𐀁="1" hasOwnProperty=""><!----><?p ??></𐀀é·‿>'],
  ["XML 1.1 references", '<?xml version="1.1"?>\n', "<a>&#1;\u0085</a>"],
])("raises no false alarm over %s", (_, prolog, element) => {
  check(`${prolog}<r>${element}<script/></r>`, `${prolog}<r>\n  ${element}\n  <script/>\n</r>`);
});

test("raises no false alarm over the line ends of XML 1.1", () => {
  check(
    '<?xml version="1.1"?>\u0085<a\u0085b\u2028=\u0085"1"\u2028></a\u0085>',
    '<?xml version="1.1"?>\n<a b="1"></a>',
  );
});
