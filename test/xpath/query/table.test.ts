import { expect, test } from "vitest";
import { exportTable } from "../../../server/src/xpath/query/export";
import { resultTable, TableBuilder } from "../../../server/src/xpath/query/table";
import { run, values } from "./run";

const BOOKS = `<r>
  <book id="1"><title>Ash</title><by>A</by><by>B</by><parts><part/></parts></book>
  <book lang="fi"><title>Birch</title></book>
</r>`;

test("infers columns from attributes and simple children", () => {
  expect(resultTable(run(BOOKS, "//book"))).toEqual({
    columns: ["id", "title", "by", "lang"],
    rows: [
      ["1", "Ash", "A; B", undefined],
      [undefined, "Birch", undefined, "fi"],
    ],
  });
});

test("text, mixed content and atomic values go in a column of their own", () => {
  expect(resultTable(run('<p n="1">a <b>c</b></p>', "/p, 7"))).toEqual({
    columns: ["n", "value"],
    rows: [
      ["1", "a c"],
      [undefined, "7"],
    ],
  });
});

test("a map's keys are columns", () => {
  expect(resultTable(run(BOOKS, "//book ! map { 'name': string(title) }"))).toEqual({
    columns: ["name"],
    rows: [["Ash"], ["Birch"]],
  });
});

test("names that clash stay apart", () => {
  const builder = new TableBuilder();
  builder.add(run('<a id="1"><id>2</id><file>3</file></a>', "/a"), "a.xml");
  expect(builder.build()).toEqual({ columns: ["file_2", "@id", "id", "file"], rows: [["a.xml", "1", "2", "3"]] });
});

test.each([
  ["xpath", "//book"],
  ["xpath-1.0", "//book"],
  ["css", "book"],
] as const)("given columns are relative to each match of %s", (language, expression) => {
  const columns = [
    { name: "n", expression: "count(by)" },
    { name: "n", expression: "by" },
  ];
  expect(resultTable(run(BOOKS, expression, { language }), columns)).toEqual({
    columns: ["n", "n_2"],
    rows: [
      ["2", "A; B"],
      ["0", undefined],
    ],
  });
});

test("a column can start from a value, and knows its position", () => {
  const table = resultTable(run(BOOKS, "5, 7"), [{ name: "n", expression: ". * 2, position()" }]);
  expect(table.rows).toEqual([["10; 1"], ["14; 2"]]);
});

test("a fault names its column", () => {
  expect(() => resultTable(run(BOOKS, "//book"), [{ name: "bad", expression: "a[" }])).toThrow('column "bad"');
});

const csv = (cell: string, guardFormulas?: boolean) =>
  exportTable({ columns: ["c"], rows: [[cell]] }, "csv", { guardFormulas }).slice(2, -1);

test("CSV guards formulas, and leaves plain numbers", () => {
  expect(["=1+1", "+A1", "-2+3", "@x", " =x", "\tx"].map((cell) => csv(cell))).toEqual([
    "'=1+1",
    "'+A1",
    "'-2+3",
    "'@x",
    "' =x",
    "'\tx",
  ]);
  expect(["-1", "+2.5", "-1e-3", "a=b"].map((cell) => csv(cell))).toEqual(["-1", "+2.5", "-1e-3", "a=b"]);
  expect(csv("=1+1", false)).toBe("=1+1");
});

test("CSV quotes what would break a row", () => {
  expect(['a,"b"', "a\nb", "a\rb", ""].map((cell) => csv(cell))).toEqual(['"a,""b"""', '"a\nb"', '"a\rb"', '""']);
});

const AWKWARD = { columns: ["__proto__", '1 "<'], rows: [["<&>", undefined]] };

test("JSON keeps any column name", () => {
  const [row] = JSON.parse(exportTable(AWKWARD, "json"));
  expect(Object.entries(row)).toEqual([
    ["__proto__", "<&>"],
    ['1 "<', null],
  ]);
});

test("XML keeps text as text", () => {
  expect(values(exportTable(AWKWARD, "xml"), "//cell/(@name, text())")).toEqual(["__proto__", "<&>"]);
});
