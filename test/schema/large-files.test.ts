import { expect, test } from "vitest";
import { checkDocument, checkFile, DocumentCheck } from "../../server/src/schema/check";
import { parse } from "../../server/src/syntax/document";
import { nodeAt } from "../../server/src/syntax/tree/spans";
import { subjectOf } from "../../server/src/xpath/node-path";
import { Query } from "../../server/src/xpath/query/query";
import { chunksOf } from "../syntax/generate";
import { DOCUMENT_URI, named, optionsFor } from "./check";
import { element, parent, schema, sequence } from "./xsd/schemas";

const row = parent(
  "row",
  sequence(element("n", 'type="xs:int" maxOccurs="2"')) + '<xs:attribute name="id" type="xs:ID"/>',
  "",
  'maxOccurs="unbounded"',
);
const FILES = {
  "a.xsd": schema('<xs:include schemaLocation="b.xsd"/>'),
  "b.xsd": schema(parent("all", sequence(parent("page", sequence(row, element("end")), "", 'maxOccurs="unbounded"')))),
};
const options = () => optionsFor(FILES, { schemas: named("a.xsd") });

function page(first: number, end: string) {
  const rows = Array.from({ length: 400 }, (_, index) => first + index).map(
    (id) => `\r\n  <row id="é${id % 1190}"><!--🙂--><n>1</n><n>${id % 97 ? id : "x"}</n></row>`,
  );
  return `<page>${rows.join("")}${end}</page>`;
}
const TEXT = `<all>${page(0, "<end/>")}${page(400, "")}${page(800, "<end/>")}</all>`;

/** As if it were too large for a tree. */
function streamed(text: string) {
  const bytes = Buffer.from(text);
  const read = () => expect.unreachable("The whole file was read.");
  return checkFile({ uri: DOCUMENT_URI, read, size: 5e9, chunks: () => chunksOf(bytes, 3000) }, options()).problems;
}

function shown(problems, whole?) {
  const place = ({ file, start, end }) => [start, end].map((offset) => (file ?? whole).text.lines.positionAt(offset));
  return problems.map((problem) => [problem.message, place(problem), problem.related?.map(place)]);
}

test("a stream alone gives each problem its line, its column and its node", () => {
  const document = parse(TEXT, { uri: DOCUMENT_URI });
  const { tree } = document;
  const [expected, found] = [checkDocument(document, options()).problems, streamed(TEXT)];
  expect(new Set(expected.map(({ code }) => code))).toEqual(
    new Set(["invalid-value", "missing-element", "duplicate-id"]),
  );
  expect(shown(found)).toEqual(shown(expected, tree));
  expect(found.map(({ path }) => new Query(path).run(tree).nodes())).toEqual(
    expected.map(({ start }) => [subjectOf(tree, nodeAt(tree, start))]),
  );
});

test("a stream ends at its first syntax error, and says so", () => {
  const last = streamed(TEXT.replace('id="é900"', "id=900")).slice(-2);
  expect(last.map(({ code, file, start }) => [code, file.text.lines.positionAt(start).line]).sort()).toEqual([
    ["stopped-early", 901],
    ["unquoted-value", 901],
  ]);
});

test("compilation and validation can be left and taken up again, also across an edit", () => {
  const document = parse(TEXT, { uri: DOCUMENT_URI });
  const check = new DocumentCheck(document, options());
  let slices = 0;
  while (!check.prepare(0)) if (++slices % 5 === 0 && slices < 30) document.edit(11, 11, "<row/>");
  expect(slices).toBeGreaterThan(10);
  expect(check.result().problems.map(({ start }) => start)).toEqual(
    checkDocument(document, options()).problems.map(({ start }) => start),
  );
});
