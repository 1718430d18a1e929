import { parse } from "../../../server/src/syntax/document";
import { XPathError } from "../../../server/src/xpath/errors";
import { functionSummaries } from "../../../server/src/xpath/functions/registry";
import { Query } from "../../../server/src/xpath/query/query";
import { SHOP } from "../../xpath/support";
import { attempt, requireInside, type Target, timeLimit } from "../target";

const { tree } = parse(SHOP);

const EXPRESSIONS = [
  "//item[@status = 'open' and price > 2][last()]/name/text()",
  "/shop/*[2]/preceding-sibling::item/@g:id | //em/ancestor-or-self::*[position() < 3]/..",
  "count(//g:*) + sum(//price) div 2 - 7 mod 3 * -1.5e0 idiv 1",
  "for $i in //item, $n in 1 to 2 let $p := $i/price return ($p * $n, $i/@sku || 'x')",
  "for $i in //item return let $p := $i/price return if ($p gt '3') then $i except $p else ()",
  "some $x in //@sku satisfies every $y in //@item satisfies $x eq $y (: a (: b :) :)",
  "map { 'a': [1, (2, 3)], 2: array { //name } }?a?2 ! (. + 1) => reverse()",
  "fold-left(1 to 5, 0, function($a as xs:integer, $b) as item()* { $a + $b }), concat(?, 'x')('é'), abs#1(-2)",
  "'12' cast as xs:byte? instance of xs:int+, //em treat as element(em, xs:untyped)*, 1 castable as xs:date",
  "//Q{urn:g}offer is (//*:offer)[1], //node()[1] << //comment(), //{urn:g}offer/namespace::*",
  "replace(//item[2]/name, '(a)(m)', '$2$1', 'i'), tokenize('a b', '\\s+'), analyze-string('a1', '\\d')",
  "format-number(1234.5, '#,##0.00;(0)'), format-integer(12, 'Ww;o'), round-half-to-even(2.55, 1)",
  "format-dateTime(xs:dateTime('2020-02-29T10:00:00+01:00') + xs:dayTimeDuration('P1DT2H'), '[D1o] [MNn,3-3] [Y] [H01] [f] [Z]')",
  "xs:date('2021-01-31') - xs:yearMonthDuration('P1Y2M') * 2, parse-ietf-date('Wed, 06 Jun 1994 07:29:35 GMT')",
  `parse-json('{"a":[1,null,"\\u00e9"]}')?*, xml-to-json(json-to-xml('[1]')), serialize(/, map { 'indent': true() })`,
  "substring(translate(normalize-space(/), 'ab', 'é'), 2, 5), codepoints-to-string((65, 128578)), string-join(//@*, '-')",
  "sort(distinct-values(//price), (), number#1), subsequence(1 to 9, 2, 3), array:subarray([1, 2], 1, 1), map:merge(map { 1: 2 })",
  "parse-xml('<a b=\"1\"/>')/a/@b, path(//em), resolve-uri('../b', 'file:///a/c'), QName('urn:g', 'g:x'), id('a1')",
];

/** By the start of a parameter's type, an argument that fits it. */
const ARGUMENTS = Object.entries({
  "xs:string": "'aé 1'",
  "xs:dateTime": "xs:dateTime('2020-02-29T23:59:59.5-05:00')",
  "xs:date": "xs:date('-0001-12-31Z')",
  "xs:time": "xs:time('24:00:00')",
  "xs:duration": "xs:duration('-P1Y2M3DT4.5S')",
  "xs:dayTime": "xs:dayTimeDuration('PT2H')",
  "xs:QName": "xs:QName('g:a')",
  "xs:double": "1.5e0",
  "xs:numeric": "-2.5",
  "xs:": "2",
  "item()*": "(1, 'a', //price)",
  map: "map { 'a': 1, 2: () }",
  array: "[1, ('a', 2), []]",
  function: "function($a) { $a }",
  "": "(//item)[2]",
});

/** A call of each built-in function. One with no signature is a constructor. */
const CALLS = functionSummaries({}).map(({ name, signature = "(xs:string) as" }) => {
  const types = signature.replace(/function\(.*?\)\S* as /g, "function ").replace(/^\(|\) as.*/g, "");
  const values = types ? types.split(", ").map((type) => ARGUMENTS.find(([start]) => type.startsWith(start))[1]) : [];
  return `${name}(${values.join(", ")})`;
});

export const xpath: Target = {
  // The expressions count as much as the many calls.
  samples: [...Array(10).fill(EXPRESSIONS).flat(), ...CALLS],
  words: [
    ...ARGUMENTS.map(([, value]) => value),
    ..."( ) [ ] { } / // . .. @ * , | ! ? # $ : :: := => || = != < - + ' \" (: :) () [1] [0] [] $i 0 -1 1e309 .5 ''".split(
      " ",
    ),
    ..."to,div,idiv,mod,and,or,eq,is,union,intersect,return,instance of,cast as".split(",").map((word) => ` ${word} `),
    ..."following:: parent:: self:: node() text() last() position() xs:double('NaN') true() map{} //item".split(" "),
    ..."string number data min avg head name root boolean deep-equal round xs:float xs:duration __proto__".split(" "),
  ],
  check({ bytes, variant }) {
    const expression = bytes.toString();
    const options = { language: variant % 8 === 0 ? "xpath-1.0" : "xpath", strict: variant % 8 === 1 } as const;
    const isPlaced = (error) => requireInside(error.code, error, expression.length);
    const query = attempt(XPathError, () => new Query(expression, options), isPlaced);
    if (!query) return false;
    const run = () => {
      const result = query.run(tree, { checkpoint: timeLimit() });
      if (result.count === 0) return result.explain();
      const { value, xml, path } = result.item(result.count - 1);
      return [value, xml, path];
    };
    attempt(XPathError, run, isPlaced);
    return true;
  },
};
