import { describe, expect, test } from "vitest";
import * as xylem from "../../server/src/library/api";
import {
  Document,
  InvalidOperation,
  isTagNode,
  newTagNode,
  tag,
  TagNode,
  TextNode,
} from "../../server/src/library/api";

const { alteredDefaultFilters, anyOf, first, getTraverser, isCommentNode, isTextNode, last, not } = xylem;

const rootOf = (text: string) => Document.parse(text).root;
const names = (nodes: Iterable<xylem.NodeBase>) =>
  Array.from(nodes, (node) => (node instanceof TagNode ? node.localName : String(node))).join(" ");

function check(before: string, change: (root: TagNode, document: Document) => unknown, after: string) {
  const document = Document.parse(before);
  change(document.root, document);
  expect(String(document)).toBe(after);
}

function refuses(text: string, change: (root: TagNode) => unknown, message: RegExp) {
  const document = Document.parse(text);
  expect(() => change(document.root)).toThrow(InvalidOperation);
  expect(() => change(document.root)).toThrow(message);
  expect(String(document)).toBe(text);
}

describe("navigation", () => {
  const document = Document.parse("<r><a>1<b/></a><!--x--><c><d/>2</c><?p q?><e/></r>");
  const { root } = document;
  const [a, b, c, d, e] = document.xpath("*/descendant-or-self::*");

  test("properties", () => {
    expect([root.depth, d.depth, root.index, c.index, root.length]).toEqual([0, 2, undefined, 1, 3]);
    expect(names([root.firstChild!, root.lastChild!, a.lastDescendant!, d.parent!, root.at(-2)!])).toBe("a e b c c");
    expect([root.parent, b.firstChild, a.firstChild!.lastDescendant, root.at(3)]).toEqual(Array(4).fill(undefined));
    expect([root.fullText, a.firstChild!.fullText, c.lastChild!.locationPath]).toEqual(["12", "1", "/r/c/text()"]);
    expect([d.document === document, document.has(d), document.has(d.clone()), root.has(a), root.has(b)]).toEqual([
      true,
      true,
      false,
      true,
      false,
    ]);
  });

  test("each direction", () => {
    expect(names(d.iterateAncestors())).toBe("c r");
    expect(names(d.iterateAncestors((node) => node.localName === "r"))).toBe("r");
    expect(names(root.iterateChildren())).toBe("a c e");
    expect(names(root.iterateDescendants())).toBe("a 1 b c d 2 e");
    expect(names(c.iterateFollowing())).toBe("d 2 e");
    expect(names(d.iteratePreceding())).toBe("c b 1 a r");
    expect(names(a.iterateFollowingSiblings())).toBe("c e");
    expect(names(e.iteratePrecedingSiblings())).toBe("c a");
    const fetched = [
      b.fetchFollowing(isTextNode),
      c.fetchPreceding(),
      a.fetchFollowingSibling(),
      e.fetchPrecedingSibling(),
    ];
    expect(names(fetched as xylem.NodeBase[])).toBe("2 b c c");
    expect(e.fetchFollowing()).toBeUndefined();
  });

  test("filters and default filters", () => {
    expect(names(root.iterateDescendants(not(isTagNode)))).toBe("1 2");
    expect(names(root.iterateDescendants(anyOf(isTextNode, (node) => node === e)))).toBe("1 2 e");
    expect(alteredDefaultFilters([], () => [c.index, root.length])).toEqual([2, 5]);
    expect(names(alteredDefaultFilters([isCommentNode], () => root.iterateChildren()))).toBe("<!--x-->");
    expect(
      alteredDefaultFilters([(node) => node !== a], () => [e.index, root.length, root.at(0) === c], { extend: true }),
    ).toEqual([1, 2, true]);
    expect(alteredDefaultFilters([xylem.isProcessingInstructionNode], () => String(root.firstChild))).toBe("<?p q?>");
    expect(() => alteredDefaultFilters([], () => root.detach())).toThrow();
    expect(root.length).toBe(3);
  });

  test.each([
    [true, true, true, "r a b c d e"],
    [false, true, true, "r e c d a b"],
    [true, true, false, "b a d c e r"],
    [false, true, false, "e d c b a r"],
    [true, false, true, "r a c e b d"],
    [false, false, true, "r e c a d b"],
    [true, false, false, "b d a c e r"],
    [false, false, false, "d b e c a r"],
  ])("traverser from left %s, depth first %s, from top %s", (fromLeft, depthFirst, fromTop, order) => {
    expect(names(getTraverser({ fromLeft, depthFirst, fromTop })(root, isTagNode))).toBe(order);
  });

  test("first and last", () => {
    const children = root.iterateChildren();
    expect(names([first(children)!, first(children)!, last(root.iterateChildren())!])).toBe("a c e");
    expect([first([]), last([])]).toEqual([undefined, undefined]);
  });

  test.each([
    ["detached", (node: TagNode) => node.detach(), "a d"],
    ["unwrapped", (node: TagNode) => node.detach({ retainChildNodes: true }), "a b c d"],
    ["replaced", (node: TagNode) => node.replaceWith(tag("new")), "a d"],
    [
      "robbed of its parent",
      (node: TagNode) => node.localName === "b" && node.parent!.detach({ retainChildNodes: true }),
      "a b c d",
    ],
  ])("an iteration goes on when the current node is %s", (_, change, expected) => {
    const seen = [];
    for (const node of rootOf("<r><a><b/><c/></a><d/></r>").iterateDescendants(isTagNode)) {
      seen.push(node);
      change(node);
    }
    expect(names(seen)).toBe(expected);
  });

  test("indexes stay right in a long row that grows and shrinks", () => {
    const wide = rootOf(`<r>${"<a/>".repeat(40)}</r>`);
    const expected = wide.children;
    for (let step = 0; step < 9000; step++) {
      const index = (step * 7919) % expected.length;
      if (step < 6000) expected.splice(index, 0, ...wide.insertChildren(index, step % 2 ? tag("b") : "t"));
      else expected.splice(index % 50, 1)[0].detach();
    }
    expect(expected.filter((node, index) => node.index !== index || wide.at(index) !== node)).toEqual([]);
  });

  test("no depth is too great", () => {
    const depth = 30_000;
    const deep = Document.parse(`${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`, { limits: { depth: 0 } });
    (deep.root.lastDescendant as TextNode).content = "y";
    expect(String(deep.clone())).toBe(`${"<a>".repeat(depth)}y${"</a>".repeat(depth)}`);
    expect([deep.root.fullText, deep.xpath("//a").last!.depth]).toEqual(["y", depth - 1]);
    expect(deep.toObject()).toHaveProperty("a");
  });
});

