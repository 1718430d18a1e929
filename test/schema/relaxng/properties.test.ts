import fc from "fast-check";
import { expect, test } from "vitest";
import { atOnce } from "../../../server/src/schema/steps";
import { compileRelaxNg } from "../../../server/src/schema/relaxng/compile";
import { MemoBudget } from "../../../server/src/schema/relaxng/memo";
import { validateTree } from "../../../server/src/schema/validation/validate";
import { parse } from "../../../server/src/syntax/document";
import { runs } from "../../syntax/generate";
import { named, optionsFor } from "../check";
import { checkEdits } from "../edits";
import { compactOf, grammars, matches, nodesOf, xmlOf } from "./generate";

const compile = (content: string, budget?: MemoBudget) =>
  atOnce(compileRelaxNg({ uri: "file:///main.rnc", content }, { loader: optionsFor({}).loader, budget })).grammar;

test("verdicts are those of the specification's rules, however little is remembered", () => {
  const verdicts = { true: 0, false: 0 };
  const property = fc.property(grammars, fc.noBias(fc.infiniteStream(fc.noBias(fc.nat(9999)))), (pattern, numbers) => {
    const schema = compactOf(pattern);
    const compiled = [compile(schema), compile(schema, new MemoBudget(20))];
    fc.pre(compiled[0] !== undefined);
    for (let round = 0; round < 10; round++) {
      const [root] = nodesOf(pattern, (limit) => numbers.next().value % limit);
      if (!root?.name || root.nodes.length > 7) continue;
      const expected = matches(pattern, [], [root]);
      verdicts[expected]++;
      const text = xmlOf(root);
      for (const grammar of compiled) {
        expect(validateTree(parse(text).tree, grammar).length === 0, `${schema}\n${text}`).toBe(expected);
      }
    }
  });
  fc.assert(property, runs(150));
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
});

test("new names and values leave nothing new to remember", () => {
  let kept = 0;
  const budget = new (class extends MemoBudget {
    keep(table, key, value) {
      kept++;
      return super.keep(table, key, value);
    }
  })();
  const grammar = compile("element a { element * { attribute * { xsd:int }*, list { xsd:NCName+ } }* }", budget);
  const keptAfter = (from: number) => {
    const numbers = Array.from({ length: 50 }, (_, index) => from + index);
    const children = numbers.map((n) => `<e${n} xmlns="urn:${n}" a${n}="${n}">v${n} w${n}</e${n}>`);
    expect(validateTree(parse(`<a>${children.join("")}</a>`).tree, grammar)).toEqual([]);
    return kept;
  };
  expect(keptAfter(0)).toBe(keptAfter(100));
});

test("incremental, fresh and streaming validation agree after any edits", () => {
  const schema = `start = element book { attribute id { xsd:ID }?, element title { text }, part* }
    part = (element item { attribute kind { "one" }, block* }, element one { empty })
      | (element item { attribute kind { "two" }?, (block, block)* }, element two { empty }?)
      | (element n { xsd:int }, element one { empty }) | (element n { xsd:date }, element two { empty })
      | element meta { element who { text } & element when { xsd:date }? & text }
    block = element p { attribute id { xsd:ID }?, ((text | link)* | block+) } | element pair { link, text, link }
    link = element link { attribute to { xsd:IDREF } | element p { list { xsd:int+ } } }`;
  const parts = [
    '<item kind="one"><p id="a">text <link to="b"/> more</p></item><one/>',
    '<item kind="two"><p id="b"><p>x</p> <p/></p><pair><link to="a"/>and<link><p>1 2</p></link></pair></item><two/>',
    "<item><p/><p>y</p></item>",
    "<n>12</n><one/>",
    "<n>2020-01-01</n><two/>",
    "<meta>by <when>2020-01-01</when><who>me</who></meta>",
  ];
  const documents = fc
    .array(fc.constantFrom(...parts), { minLength: 3, maxLength: 20, size: "max" })
    .map((chosen) => `<book><title>T</title>\n${chosen.join("\n")}</book>`);
  const pieces = ["<p>", "</p>", "<p/>", "<one/>", "<two/>", "<link/>", ' kind="one"', ' to="a"', "text", ...parts];
  checkEdits(documents, pieces, optionsFor({ "main.rnc": schema }, { schemas: named("main.rnc") }), 40);
});
