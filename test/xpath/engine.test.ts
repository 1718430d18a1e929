import { describe, expect, test } from "vitest";
import { Decimal } from "../../server/src/datatypes/values/decimal";
import { LoadError, type Loader, type ResourceRequest } from "../../server/src/syntax/loader";
import { atomic, compileXPath, type ExternalFunction, NodeItem, Session, typeOf } from "../../server/src/xpath/engine";
import { documentOf, failure, run, SHOP } from "./support";

test.each([
  ["//item[price > 10]/@sku", "a2"],
  ["//item[2]/name/following::*/name()", "price note em g:offer"],
  ["//em/ancestor::*[2]/@sku, (//em/ancestor::*)[1]/name()", "a2 shop"],
  ["(//price | //name)[last()], (//* except //item//*)/name()", "40 shop item item g:offer"],
  ["/shop/namespace::g, /shop/namespace::g/../name()", "urn:g shop"],
  ["sum(//price), sum(//price ! xs:decimal(.)) instance of xs:decimal", "42.5 true"],
  ["0.1 + 0.2, 0.1e0 + 0.2e0, 1 div 8, 7 idiv -2, -7 mod 2", "0.3 0.30000000000000004 0.125 -3 -1"],
  ["9007199254740993 * 1000000007", "9007199317791387783186951"],
  ["for $a in (1, 2), $b in ($a, 10) return $a * $b", "1 10 4 20"],
  ["every $item in //item satisfies $item/price castable as xs:decimal", "true"],
  ["(1 to 3) ! (let $n := . return function() { $n }) ! .()", "1 2 3"],
  ["for-each(('a', 'b'), concat(?, '!')) => string-join('|')", "a!|b!"],
  ["map { 'a': (1, 2), 3: [true(), ()] }", 'map{"a":(1,2),3:[true(),()]}'],
  ["map { '__proto__': 1 }?__proto__, map {}?constructor, [[1, 2], [3]]?*?1", "1 1 3"],
  [
    "let $a := map { 1: 1, 2: 2 }, $b := map:remove($a, 1), $c := map:put($a, 1.0, 9) return ($b, $c, $a)",
    "map{2:2} map{1:9,2:2} map{1:1,2:2}",
  ],
  [
    "xs:date('2024-01-31') + xs:yearMonthDuration('P1M'), xs:date('2024-03-01Z') - xs:date('2024-02-01Z')",
    "2024-02-29 P29D",
  ],
  ["substring('a😀b', 2, 1), string-length('a😀b'), compare('😀', '\uffe0')", "😀 3 1"],
  ["round(2.5), round(-2.5), round-half-to-even(2.5), round(1.255, 2)", "3 -2 2 1.26"],
  [
    "format-number(-1234.5, '#,##0.00;(#)'), format-number(0.256, '0.0%'), format-number(1234, '0.0e0')",
    "(1234) 25.6% 1.2e3",
  ],
  ["format-integer(1994, 'I'), format-integer(21, 'w;o'), format-integer(28, 'A')", "MCMXCIV twenty-first AB"],
  [
    "format-dateTime(xs:dateTime('2025-03-02T15:04:05+01:00'), '[FNn,*-3] [D1o] [MNn] [Y], [h]:[m] [P] [Z]')",
    "Sun 2nd March 2025, 3:04 pm +01:00",
  ],
  [
    "replace('2025-03', '(\\d+)-(\\d+)', '$2/$1'), analyze-string('a1', '\\d')/*/local-name()",
    "03/2025 non-match match",
  ],
  [
    `parse-json('{"a": [1, null, "x"]}'), xml-to-json(json-to-xml('{"a": [true]}'))`,
    'map{"a":[1.0e0,(),"x"]} {"a":[true]}',
  ],
  [
    "serialize(//note), serialize(map { 'n': [1] }, map { 'method': 'json' })",
    '<note xmlns:g="urn:g">See <em>this</em></note> {"n":[1]}',
  ],
  [
    "let $c := 'http://www.w3.org/2013/collation/UCA?strength=primary' return sort(distinct-values(('b', 'É', 'e', 'a', 'B'), $c), $c)",
    "a b É",
  ],
  [
    "let $c := 'http://www.w3.org/2013/collation/UCA' return sort(('c', 'a', 'D', 'b'), (), collation-key(?, $c))",
    "a b c D",
  ],
])("%s", (expression, expected) => {
  expect(run(expression, SHOP)).toBe(expected);
});

