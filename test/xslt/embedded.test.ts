import { describe, expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { Kind } from "../../server/src/syntax/tree/node";
import { compileXPath, NodeItem } from "../../server/src/xpath/engine";
import {
  EmbeddedXslt,
  Execution,
  Expression,
  Frame,
  Pattern,
  PatternIndex,
  XSLT,
} from "../../server/src/xslt/embedded";
import { failure } from "./support";

const { tree } = parse('<r><a n="1"><b/><a n="2"><b n="x"/>t<b/></a></a><c><b n="2"/><!--c--></c></r>');
const nodes = Array.from({ length: tree.count }, (_, id) => new NodeItem(tree, id)).filter(
  ({ id }) => tree.kind(id) <= Kind.Attribute,
);
const source = (text: string) => ({ text, place: () => ({ file: tree, start: 0, end: 0 }) });

function embed(version: number, declarations = "") {
  const schema = parse(`<schema xmlns="${XSLT}">${declarations}</schema>`).tree;
  return new EmbeddedXslt({
    version,
    namespaces: new Map([["u", "urn:u"]]),
    globals: new Set(["two"]),
    declarations: schema
      .children(schema.root)
      .filter((id) => schema.kind(id) === Kind.Element)
      .map((id) => ({ tree: schema, id })),
  });
}

const newFrame = () => new Frame(new Execution({ global: () => [2n] }), nodes[0]);

function matched(text: string, version: number) {
  const index = new PatternIndex<true>();
  for (const branch of new Pattern(source(text), embed(version).scope()).branches) index.add(branch, true);
  const frame = newFrame();
  return nodes.filter((node) => index.first(node, frame)).map(({ id }) => id);
}

describe("a pattern matches what it selects from some node", () => {
  const original = [
    "/",
    "*",
    "node()",
    "@*",
    "@node()",
    "a/b",
    "a//b",
    "/r/*",
    "//a/@n",
    "r//@n",
    "b[2]",
    "b[last()]",
    "*[@n][1]",
    "a[a]/b | c/comment()",
    "a//a//text()",
    "*[position() = $two]",
  ];
  const later = [
    "(a | c)/b",
    "(a | c)[@n]",
    "(//b)[2]",
    "b except a/b",
    "r/descendant::b[2]",
    "a/self::*[b]",
    "*:b[exists(@n)]",
    "r/(a | c)[2]",
    "r/descendant::b",
  ];
  test.each([
    ...original.map((text) => [text, 1] as const),
    ...[...original, ...later].map((text) => [text, 3] as const),
  ])("%s in version %i", (text, version) => {
    const selected = compileXPath(`//(${text})`, { variables: ["two"] }).evaluate({
      item: nodes[0],
      variables: new Map([["two", [2n]]]),
    });
    expect(selected.length).toBeGreaterThan(0);
    expect(matched(text, version)).toEqual(selected.map((node) => (node as NodeItem).id));
  });

  test("a node for which a predicate fails does not match", () => {
    expect(matched("b[xs:integer(@n) = 2]", 3)).toEqual(matched("c/b", 3));
  });

  test("current() is the node that is matched", () => {
    expect(matched("*[@n = current()/@n]/b", 3)).toEqual([]);
    expect(matched("*[//a/@n = current()/@n]", 3)).toHaveLength(3);
  });
});

describe("declarations", () => {
  const xslt = embed(
    2,
    `<key name="n" match="*[@n]" use="@n"/>
    <function name="u:close" as="xs:boolean">
      <param name="a" as="xs:decimal"/><param name="b" as="xs:decimal"/>
      <value-of select="abs($a - $b) le 0.1"/>
    </function>
    <function name="u:factorial" as="xs:integer">
      <param name="n" as="xs:integer"/>
      <choose>
        <when test="$n le 1"><sequence select="1"/></when>
        <otherwise><sequence select="$n * u:factorial($n - 1)"/></otherwise>
      </choose>
    </function>
    <function name="u:vowels" as="xs:string*">
      <param name="text"/><variable name="vowels">aeiou</variable>
      <for-each select="string-to-codepoints($text) ! codepoints-to-string(.)">
        <if test="contains($vowels, .)"><sequence select="."/></if>
      </for-each>
    </function>
    <function name="u:endless"><sequence select="u:endless()"/></function>`,
  );
  const evaluate = (text: string) => new Expression(source(text), xslt.scope()).string(newFrame());

  test.each([
    ["u:close((//@n)[1], 1.1), not(u:close(1, 1.2))", "true true"],
    ["u:factorial(20)", "2432902008176640000"],
    ["u:vowels('invoice')", "i o i e"],
    ["key('n', '2')/name(), key('n', '2', //c)/name()", "a b b"],
    ["generate-id(/r) = generate-id(current()/*), $two", "true 2"],
  ])("%s", (text, expected) => expect(evaluate(text)).toBe(expected));

  test("a wrong argument points at the parameter's type", () => {
    expect(failure(() => evaluate("u:factorial('x')"))).toMatchObject({ code: "XPTY0004", at: "xs:integer" });
  });

  test("endless recursion is a limit", () => expect(failure(() => evaluate("u:endless()")).code).toBe("XPDY0130"));
});
