import { describe, expect, test } from "vitest";
import { parse } from "../../../server/src/syntax/document";
import { fixesOf, results } from "./check";

/** The first fix is as given, and every fix leaves the document well-formed. */
function check(text: string, first: string) {
  expect(results(text)[0]).toBe(first);
  expect(fixesOf(text).filter((fix) => !parse(fix.text).isWellFormed)).toEqual([]);
}

describe("tags", () => {
  test.each([
    ["<a>\n  <b>x\n  <c/>\n</a>", "✓ <a>\n  <b>x</b>\n  <c/>\n</a>"],
    ["<a>\r\n  <b>\r\n    <c/>\r\n  <d/>\r\n</a>", "✓ <a>\r\n  <b>\r\n    <c/>\r\n  </b>\r\n  <d/>\r\n</a>"],
    ["<a>\n  <br>\n  <c/>\n</a>", "✓ <a>\n  <br/>\n  <c/>\n</a>"],
    ["<a>\n <b>\n  <b>\n   <c/>\n </b>\n</a>", "✓ <a>\n <b>\n  <b>\n   <c/>\n  </b>\n </b>\n</a>"],
    ["<a><b>x</a>", "✓ <a><b>x</b></a>"],
    ["<p>one <b>two three</p>", "<p>one <b>two three</b></p>"],
    ["<a>\n  <b>\n    <c>x", "<a>\n  <b>\n    <c>x</c>\n  </b>\n</a>"],
    ["<a><b>x</c></a>", "<a><b>x</b></a>"],
    ["<a><name/><name>x</nmae></a>", "✓ <a><name/><name>x</name></a>"],
    ["<a><name/><Name>x</name></a>", "✓ <a><name/><name>x</name></a>"],
    ["<a><line2/><line1>x</line2></a>", "<a><line2/><line1>x</line1></a>"],
    ["<a><b>x<b></a>", "✓ <a><b>x</b></a>"],
    ["<p>a<br>b<br></p>", "<p>a<br>b</br></p>"],
    ["<p><b><i>x</b></i></p>", "✓ <p><b><i>x</i></b></p>"],
    ["<p><b><i>x</b>y</i></p>", "<p><b><i>x</i></b>y</p>"],
    ["<a>\n  <b>x</b>\n  </b>\n</a>", "✓ <a>\n  <b>x</b>\n</a>"],
    ["<a>x</b></a>", "<a>x</a>"],
    ["<a><b/>x</b></a>", "<a><b>x</b></a>"],
    ['<a><b c="1"x</b></a>', '✓ <a><b c="1">x</b></a>'],
    ["<a><b>x</b</a>", "✓ <a><b>x</b></a>"],
    ["<a><b>x</></a>", "✓ <a><b>x</b></a>"],
    ["<a><b/ <c/></a>", "✓ <a><b/> <c/></a>"],
    ["<a>< b>x</b></a>", "✓ <a><b>x</b></a>"],
    ["<a><b / ></a>", "✓ <a><b /></a>"],
    ['<a>x</a b="1">', "<a>x</a>"],
    ["<a><1st>x</1st></a>", "<a><_1st>x</_1st></a>"],
  ])("%j", check);

  test("offers a slash for an end tag that text follows", () => {
    expect(results("<p><b>x<b>y</p>")).toEqual(["<p><b>x</b><b>y</p>", "<p><b/>x<b>y</p>", "<p><b>x</b>y</p>"]);
    expect(results("<p>w <b>x<b> y</p>")).toEqual(["<p>w <b>x</b> y</p>", "<p>w <b/>x<b/> y</p>"]);
  });

  test("offers the start tag that a stray end tag lacks", () => {
    expect(results("<a>\n    <c/>\n  </b>\n</a>")).toContain("<a>\n  <b>\n    <c/>\n  </b>\n</a>");
  });
});

describe("attributes", () => {
  test.each([
    ["<a b=1/>", '✓ <a b="1"/>'],
    ["<a b=x?p=1&q=2 c='3'/>", `✓ <a b="x?p=1&amp;q=2" c='3'/>`],
    ["<a b=two words/>", '<a b="two words"/>'],
    ['<a b=two words"/>', '✓ <a b="two words"/>'],
    ["<a b=“it’s é”/>", '✓ <a b="it’s é"/>'],
    ['<a b="1”/>', '✓ <a b="1"/>'],
    ['<a b="1 c="2"/>', '✓ <a b="1" c="2"/>'],
    ['<a b="one\n  two>x</a>', '<a b="one\n  two">x</a>'],
    ['<a b="1>x</a>', '✓ <a b="1">x</a>'],
    ['<a b="1 > 0>x</a>', '<a b="1" > 0>x</a>'],
    ['<a b="x < y & y < z"/>', '✓ <a b="x &lt; y &amp; y &lt; z"/>'],
    ['<a b="say "hi" now"/>', '<a b="say &quot;hi&quot; now"/>'],
    ['<a b "1"/>', '✓ <a b="1"/>'],
    ["<a checked/>", '<a checked=""/>'],
    ['<a 12 b="1"/>', '<a  b="1"/>'],
    ['<a b="1"c="2"/>', '✓ <a b="1" c="2"/>'],
    ['<a b="1", c="2"/>', '✓ <a b="1" c="2"/>'],
    [`<a b="1" b='1'/>`, '✓ <a b="1"/>'],
  ])("%j", check);

  test("lets the user choose between two values", () => {
    expect(results('<a b="1" b="2"/>')).toEqual(['<a b="1"/>', '<a b="2"/>']);
  });
});