test("a value that is read in place is the value that is read the long way", () => {
  const xml = `<!DOCTYPE r [<!ENTITY e "7"><!ATTLIST v t NMTOKEN "7">]><r><v a = '7' t=" 7 ">7</v><v a="&#55;">&e;</v>
    <v a="07.0"><![CDATA[7]]></v><v a=" 7"><b>7</b></v><v a="7e0">7<!--x--></v></r>`;
  expect(
    run("count(//v[. = '7']), count(//v[@t = '7']), count(//v[@a = '7']), count(//v[@a = 7]), sum(//v/(@a * .))", xml),
  ).toBe("5 5 2 5 245");
  expect(run("count(/r[v = '']), count(/r[v != 7]), count(/r[w != 7]), count(//b[@a = ''])", xml)).toBe("0 0 0 0");
});

describe("errors", () => {
  test.each([
    ["//item[@sku = “a1”]", "XPST0003", "“", /curly quote/],
    ["//item[@sku == 'a1']", "XPST0003", "==", /single =/],
    ["//item[1", "XPST0003", "", /Expected "\]", but the expression ends/],
    ["//h:item", "XPST0081", "h", /prefix "h" is not bound/],
    ["1 + cuont(//item)", "XPST0017", "cuont(//item)", /Did you mean count\(\)/],
    ["substring('a')", "XPST0017", "substring('a')", /takes 2 to 3 arguments, not 1/],
    ["let $total := 1 return $totl", "XPST0008", "$totl", /Did you mean \$total/],
    ["2 * (1 div 0)", "FOAR0001", "1 div 0", /Division by zero/],
    ["//item[name > 1]", "FORG0001", "name > 1", /"Bolt" is not a number/],
    [
      "upper-case(//name)",
      "XPTY0004",
      "//name",
      /Argument 1 of upper-case\(\) must be xs:string\?, but is a sequence of 2/,
    ],
    ["count(//item)/name", "XPTY0019", "count(//item)", /from nodes/],
    ["error(QName('urn:e', 'Oops'), 'Mine.')", "Q{urn:e}Oops", "error(QName('urn:e', 'Oops'), 'Mine.')", /^Mine\.$/],
  ])("%s", (text, code, place, message) => {
    expect(failure(text)).toEqual([code, place, expect.stringMatching(message)]);
  });

  test("hoisting raises no error from a branch that is not taken", () => {
    expect(run("for $n in 1 to 2 return if ($n > 5) then 1 div 0 else $n")).toBe("1 2");
  });
});

describe("the static context", () => {
  const xml = '<r xmlns="urn:a"><x/><x xmlns="urn:b"/><x xmlns=""/></r>';

  test("an unprefixed name matches in the given namespaces, unless strict", () => {
    expect(run("count(//x), count(//{urn:b}x)", xml, { defaultNamespaces: ["urn:a"] })).toBe("2 1");
    expect(run("count(//x)", xml, { defaultNamespaces: ["urn:a"], strict: true })).toBe("1");
    expect(run("//x/namespace-uri()", xml, { defaultElementNamespace: "urn:b" })).toBe("urn:b");
    expect(failure("//{urn:b}x", () => run("//{urn:b}x", xml, { strict: true }))[0]).toBe("XPST0003");
  });

  test.each([
    ["concat(//name, 1 div 0), string-length(123), substring('hello', '2', true())", "BoltINF 3 e"],
    ["//price + 1, //none + 1, '3' * true(), round('2.6'), floor(//none)", "3.5 NaN 3 3"],
    ["//name > 1, '10' > '9', //none = false(), 3 > 2 > 1, 1 = 2 > 1", "false true true false true"],
  ])("XPath 1.0 compatibility: %s", (expression, expected) => {
    expect(run(expression, SHOP, { xpath1Compatibility: true })).toBe(expected);
  });

  test("exact compatibility gives the answers of XPath 1.0", () => {
    const expression = "concat(1 div 0, ' ', 1000 * 1000, ' ', -0), floor(//none), sum(//name), true() > 0.5";
    expect(run(expression, SHOP, { xpath1Compatibility: "exact" })).toBe("Infinity 1000000 0 NaN NaN true");
  });

  test("a caller's function gets converted arguments and the focus, and is hoisted only if pure", () => {
    let calls = 0;
    const functions: ExternalFunction[] = [
      {
        name: "twice",
        namespace: "urn:f",
        arity: 1,
        parameters: ["xs:double"],
        call: ([[value]]) => [2 * (value as number)],
      },
      { name: "place", arity: 0, usesPosition: true, call: (_, { position, size }) => [`${position}/${size}`] },
      { name: "next", arity: 0, call: () => [BigInt(++calls)] },
      { name: "once", arity: [0, 1], isPure: true, call: () => [BigInt(++calls)] },
    ];
    const statics = { functions, namespaces: new Map([["f", "urn:f"]]) };
    expect(run("//price/f:twice(.), //name[place() = '1/1']/place()", SHOP, statics)).toBe("5 80 1/2 2/2");
    expect(run("(1 to 3) ! next(), (1 to 3) ! once()", SHOP, statics)).toBe("1 2 3 4 4 4");
  });

  test("decimal formats go by name", () => {
    const decimalFormats = new Map([["de", { decimalSeparator: ",", groupingSeparator: "." }]]);
    expect(run("format-number(1234.5, '#.##0,00', 'de')", undefined, { decimalFormats })).toBe("1.234,50");
  });
});