describe("changes", () => {
  test("text around a detached node stays", () => {
    check("<p>a <b>x</b> c</p>", (p) => p.at(1)!.detach(), "<p>a  c</p>");
    check("<p>a <b>x<!--k--></b> c</p>", (p) => p.at(1)!.detach({ retainChildNodes: true }), "<p>a x<!--k--> c</p>");
  });

  test("nodes are added in the order given, and strings are text", () => {
    check("<r><a/></r>", (r) => r.at(0)!.addPrecedingSiblings("1", tag("b")), "<r>1<b/><a/></r>");
    check("<r><a/></r>", (r) => r.at(0)!.addFollowingSiblings("<b/>", "&"), "<r><a/>&lt;b/&gt;&amp;</r>");
    check(
      "<r n='1' />",
      (r) => r.appendChildren(tag("a", { n: 2 }, ["x", tag("b")], "y")),
      `<r n='1'><a n="2">x<b/>y</a></r>`,
    );
    check("<r><!--c--><a/></r>", (r) => r.prependChildren("x"), "<r>x<!--c--><a/></r>");
    check("<r><a/><b/></r>", (r) => r.insertChildren(1, r.at(1)!, { clone: true }), "<r><a/><b/><b/></r>");
    check("<r><a/><b>x</b></r>", (r) => r.at(0)!.replaceWith(r.at(1)!, { clone: true }), "<r><b>x</b><b>x</b></r>");
  });

  test("a changed tag keeps its layout", () => {
    const text = "<a\n  x = '&#49;'\n  y='2' z='3'\n></a\n>";
    check(text, (a) => (a.localName = "b"), text.replaceAll("a", "b"));
    check(text, (a) => a.attributes.set("y", "'\n").set("x", "1"), text.replace("'2'", "'&apos;&#10;'"));
    check(text, (a) => a.attributes.set("w", "4").delete("z"), text.replace("z='3'", "w='4'"));
    check(text, (a) => a.attributes.clear(), "<a\n></a\n>");
  });

  test("texts that meet keep their values and their spelling", () => {
    check("<r>]]<a/>></r>", (r) => r.at(1)!.detach(), "<r>]]&gt;</r>");
    const root = rootOf("<r>&#65;\r<a/>\n<![CDATA[<]]></r>");
    const text = root.firstChild as TextNode;
    root.at(1)!.detach();
    root.appendChildren("", "z");
    root.mergeTextNodes();
    expect([root.length, root.firstChild === text, text.content]).toEqual([1, true, "A\n\n<z"]);
    expect(String(root)).toBe("<r>&#65;\r\n\n<![CDATA[<]]>z</r>");
  });

  test("entities and defaults stay unless they must be spelt out", () => {
    const prolog = `<!DOCTYPE r [<!ENTITY t "T"><!ENTITY m "<b>M</b>"><!ATTLIST a d CDATA "D">]>`;
    const text = `${prolog}<r><a>&t;</a>&m;&t;</r>`;
    check(text, (r) => r.xpath("a").first!.attributes.set("n", 1), `${prolog}<r><a n="1">&t;</a>&m;&t;</r>`);
    check(text, (r) => (r.xpath("b").first!.localName = "c"), `${prolog}<r><a>&t;</a><c>M</c>T</r>`);
    check(text, (r) => (r.xpath("a").first!.localName = "c"), `${prolog}<r><c d="D">&t;</c>&m;&t;</r>`);
    check("<o/>", (o) => o.appendChildren(rootOf(text).firstChild!.detach()), `<o><a d="D">T</a></o>`);
    refuses(text, (r) => r.xpath("a").first!.attributes.delete("d"), /default of the DTD/);
  });

  test("clones", () => {
    const root = rootOf("<r n='1'>x<a/></r>");
    const copy = root.clone({ deep: true });
    copy.at(1)!.detach();
    expect([root, root.clone(), copy].map(String)).toEqual(["<r n='1'>x<a/></r>", "<r n='1'/>", "<r n='1'>x</r>"]);
    expect([copy.document, copy.parent, copy.equals(root), copy.equals(rootOf("<r n='2'/>"))]).toEqual([
      undefined,
      undefined,
      true,
      false,
    ]);
  });

  test("text, comments and instructions", () => {
    const [text, comment, instruction] = [
      new TextNode("a<"),
      xylem.newCommentNode("c"),
      xylem.newProcessingInstructionNode("t", "d"),
    ];
    expect([text.equals("a<"), text.equals(new TextNode("b")), instruction.target, comment.fullText]).toEqual([
      true,
      false,
      "t",
      "",
    ]);
    comment.content = instruction.content = "new";
    expect(String(newTagNode("r", { children: [text, comment, instruction] }))).toBe("<r>a&lt;<!--new--><?t new?></r>");
  });

  test("what would not be well-formed is refused, and nothing changes", () => {
    const text = "<r a='1' b='2'><x><y/></x><!--c--></r>";
    refuses(text, (r) => r.detach(), /root/);
    refuses(text, (r) => r.addFollowingSiblings(tag("second")), /beside the root/);
    refuses(text, (r) => r.replaceWith("text"), /one tag node/);
    refuses(text, (r) => r.appendChildren("fine", r.at(0)!), /Detach it first/);
    refuses(text, (r) => r.appendChildren("fine", tag("a", tag("not a name"))), /not an XML name/);
    refuses(text, (r) => r.appendChildren("\0"), /U\+0000/);
    refuses(text, (r) => r.appendChildren(undefined as never), /must be a string/);
    refuses(text, (r) => r.insertChildren(2, "x"), /from 0 to 1/);
    refuses(text, (r) => (r.localName = "a b"), /not an XML name/);
    refuses(text, (r) => r.attributes.set("xmlns", "urn:x"), /declares a namespace/);
    refuses(text, (r) => r.attributes.set("q:a", "1"), /not bound/);
    refuses(text, (r) => (r.attributes.node("a")!.localName = "b"), /already has/);
    refuses(text, (r) => (r.xpath<xylem.CommentNode>("comment()").first!.content = "--"), /comment cannot/);
    refuses(text, () => xylem.newProcessingInstructionNode("xml", ""), /cannot be named/);
    refuses(text, (r) => r.newTagNode("a", { n: "1" } as never), /no option/);
    const outer = TagNode.parse("<a><b/></a>");
    expect(() => (outer.at(0) as TagNode).appendChildren(tag("c", outer))).toThrow(/inside itself/);
    expect(() => outer.addFollowingSiblings("x")).toThrow(/no parent/);
  });
});

