import { describe, expect, test } from "vitest";
import { OPERATION_NAMES } from "../../server/src/edit/operations/table";
import { parse } from "../../server/src/syntax/document";
import { Query } from "../../server/src/xpath/query/query";
import { edited } from "./check";

type Case = [title: string, command: string[], before: string, after: string];

const LIST = "<r>\n  <a/>\n  <b>x</b>\n</r>";
const LATIN = '<?xml version="1.0" encoding="ISO-8859-1"?>';
const DTD = '<!DOCTYPE r [<!ATTLIST a d CDATA "1"><!ENTITY e "<b>x  y</b>"><!ENTITY t "t">]>';

// prettier-ignore
const CASES: Case[] = [
  ["both tags, nested", ["rename", "//a", "b"], "<r><a  x='1' ><a/></a ></r>", "<r><b  x='1' ><b/></b ></r>"],
  ["stays in its namespace", ["rename", "//p:a", "b"], '<r xmlns:p="u"><p:a/></r>', '<r xmlns:p="u"><p:b/></r>'],
  ["declares a prefix", ["rename", "//a", "n:b"], "<r><a><c/></a></r>", '<r><n:b xmlns:n="urn:n"><c/></n:b></r>'],
  ["rebinds no prefix", ["rename", "//a", "n:b"], '<r xmlns:n="u"><a/></r>', '<r xmlns:n="u"><n1:b xmlns:n1="urn:n"/></r>'],
  ["children keep the default", ["rename", "//a", "{}b"], '<r xmlns="u"><a><c/><a/></a></r>', '<r xmlns="u"><b xmlns=""><c xmlns="u"/><b/></b></r>'],
  ["keeps the DTD's namespace", ["rename", "/*", "s"], '<!DOCTYPE r [<!ATTLIST r xmlns CDATA "u">]><r/>', '<!DOCTYPE r [<!ATTLIST r xmlns CDATA "u">]><s xmlns="u"/>'],
  ["attributes swap", ["rename", "//@*", ".", "--computed"], '<r a="b" b="a"/>', '<r b="b" a="a"/>'],
  ["an instruction", ["rename", "//processing-instruction()", "q"], "<r><?p x?></r>", "<r><?q x?></r>"],
  ["in text", ["wrap", "//b", "i"], "<p>a <b>b</b><b/> c</p>", "<p>a <i><b>b</b></i><i><b/></i> c</p>"],
  ["lines move in, text does not", ["wrap", "//a", "w"], "<r>\n\t<a>\n\t\t<a>x\n\t\ty</a>\n\t\t<c/>\n\t</a>\n</r>", "<r>\n\t<w>\n\t\t<a>\n\t\t\t<w>\n\t\t\t\t<a>x\n\t\ty</a>\n\t\t\t</w>\n\t\t\t<c/>\n\t\t</a>\n\t</w>\n</r>"],
  ["in markup with a namespace", ["wrap", "//a", '<w xmlns="u" k="1"/>', "--xml"], "<r><a/></r>", '<r><w xmlns="u" k="1"><a xmlns=""/></w></r>'],
  ["adds no space where it counts", ["wrap", "//b", "pre"], LIST, "<r>\n  <a/>\n  <pre><b>x</b></pre>\n</r>"],
  ["the root", ["wrap", "/*", "w"], "<r/>\n", "<w><r/></w>\n"],
  ["keeps the text", ["unwrap", "//b"], "<p>a<b>b<b>c</b></b>d</p>", "<p>abcd</p>"],
  ["keeps attributes", ["clear", "//a | //b"], '<r><a k="1"><b>x</b></a><b/></r>', '<r><a k="1"></a><b/></r>'],
  ["other nodes", ["clear", "//@k | //comment() | //text()"], '<r k="1"><!--c-->t</r>', '<r k=""><!----></r>'],
  ["a value stays text", ["set-text", "//a", "<&]]>\r"], "<r><a /></r>", "<r><a>&lt;&amp;]]&gt;&#13;</a></r>"],
  ["the same value stays as written", ["set-text", "/r", "<"], "<r><![CDATA[<]]></r>", "<r><![CDATA[<]]></r>"],
  ["an element and its attribute", ["set-text", "//a | //@k", "'"], "<r><a k='1'><a k='2'/></a></r>", "<r><a k='&apos;'>'</a></r>"],
  ["computed", ["set-text", "//b", "position(), upper-case(.)", "--computed"], LIST, "<r>\n  <a/>\n  <b>1 X</b>\n</r>"],
  ["beyond the encoding", ["set-text", "/r", "é€😀"], `${LATIN}<r/>`, `${LATIN}<r>é&#8364;&#128512;</r>`],
  ["a default", ["set-text", "//@d", "2"], `${DTD}<r><a/></r>`, `${DTD}<r><a d="2"/></r>`],
  ["an instruction", ["set-text", "//processing-instruction()", "x"], "<r><?p?></r>", "<r><?p x?></r>"],
  ["in the tag's manner", ["set-attribute", "//*", "k", '"\n'], "<r\n  a='1'><b k=\"\"/></r>", "<r\n  a='1'\n  k='\"&#10;'><b k=\"&quot;&#10;\"/></r>"],
  ["by namespace", ["set-attribute", "//*", "n:k", "2"], '<r><a xmlns:p="urn:n" p:k="1"/></r>', '<r xmlns:n="urn:n" n:k="2"><a xmlns:p="urn:n" p:k="2"/></r>'],
  ["a computed value", ["set-attribute", "/r/*", "k", "name()", "--computed"], "<r><a/></r>", '<r><a k="a"/></r>'],
  ["on a line of its own", ["append", "/r | //a", "<c/><!--d-->", "--xml"], LIST, "<r>\n  <a>\n    <c/>\n    <!--d-->\n  </a>\n  <b>x</b>\n  <c/>\n  <!--d-->\n</r>"],
  ["among text", ["append", "//b", "<c/>", "--xml"], LIST, "<r>\n  <a/>\n  <b>x<c/></b>\n</r>"],
  ["under xml:space", ["append", "/r", "<c/>", "--xml"], '<r xml:space="preserve">\n <a/>\n</r>', '<r xml:space="preserve">\n <a/>\n<c/></r>'],
  ["a copy keeps its namespace", ["append", "//a", "../b", "--xml", "--computed"], `${DTD}<r><a xmlns="u"/><b>&t;</b></r>`, `${DTD}<r><a xmlns="u"><b xmlns="">&t;</b></a><b>&t;</b></r>`],
  ["markup beyond the encoding", ["append", "/r", '<é k="€">€<![CDATA[<€]]></é>', "--xml"], `${LATIN}<r>t</r>`, `${LATIN}<r>t<é k="&#8364;">&#8364;<![CDATA[<]]>&#8364;<![CDATA[]]></é></r>`],
  ["with its prefix", ["prepend", "/r", "<n:c/>", "--xml"], LIST, '<r>\n  <n:c xmlns:n="urn:n"/>\n  <a/>\n  <b>x</b>\n</r>'],
  ["no ]]> forms", ["prepend", "/r", "]]"], "<r>></r>", "<r>]]&gt;</r>"],
  ["with the file's line ends", ["insert-before", "//a", "<c>\n  <d/>\n</c>", "--xml"], "<r>\r\n  <a/>\r\n</r>", "<r>\r\n  <c>\r\n    <d/>\r\n  </c>\r\n  <a/>\r\n</r>"],
  ["a comment before the root", ["insert-before", "/*", "<!--c-->", "--xml"], "<r>\n</r>", "<!--c-->\n<r>\n</r>"],
  ["a remark stays with its line", ["insert-after", "//a", "<c/>", "--xml"], "<r>\n  <a/> <!--a-->\n</r>", "<r>\n  <a/> <!--a-->\n  <c/>\n</r>"],
  ["before the text that follows", ["insert-after", "//a", "x"], "<r><a/>t</r>", "<r><a/>xt</r>"],
  ["the outer match wins", ["replace", "//a", "<c/>", "--xml"], "<r><a><a/></a>t</r>", "<r><c/>t</r>"],
  ["with nothing", ["replace", "//a", ""], LIST, "<r>\n  <b>x</b>\n</r>"],
  ["with a child", ["replace", "/r", "b", "--xml", "--computed"], LIST, "<b>x</b>"],
  ["a branch", ["ensure", "/r/c[@k='1']/d/@e"], '<r xmlns="u">\n  <c/>\n</r>', '<r xmlns="u">\n  <c/>\n  <c k="1">\n    <d e=""/>\n  </c>\n</r>'],
  ["below each match", ["ensure", "//a/n:b"], '<r><a/><a><b xmlns="urn:n"/></a></r>', '<r><a><n:b xmlns:n="urn:n"/></a><a><b xmlns="urn:n"/></a></r>'],
  ["an attribute", ["ensure", "/r/a/@k"], '<r><a/><a k="1"/></r>', '<r><a k=""/><a k="1"/></r>'],
  ["no second root", ["ensure", "/s/a"], "<r/>", "<r/>"],
  ["numbers as numbers, in their places", ["sort", "//a", "."], "<r><a>10</a>t<b/><a>9</a><a/></r>", "<r><a/>t<b/><a>9</a><a>10</a></r>"],
  ["stable, descending", ["sort", "//a", "@k", "--descending"], '<r><a k="a">1</a><a k="b"/><a k="a">2</a></r>', '<r><a k="b"/><a k="a">1</a><a k="a">2</a></r>'],
  ["nested", ["sort", "//*", "name()"], "<r><b><d/><c/></b><a><f/><e/></a></r>", "<r><a><e/><f/></a><b><c/><d/></b></r>"],
  ["comments go along", ["sort", "/r/*", "name()"], "<r>\n  <!--all-->\n\n  <!--b-->\n  <b/>\n  <a/> <!--a-->\n</r>", "<r>\n  <!--all-->\n\n  <a/> <!--a-->\n  <!--b-->\n  <b/>\n</r>"],
  ["attributes", ["sort", "//@*", "name()"], "<r b='1'\n a=\"2\"/>", "<r a=\"2\"\n b='1'/>"],
  ["unused and repeated", ["clean-namespaces", "/"], '<r xmlns:p="u" xmlns:q="v"><p:a xmlns:p="u" xmlns=""/></r>', '<r xmlns:p="u"><p:a/></r>'],
  ["uses in values", ["clean-namespaces", "/*"], '<s:r xmlns:s="s" xmlns="d" xmlns:p="u" t="a" x="1-p:f()"/>', '<s:r xmlns:s="s" xmlns="d" xmlns:p="u" t="a" x="1-p:f()"/>'],
  ["a repeat behind an unused one", ["clean-namespaces", "//*"], '<p:r xmlns:p="u"><a xmlns:p="v"><p:b xmlns:p="u"/></a></p:r>', '<p:r xmlns:p="u"><a><p:b/></a></p:r>'],
  ["words stay apart", ["collapse-whitespace", "//p"], "<r> <p>\r\n é  <b> b </b>\n<i> </i> c&#10; <![CDATA[ &#32; ]]></p></r>", "<r> <p>é <b>b</b> <i> </i> c <![CDATA[&#32;]]></p></r>"],
  ["what is preserved stays", ["collapse-whitespace", "/"], '<r> <a xml:space="preserve"> a </a><pre> b </pre> </r>', '<r><a xml:space="preserve"> a </a><pre> b </pre></r>'],
];