describe("the dynamic context", () => {
  const shop = documentOf(SHOP);
  const [second] = compileXPath("//item[2]").evaluate({ item: shop }) as NodeItem[];

  test("what a session keeps follows the variables and the document", () => {
    const query = compileXPath("count(//item[price > $least])", { variables: ["least"], isRepeated: true });
    const session = new Session();
    const count = (item: NodeItem, least: number) =>
      query.evaluate({ item, session, variables: new Map([["least", [least]]]) })[0];
    expect([count(shop, 1), count(second, 10), count(documentOf("<a/>"), 10)]).toEqual([2n, 1n, 0n]);
  });

  test("the implicit time zone is the session's", () => {
    expect(run("adjust-time-to-timezone(xs:time('10:00:00Z'))", undefined, {}, { session: new Session(90) })).toBe(
      "11:30:00+01:30",
    );
  });

  test("no axis leaves a subtree that stands alone", () => {
    const alone = { item: second, root: second };
    const outside = "count((.., preceding-sibling::*, following::*, name/preceding::*, .//em/ancestor::shop))";
    expect(run(`${outside}, root(price) is ., count(.//em/ancestor::*)`, undefined, {}, alone)).toBe("0 true 2");
    expect(failure("//name", () => run("//name", undefined, {}, alone))[0]).toBe("XPDY0050");
  });

  test("nodes can have typed values", () => {
    const typedValue = (tree: NodeItem["tree"], node: number) =>
      tree.name(node).local === "price" ? [atomic("short", Decimal.parse(tree.value(node))!)] : undefined;
    const [sum, kept, name] = compileXPath("price + 1, data(price), data(name)").evaluate({ item: second, typedValue });
    expect([sum, typeOf(kept as never), typeOf(name as never)]).toEqual([41n, "short", "untypedAtomic"]);
  });

  test("files come through the loader as data, once each", () => {
    const files = new Map([
      ["a.xml", "<a>1</a>"],
      ["b.json", '{"n": 2}'],
      ["c.txt", "x\ny\n"],
    ]);
    const requests: ResourceRequest[] = [];
    const loader: Loader = {
      load(request) {
        requests.push(request);
        const content = files.get(request.location!);
        if (content === undefined) throw new LoadError("refused", "Reading it needs --allow-read.");
        return { uri: `file:///data/${request.location}`, content };
      },
    };
    const ask = (text: string) => run(text, undefined, { baseUri: "file:///data/query" }, { loader });
    expect(ask("doc('a.xml') is doc('./a.xml'), json-doc('b.json')?n, unparsed-text-lines('c.txt')")).toBe(
      "true 2 x y",
    );
    expect(requests).toEqual(
      [...files.keys()].map((location) => ({ location, base: "file:///data/query", purpose: "data" })),
    );
    expect(failure("doc('../secret')", () => ask("doc('../secret')"))).toEqual([
      "FODC0002",
      "doc('../secret')",
      "Reading it needs --allow-read.",
    ]);
    expect(ask("unparsed-text-available('../secret')")).toBe("false");
  });
});