describe("attributes", () => {
  test("work like a map, whatever their names", () => {
    const { attributes } = rootOf(`<r xmlns="urn:d" xmlns:p="urn:p" a="1" p:a="2"/>`);
    expect([...attributes]).toEqual([
      ["a", "1"],
      ["{urn:p}a", "2"],
    ]);
    expect(
      (["p:a", "{urn:p}a", ["urn:p", "a"], "{urn:d}a", "q:a", "toString"] as const).map((name) => attributes.get(name)),
    ).toEqual(["2", "2", "2", "1", undefined, undefined]);
    attributes.update({ b: "3" }).update(new Map([["__proto__", "4"]]));
    expect([attributes.pop("a"), attributes.pop("a"), attributes.size, attributes.values()]).toEqual([
      "1",
      undefined,
      3,
      ["2", "3", "4"],
    ]);
    expect(Object.keys(attributes.toObject())).toEqual(["{urn:p}a", "b", "__proto__"]);
  });

  test("are objects too", () => {
    const node = newTagNode("node", { attributes: { foo: "0" } });
    const attribute = node.attributes.node("foo")!;
    attribute.localName = "bar";
    attribute.namespace = "urn:x";
    attribute.value = "1";
    node.id = "n";
    expect(String(node)).toBe(`<node xmlns:ns0="urn:x" ns0:bar="1" xml:id="n"/>`);
    expect(node.xpath(attribute.locationPath).first).toBe(attribute);
    expect([attribute.universalName, `${attribute}`, node.id, node.has("xml:id")]).toEqual([
      "{urn:x}bar",
      "1",
      "n",
      true,
    ]);
    node.id = null;
    attribute.detach();
    expect(String(node)).toBe("<node/>");
  });
});