describe("characters", () => {
  test.each([
    ["<a>é & b</a>", "✓ <a>é &amp; b</a>"],
    ['<a b="?x=1&copy=2"/>', '✓ <a b="?x=1&amp;copy=2"/>'],
    ["<a>&copy 2025</a>", "<a>&amp;copy 2025</a>"],
    ["<a>&amp b</a>", "✓ <a>&amp; b</a>"],
    ["<a>1 < 2</a>", "✓ <a>1 &lt; 2</a>"],
    ["<a>a[b[0]]>1</a>", "✓ <a>a[b[0]]&gt;1</a>"],
    ["<a>&nbsp;</a>", "✓ <a>&#160;</a>"],
    ["<a>&LT;</a>", "✓ <a>&lt;</a>"],
    ["<a>&constructor;</a>", "<a>&amp;constructor;</a>"],
    ['<!DOCTYPE a [<!ENTITY name "x">]><a>&nmae;</a>', '<!DOCTYPE a [<!ENTITY name "x">]><a>&name;</a>'],
    ["<a>&#XE9;</a>", "✓ <a>&#xE9;</a>"],
    ["<a>x\x01</a>", "<a>x</a>"],
    ['<?xml version="1.1"?><a>\x01</a>', '✓ <?xml version="1.1"?><a>&#1;</a>'],
    ["<a><!-- a --- b --></a>", "✓ <a><!-- a - - - b --></a>"],
    ["<a><!-- b -></a>", "✓ <a><!-- b --></a>"],
    ["<a><!-- b\n<c/></a>", "<a><!-- b -->\n<c/></a>"],
    ["<a><![CDATA[b</a>", "<a><![CDATA[b]]></a>"],
    ["<a><![cdata[b]]></a>", "✓ <a><![CDATA[b]]></a>"],
    ["<a><?b c></a>", "✓ <a><?b c?></a>"],
  ])("%j", check);

  test("does not take a declaration for a tag", () => {
    expect(results('<!DOCTYPE a SYSTEM "a.dtd><a/>')).toEqual([]);
  });

  test("leaves a reference alone whose entity is at fault", () => {
    expect(results('<!DOCTYPE a [<!ENTITY e "&nbsp;">]><a>&e;</a>')).toEqual([]);
  });
});

describe("prefixes", () => {
  test.each([
    ['<a><b xlink:href="x"/></a>', '✓ <a xmlns:xlink="http://www.w3.org/1999/xlink"><b xlink:href="x"/></a>'],
    ['<a><p:b xmlns:p="u"/><p:b/></a>', '✓ <a xmlns:p="u"><p:b xmlns:p="u"/><p:b/></a>'],
    ["<soap:a/>", '<soap:a xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"/>'],
    ['<a xmlns:shop="u"><shpo:b></shpo:b><shpo:c/></a>', '<a xmlns:shop="u"><shop:b></shop:b><shop:c/></a>'],
    ["<__proto__:a/>", '<__proto__:a xmlns:__proto__="urn:example:__proto__"/>'],
  ])("%j", check);
});

describe("outside the root", () => {
  test.each([
    ['\n <?xml version="1.0"?><a/>', '✓ <?xml version="1.0"?><a/>'],
    ['<!--c-->\r\n<?xml version="1.0"?>\r\n<a/>', '✓ <?xml version="1.0"?>\r\n<!--c-->\r\n<a/>'],
    [' <?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'],
    ['<?xml encoding="UTF-8" version=“1.0”><a/>', '✓ <?xml version="1.0" encoding="UTF-8"?><a/>'],
    ['<?XML version="1.0"?><a/>', '✓ <?xml version="1.0"?><a/>'],
    ['<?xml version="1.0" author="me"?><a/>', '<?xml version="1.0"?><a/>'],
    ["<a/>\n<!DOCTYPE a>\n", "<!DOCTYPE a>\n<a/>\n"],
    ["<a/>\nx\n", "<a/>\n"],
    ["<a/>\n<a/>", "<root>\n<a/>\n<a/>\n</root>"],
  ])("%j", check);
});
