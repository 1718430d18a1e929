import fc from "fast-check";
import { expect, test } from "vitest";
import { open } from "../completion/workspace";
import { allFixed } from "./check";
import { judgeFixes, MISTAKES, withMistake } from "./mistakes";
import { DTD, ORDER, QUALIFIED, XSD } from "./orders";

test("works through syntax, namespaces and values, and lists what it did", () => {
  const broken = ORDER.replace("1998-12-15", "12/15/1998").replace('"true"', "True").replace("1.50</price>", "1,50");
  const { text, changes } = allFixed(`\n${broken}`, QUALIFIED);
  expect(text).toBe(ORDER.replace("<order", '$& xmlns="urn:shop"'));
  const bytes = Buffer.from(text);
  expect(changes.map(({ code, start }) => `${code} ${bytes.subarray(start, start + 4)}`)).toEqual([
    "misplaced-declaration <?xm",
    "wrong-namespace orde",
    "invalid-value 1998",
    'unquoted-value "tru',
    "invalid-value true",
    "unclosed-element pric",
    "invalid-value 1.50",
  ]);
});

test("leaves what is ambiguous, or would drop or invent something", () => {
  const broken = ORDER.replace("1998-12-15", "03/04/1998")
    .replace(">2<", ">2 boxes<")
    .replace("1.50", "1,500")
    .replace("<remark>", "<extra/>$&")
    .replace(/<price>20.*/, "");
  expect(allFixed(broken, XSD)).toEqual({ text: broken, changes: [] });
});

test("gives up a fix that brings more errors than it removes, and keeps the others", () => {
  const dtd = "<!DOCTYPE r [<!ELEMENT r (a*)><!ELEMENT a EMPTY><!ATTLIST a id ID #IMPLIED refs IDREFS #IMPLIED>]>";
  const kept = `${dtd}<r><a id="a" Refs="x y"/>`;
  expect(allFixed(`${kept}<a Refs="a"/></r>`).text).toBe(`${kept}<a refs="a"/></r>`);
});

test("mends thousands of errors, however they are spread", () => {
  expect(allFixed(`<a>${"&nbsp;& ".repeat(5500)}</a>`).text).toBe(`<a>${"&#160;&amp; ".repeat(5500)}</a>`);
  const order = (line) => `<order><placed>1998-12-15</placed>${Array.from({ length: 700 }, line).join("")}</order>`;
  const broken = order((_, n) => `<Line code="c${n}"><price>1,5</price><quantity>2</quantity></Line>`);
  const sound = order((_, n) => `<line code="c${n}"><quantity>2</quantity><price>1.5</price></line>`);
  expect(allFixed(broken, XSD).text).toBe(sound);
});

test.each([
  ["XSD", ORDER, XSD],
  ["DTD, CRLF", ORDER.replaceAll("\n", "\r\n"), DTD],
  ["prefixes", ORDER.replace(/<\/?(?=\w)/g, "$&s:").replace("<s:order", '$& xmlns:s="urn:shop"'), QUALIFIED],
  ["one line", ORDER.replace(/\n */g, ""), XSD],
])("each fix removes its error and leaves the document well-formed: %s", (_, text, files) => {
  const { document, options, errors } = open(text, files);
  expect(errors()).toEqual([]);
  let fixes = 0;
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(MISTAKES)), fc.nat(document.tree.count), (name, pick) => {
      const broken = withMistake(document.tree, MISTAKES[name], pick);
      fc.pre(broken !== undefined);
      const judgement = judgeFixes(broken, document.tree.uri, options);
      fixes += judgement.fixes;
      expect(judgement.violations).toEqual([]);
    }),
    { seed: 5, numRuns: 200 },
  );
  expect(fixes).toBeGreaterThan(120);
});