describe("namespaces", () => {
  test("a moved node declares what it needs, for its values too", () => {
    const from = () =>
      rootOf(`<r xmlns:p="urn:p" xmlns:t="urn:t" xmlns:u="urn:u"><p:a type="t:b"><c/></p:a></r>`).firstChild!.detach();
    check(
      `<o xmlns="urn:o" xmlns:p="urn:p"/>`,
      (o) => o.appendChildren(from()),
      `<o xmlns="urn:o" xmlns:p="urn:p"><p:a xmlns="" xmlns:t="urn:t" type="t:b"><c/></p:a></o>`,
    );
    const text = `<r xmlns="urn:d"><a/></r>`;
    check(text, (r) => r.appendChildren(r.firstChild!.detach()), text);
  });

  test("new nodes take the namespace and the prefix of their place", () => {
    const text = `<p:r xmlns:p="urn:p"/>`;
    const filled = text.replace("/>", "><p:a><p:b/></p:a></p:r>");
    check(text, (r) => r.appendChildren(tag("a", tag("b"))), filled);
    check(text, (r, document) => r.appendChildren(document.newTagNode("a", { children: [tag("b")] })), filled);
    check(text, (r) => r.appendChildren(newTagNode("a", { namespace: "urn:p", children: [tag("b")] })), filled);
    check(
      `<r xmlns="urn:d"/>`,
      (r) => r.appendChildren(r.newTagNode("a", { namespace: null }), tag("{urn:x}b")),
      `<r xmlns="urn:d"><a xmlns=""/><b xmlns="urn:x"/></r>`,
    );
  });

  test("a node's namespace changes alone", () => {
    check(`<r xmlns="urn:a"><b/></r>`, (r) => (r.namespace = "urn:n"), `<r xmlns="urn:n"><b xmlns="urn:a"/></r>`);
    check(
      `<r xmlns="urn:a"><b/></r>`,
      (r) => r.xpath("//*").map((node) => (node.namespace = "urn:n")),
      `<r xmlns="urn:n"><b/></r>`,
    );
    const b = rootOf(`<r xmlns:p="urn:p"><p:b/></r>`).firstChild as TagNode;
    expect([b.prefix, b.namespace, b.universalName, b.namespaces.p]).toEqual(["p", "urn:p", "{urn:p}b", "urn:p"]);
  });

  test("registered and declared prefixes", () => {
    xylem.registerNamespace("old", "urn:registered");
    xylem.registerNamespace("reg", "urn:registered");
    check(
      `<r xmlns="urn:d"/>`,
      (r) => r.appendChildren(newTagNode("a", { namespace: "urn:registered" })),
      `<r xmlns="urn:d"><reg:a xmlns:reg="urn:registered"/></r>`,
    );
    check("<r/>", (r) => r.attributes.set("reg:a", 1), `<r xmlns:reg="urn:registered" reg:a="1"/>`);
    check("<r/>", (r) => r.declareNamespace("t", "urn:t"), `<r xmlns:t="urn:t"/>`);
    refuses("<r/>", (r) => r.declareNamespace("", "urn:t"), /would change its namespace/);
    expect(() => xylem.registerNamespace("xml", "urn:x")).toThrow(InvalidOperation);
  });
});