describe.each(OPERATION_NAMES)("%s", (operation) => {
  test.each(CASES.filter(([, [name]]) => name === operation))("%s", (_, command, before, after) => {
    expect(edited(before, command)).toBe(after);
  });
});

// prettier-ignore
test.each<[string[], string, string]>([
  [["rename", "//a", "1a"], LIST, "not an XML name"],
  [["rename", "//a", "x:a"], LIST, 'prefix "x" is not bound'],
  [["rename", "//@a", "b"], '<r a="" b=""/>', "two attributes named b"],
  [["rename", "//text()", "b"], LIST, "The text cannot be renamed"],
  [["rename", "/r", "Ω"], `${LATIN}<r/>`, "ISO-8859-1 cannot hold U+03A9"],
  [["rename", "//b", "c"], `${DTD}<r>&e;</r>`, "comes from an entity"],
  [["rename", "//@d", "c"], `${DTD}<r><a/></r>`, "default from the DTD"],
  [["collapse-whitespace", "/"], `${DTD}<r>&e;</r>`, "comes from an entity"],
  [["set-text", "//a", "\x01"], LIST, "U+0001"],
  [["set-text", "//a", "\ud800"], LIST, "U+D800"],
  [["set-text", "//comment()", "a--b"], "<r><!----></r>", 'cannot hold "--"'],
  [["set-text", "//@a", "<b/>", "--xml"], '<r a=""/>', "Only an element can hold markup"],
  [["set-attribute", "/r", "xmlns", "u"], LIST, "declares a namespace"],
  [["append", "/r", "<a>", "--xml"], LIST, "not well-formed"],
  [["append", "/r", "<x:a/>", "--xml"], LIST, 'prefix "x" is not bound'],
  [["append", "/r", "<!DOCTYPE a>", "--xml"], LIST, "not well-formed"],
  [["insert-after", "/r", "<a/>", "--xml"], LIST, "outside the root"],
  [["replace", "/r", "text"], LIST, "one element"],
  [["wrap", "//a", "<a/><b/>", "--xml"], LIST, "A wrapper is one element"],
  [["wrap", "/comment()", "w"], "<!----><r/>", "second root"],
  [["unwrap", "//text()"], LIST, "cannot be unwrapped"],
])("%j is refused", (command, source, words) => expect(() => edited(source, command)).toThrow(words));

test.each([
  ["//c", "rename", "//a", "c"],
  ["//w/a", "wrap", "//a", "w"],
  ["//text()[ends-with(., 't')]", "append", "//a", "t"],
  ["//a[following-sibling::b]", "sort", "//*", "name()"],
  ["//a/c", "ensure", "//a/c"],
  ["//text()[. = ' '][following-sibling::*[1][self::a]]", "collapse-whitespace", "/"],
])("%s after %s, at any depth", (counted, ...command) => {
  const source = `<r>${'\n<b/>\n<a xmlns="">'.repeat(10_000)}${"\n</a>".repeat(10_000)}</r>`;
  expect(new Query(`count(${counted})`).run(parse(edited(source, command)).tree).item(0).value).toBe("10000");
});
