import { expect, test } from "vitest";
import * as xylem from "../../server/src/library/api";
import { AmbiguousTreeError, Document, InvalidOperation, tag, TagNode } from "../../server/src/library/api";
import { currentView } from "../../server/src/library/model/flat-view";
import { LIBRARY_LOOPS, libraryWorkload } from "../bench/library";

const TEXT = `<r xmlns="urn:d"><a n="1">x</a><a n="2"><p:b xmlns:p="urn:p"/></a><!--c--></r>`;
const paths = (nodes: Iterable<{ locationPath: string }>) => Array.from(nodes, (node) => node.locationPath);

test("finds nodes, attributes and values", () => {
  const document = Document.parse(TEXT);
  expect(paths(document.xpath("a[2]/p:b | //@n | comment()"))).toEqual([
    "/r/a[1]/@n",
    "/r/a[2]/@n",
    "/r/a[2]/p:b",
    "/r/comment()",
  ]);
  expect([...document.xpath("count(a), 1.5, string(a[1]), true(), xs:date('2020-01-02'), [1, (2, 3)]")]).toEqual([
    2,
    1.5,
    "x",
    true,
    "2020-01-02",
    [1, [2, 3]],
  ]);
  expect(document.xpath("map { 'k': 9007199254740993 }").first).toEqual(new Map([["k", 9007199254740993n]]));
  expect(document.xpath("/").first).toBe(document);
  expect(paths(document.cssSelect("r, a > q|b", { namespaces: { q: "urn:p" } }))).toEqual(["/r", "/r/a[2]/p:b"]);
  expect(document.root.cssSelect("r").size).toBe(0);
  expect(document.xpath("a[@n = $n or . = $text]", { variables: { n: 2, text: "' or ''='" } }).size).toBe(1);
});

test("results are a list that later changes leave alone", () => {
  const document = Document.parse(TEXT);
  const results = document.xpath("reverse(.//*)");
  document.root.appendChildren(document.root.firstChild!.detach());
  const [b, second, first] = results.asList();
  expect([results.size, results.first === b, results.last === first, results.at(3)]).toEqual([
    3,
    true,
    true,
    undefined,
  ]);
  expect([results.index(second), results.index(second, 2), results.count(b), results.includes(b)]).toEqual([
    1,
    -1,
    1,
    true,
  ]);
  expect(paths(results.inDocumentOrder())).toEqual(["/r/a[1]", "/r/a[1]/p:b", "/r/a[2]"]);
  expect(paths(results.filteredBy((node) => node.has("n")).asTuple)).toEqual(["/r/a[1]", "/r/a[2]"]);
});

test("queries see each change, and the prefixes that come with it", () => {
  const document = Document.parse("<r><a/></r>");
  for (let count = 1; count < 4; count++) {
    document.xpath("//a").last!.appendChildren(tag("a"));
    expect(document.xpath("count(//a)").first).toBe(count + 1);
  }
  document.xpath("a/a").first!.appendChildren(TagNode.parse(TEXT));
  expect(document.xpath("//r/a/p:b").size).toBe(1);
  const detached = document.root.firstChild!.detach() as TagNode;
  expect([document.xpath("//a").size, detached.xpath("//p:b").size, detached.xpath("..").size]).toEqual([0, 1, 0]);
});

test("custom functions", () => {
  const document = Document.parse(TEXT);
  xylem.registerXPathFunction("is-last", ({ position, size }) => position === size);
  const functions = {
    twice: (_: unknown, text: string) => text.repeat(2),
    "{urn:p}name": ({ node, namespaces }: xylem.EvaluationContext) => `${node.xpath("name()").first} ${namespaces.p}`,
  };
  for (const change of [() => {}, () => document.root.attributes.set("changed", "yes")]) {
    change();
    expect(paths(document.xpath("a[is-last()]"))).toEqual(["/r/a[2]"]);
    expect([...document.xpath("a[twice(@n) = '11'][twice(@none) = '']/p:name()", { functions })]).toEqual(["a urn:p"]);
  }
});

test("a fault has a type, a code and a place", () => {
  const document = Document.parse(TEXT);
  expect(() => document.xpath("a[")).toThrow(xylem.XPathParsingError);
  expect(() => document.xpath("a/q:b")).toThrow(expect.objectContaining({ code: "XPST0081", position: 2 }));
  expect(() => document.cssSelect("a >")).toThrow(xylem.XPathParsingError);
  expect(() => document.xpath("xs:integer(a[1])")).toThrow(xylem.XPathEvaluationError);
});

test("fetchOrCreateByXPath", () => {
  const document = Document.parse(`<r xmlns="urn:d"><h k="1"/><h k="2"><t/></h></r>`);
  const { root } = document;
  const made = root.fetchOrCreateByXPath("h[@k='1']/m[@a='b' and @c='d']");
  expect(root.fetchOrCreateByXPath("/r/h/m[@c='d'][@a='b']")).toBe(made);
  root.fetchOrCreateByXPath("x:y", { namespaces: { x: "urn:x" } });
  expect(() => root.fetchOrCreateByXPath("h")).toThrow(AmbiguousTreeError);
  expect(() => root.fetchOrCreateByXPath("h/new")).toThrow(AmbiguousTreeError);
  expect(() => root.fetchOrCreateByXPath("new/h[2]")).toThrow(xylem.XPathParsingError);
  expect(() => root.fetchOrCreateByXPath("h[2]/new")).toThrow(InvalidOperation);
  expect(() => root.fetchOrCreateByXPath("/other/new")).toThrow(InvalidOperation);
  expect(String(document)).toBe(
    `<r xmlns="urn:d"><h k="1"><m a="b" c="d"/></h><h k="2"><t/></h><x:y xmlns:x="urn:x"/></r>`,
  );
});

test("toObject hides nothing", () => {
  const document =
    Document.parse(`<r xmlns="urn:d" xmlns:o="urn:o" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="1">
    <n>1.50</n><n>007</n><n>1234567890123456</n><o:n>true</o:n><n xmlns="">x</n><__proto__/>
    <p o:u="kg">2</p><m>a<b/>c</m><gone xsi:nil="true"/><s xsi:type="xs:string">3</s></r>`);
  expect(Object.entries(document.toObject<object>())).toEqual([
    ["@id", "1"],
    ["n", [1.5, "007", "1234567890123456"]],
    ["{urn:o}n", true],
    ["{}n", "x"],
    ["__proto__", ""],
    ["p", { "@{urn:o}u": "kg", "#text": 2 }],
    ["m", { b: "", "#text": "ac" }],
    ["gone", null],
    ["s", "3"],
  ]);
  expect(TagNode.parse("<r><a>1</a><b>2</b></r>").toObject({ arrays: ["a"], types: false })).toEqual({
    a: ["1"],
    b: "2",
  });
});

test.each(Object.keys(LIBRARY_LOOPS))("the benchmark's loop works: %s", (loop) => {
  expect(() => libraryWorkload(300, loop)).not.toThrow();
});

test("a local query does not make the whole changed tree flat", () => {
  const document = Document.parse(`<r>${"<item><a/></item> ".repeat(2000)}<title/></r>`);
  const item = document.xpath("item[1000]").first!;
  item.attributes.set("changed", "yes");
  const local = [".//a", "../title", "../item[last()]", "following-sibling::item[a][1]", "(//item)[1]", "string()"];
  expect(local.map((expression) => item.xpath(expression).size)).toEqual(local.map(() => 1));
  expect(currentView(document.cell)).toBeUndefined();
  item.xpath("//a");
  expect(currentView(document.cell)).toBeDefined();
});
