import { describe, expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { DOCUMENT } from "../../server/src/syntax/tree/node";
import { compileSelector, compileXPath, display, NodeItem, Session } from "../../server/src/xpath/engine";
import { documentOf, failure, run } from "./support";

const SIZE = 10_000;
const deep = documentOf(`${"<a>".repeat(SIZE)}x${"</a>".repeat(SIZE)}`);
const wide = documentOf(
  `<r>${Array.from({ length: SIZE }, (_, n) => `<a id="k${n}" to="k${(n * 7) % SIZE}">${n}</a>`).join("")}</r>`,
);

/** A checkpoint comes every 4,096 steps of work, so their number measures work without a clock. */
function measure(text: string, item: NodeItem, compile = compileXPath) {
  let checkpoints = 0;
  const value = compile(text).evaluate({ item, checkpoint: () => void checkpoints++ });
  return { value: value.map(display).join(" "), count: value.length, checkpoints };
}

/** Some 200 steps for each element. Quadratic work gives 10,000 checkpoints or more. */
const LINEAR = 500;

test("searches of a large tree follow its edits", () => {
  const document = parse(`<r><b a="1"/><in>${'<a b="1"/>'.repeat(4 * SIZE)}<b/></in><a/></r>`);
  const counts = "count(//a), count(//@a), count(//in//a), count(//b), count(//in//@b), count(//in//b)";
  const ask = () => measure(counts, new NodeItem(document.tree, DOCUMENT)).value;
  expect([ask(), ask()]).toEqual(Array(2).fill("40001 1 40000 2 40000 1"));
  const name = document.text.toString().lastIndexOf("<b/>") + 1;
  document.edit(name, name + 1, "a");
  expect(ask()).toBe("40002 1 40001 1 40000 0");
});

describe("work stays linear", () => {
  test.each([
    ["count(//a//a)", deep, SIZE - 1],
    ["count(//a//a//a//a)", deep, SIZE - 3],
    ["count(//a/ancestor::a)", deep, SIZE - 1],
    ["count(//a[ancestor::b])", deep, 0],
    ["count(//a[.//b])", deep, 0],
    ["count(//a[.//a])", deep, SIZE - 1],
    ["count(//a/ancestor::b[1])", deep, 0],
    ["count(//a[last()])", deep, SIZE],
    ["count(outermost(//a) | innermost(//a))", deep, 2],
    ["string-length(serialize(/))", deep, SIZE * 7 + 1],
    ["deep-equal(/, parse-xml(serialize(/)))", deep, true],
    ["count(//a/following-sibling::a)", wide, SIZE - 1],
    ["count(//a/preceding-sibling::a)", wide, SIZE - 1],
    ["count(//a/following::a | //a/preceding::a)", wide, SIZE],
    ["count(//a/preceding-sibling::a[1])", wide, SIZE - 1],
    ["count(//a[following-sibling::b or preceding::b])", wide, 0],
    ["count(//a/preceding-sibling::a[@id = 'k0'][1])", wide, 1],
    ["count(//a[count(../a) > 1])", wide, SIZE],
    ["count(//a[@to = ../a/@id])", wide, SIZE],
    ["count(//a[@to = //a/@id])", wide, SIZE],
    ["count(//a[. = max(//a)])", wide, 1],
    ["count(//a[number() = //a])", wide, SIZE],
    ["count(for $a in //a return //a[@id = $a/@to])", wide, SIZE],
    ["let $all := //a return count($all ! (let $to := @to return $all[@id = $to]))", wide, SIZE],
    ["count(for $a in //a return //a[text() and @id eq $a/@to])", wide, SIZE],
    ["(//a/path())[last()]", wide, `/Q{}r[1]/Q{}a[${SIZE}]`],
    ["count(for $n in 1 to 10000 return (//a)[$n])", wide, SIZE],
    ["//a/@id = //a/string()", wide, false],
    ["map:size(fold-left(//@id, map {}, function($map, $id) { map:put($map, $id, 1) }))", wide, SIZE],
  ])("%s", (text, item, expected) => {
    const { value, checkpoints } = measure(text, item);
    expect(value).toBe(String(expected));
    expect(checkpoints).toBeLessThan(LINEAR);
  });

  test("a look-up by a variable, repeated in one session", () => {
    const query = compileXPath("//a[@id = $id]/string()", { variables: ["id"], isRepeated: true });
    const session = new Session();
    let checkpoints = 0;
    for (let n = 0; n < 1000; n++) {
      const variables = new Map([["id", [`k${n}`]]]);
      expect(query.evaluate({ item: wide, session, variables, checkpoint: () => void checkpoints++ })).toEqual([
        `${n}`,
      ]);
    }
    expect(checkpoints).toBeLessThan(LINEAR);
  });

  test.each([
    ["a ~ a", SIZE - 1],
    ["a:nth-last-child(2n)", SIZE / 2],
    ["a:not(b ~ a)", SIZE],
    ["a:has(~ b)", 0],
  ])("the selector %s", (text, expected) => {
    const { count, checkpoints } = measure(text, wide, compileSelector);
    expect(count).toBe(expected);
    expect(checkpoints).toBeLessThan(LINEAR);
  });
});

test.each([
  ["exists(//a[string() != ''])", "true"],
  ["(//a[string() != '']/@id)[2]", "k1"],
  ["head(/r/a[string() != '']/text())", "0"],
  ["subsequence(1 to 1000000000000, 7, 2)", "7 8"],
  ["count(1 to 1000000000000), 123456789 = (1 to 1000000000000)", "1000000000000 true"],
])("%s stops early", (text, value) => {
  expect(measure(text, wide)).toMatchObject({ value, checkpoints: 0 });
});

test.each([
  "count(for $a in 1 to 100000, $b in 1 to 100000 return $a[. = -$b])",
  "count(//a[count(following::a) < 0])",
  "//a/@id < //a/string()",
  "matches(string-join((1 to 60) ! 'a'), '(a+)+b')",
  "replace(string(/), '.*1.*2.*3.*x', '')",
  "let $f := function($f, $n) { if ($n = 0) then 0 else $f($f, $n - 1) + $f($f, $n - 1) } return $f($f, 60)",
  "fold-left(1 to 60, [], function($all, $n) { [$all, $all] }) => array:flatten()",
  "fold-left(1 to 60, [], function($all, $n) { [$all, $all] }) => serialize(map { 'method': 'adaptive' })",
  "doc-available('a.xml') or (//a[count(following::a) < 0] castable as xs:string)",
])("a checkpoint can stop %s", (text) => {
  const stop = new Error("stop");
  let left = 30;
  const checkpoint = () => {
    if (left-- === 0) throw stop;
  };
  expect(() => compileXPath(text).evaluate({ item: wide, checkpoint })).toThrow(stop);
});

test.each([
  ["let $f := function($f) { $f($f) } return $f($f)", "XPDY0130"],
  [`${"(".repeat(5000)}1${")".repeat(5000)}`, "XPDY0130"],
  [`1${"+1".repeat(50_000)}`, "XPDY0130"],
  ["reverse(1 to 10000000000)", "XPDY0130"],
  ["fold-left(1 to 40, 'x', function($text, $n) { $text || $text })", "XPDY0130"],
  ["fold-left(1 to 40, 3, function($number, $n) { $number * $number })", "FOAR0002"],
])("what is too large is an error, not a crash (%#)", (text, code) => {
  expect(failure(text, () => run(text))[0]).toBe(code);
});
