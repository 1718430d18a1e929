import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { Kind } from "../../server/src/syntax/tree/node";
import { nodePath, NodePaths } from "../../server/src/xpath/node-path";
import { Query } from "../../server/src/xpath/query/query";

function paths(xml: string, namespaces?: Map<string, string>) {
  const { tree } = parse(xml);
  return Array.from({ length: tree.count }, (_, node) => nodePath(tree, node, namespaces));
}

test("gives a position only where siblings share the name", () => {
  expect(paths('<a><x/><b/><b c="1">t<!--c-->u<?p?></b></a>')).toEqual([
    "/",
    "/a",
    "/a/x",
    "/a/b[1]",
    "/a/b[2]",
    "/a/b[2]/@c",
    "/a/b[2]/text()[1]",
    "/a/b[2]/comment()",
    "/a/b[2]/text()[2]",
    "/a/b[2]/processing-instruction('p')",
  ]);
});

test("counts across default namespaces, as an unprefixed name matches in them all", () => {
  expect(paths('<a xmlns="urn:1"><b/><b xmlns="urn:2"/></a>')).toEqual(expect.arrayContaining(["/a/b[1]", "/a/b[2]"]));
});

test("spells out the namespace when its prefix means another", () => {
  const spelt = "/p:a/*[local-name()='b' and namespace-uri()='urn:2']";
  expect(paths('<p:a xmlns:p="urn:1"><p:b xmlns:p="urn:2"/></p:a>')).toContain(spelt);
  expect(paths('<p:a xmlns:p="urn:1"><p:b xmlns:p="urn:2"/></p:a>', new Map([["p", "urn:2"]]))).toContain(
    "/*[local-name()='a' and namespace-uri()='urn:1']/p:b",
  );
});

test("gives the DOCTYPE the document's path", () => {
  expect(paths("<!DOCTYPE a><a/>")).toEqual(["/", "/", "/a"]);
});

test("follows an edit that changes what a prefix means", () => {
  const document = parse('<a><p:b xmlns:p="urn:2"/></a>');
  expect(nodePath(document.tree, 2)).toBe("/a/p:b");
  document.edit(2, 2, ' xmlns:p="urn:1"');
  expect(nodePath(document.tree, 3)).toBe("/a/*[local-name()='b' and namespace-uri()='urn:2']");
});

const uri = fc.constantFrom("urn:1", "urn:2", "urn:it's", "urn:'&quot;{}");
const attributes = fc
  .tuple(
    fc.option(fc.oneof(uri, fc.constant("")), { freq: 2 }),
    fc.option(uri, { freq: 2 }),
    fc.subarray([' c="1"', ' p:c="2"', ' q:d="3"', ' xml:lang="en"']),
  )
  .map(([main, p, rest]) => `${main === null ? "" : ` xmlns="${main}"`}${p ? ` xmlns:p="${p}"` : ""}${rest.join("")}`);
const { content } = fc.letrec<{ content: string; element: string }>((tie) => ({
  content: fc
    .array(
      fc.oneof({ maxDepth: 3 }, fc.constantFrom("t", "<![CDATA[x]]>", "<!--c-->", "<?a?>", "<?b?>"), tie("element")),
      {
        maxLength: 5,
      },
    )
    .map((parts) => parts.join("")),
  element: fc
    .tuple(fc.constantFrom("a", "p:a", "q:a", "div", "text", "if", "名𠀀"), attributes, tie("content"))
    .map(([name, inTag, inner]) => `<${name}${inTag}>${inner}</${name}>`),
}));

test.each(["xpath", "xpath-1.0"] as const)("every path selects exactly its node in %s", (language) => {
  const property = fc.property(content, (inner) => {
    const document = parse(`<?a?><r xmlns:p="urn:1" xmlns:q="urn:2">${inner}</r><!--end-->`);
    const { tree } = document;
    expect(document.problems.filter((problem) => problem.severity === "error")).toEqual([]);
    const all = new NodePaths(tree);
    for (let node = tree.count - 1; node >= 0; node--) {
      const result = new Query(all.of(node), { language }).run(tree);
      if (tree.kind(node) <= Kind.Attribute) expect(result.nodes(), all.of(node)).toEqual([node]);
      else if (tree.value(node) !== "") expect(Array.from(result, (item) => item.value)).toEqual([tree.value(node)]);
    }
  });
  fc.assert(property, { seed: 20, numRuns: 60 });
});
