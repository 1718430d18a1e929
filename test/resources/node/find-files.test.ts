import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { findXmlFiles } from "../../../server/src/resources/node/find-files";
import { sandbox } from "../fixtures";

const names = [
  "a/B.XML",
  "a/.c/d.xsd",
  "a/e.txt",
  "a/.git/f.xml",
  "a/node_modules/g.xml",
  "[x] (1)/h.xml",
  "i[1].xml",
  "i1.xml",
  "text/j.txt",
];

function tree() {
  return sandbox(Object.fromEntries(names.map((name) => [name, ""])));
}

test.each([
  [["a"], ["a/.c/d.xsd", "a/B.XML"]],
  [["a/**"], ["a/.c/d.xsd", "a/B.XML"]],
  [["a/*"], ["a/B.XML"]],
  [["**/*.txt"], ["a/e.txt", "text/j.txt"]],
  [["a/e.txt"], ["a/e.txt"]],
  [["i[1].xml"], ["i[1].xml"]],
  [["i[0-9].xml"], ["i1.xml"]],
  [["[x] (1)"], ["[x] (1)/h.xml"]],
  [["[x] (1)/*.xml"], ["[x] (1)/h.xml"]],
  [["{a,work}/*.{xml,XML}"], ["a/B.XML", "work/doc.xml"]],
  [["a/node_modules"], ["a/node_modules/g.xml"]],
  [["*/node_modules/*.xml"], ["a/node_modules/g.xml"]],
  [["work/../a/*.XML"], ["a/B.XML"]],
  [
    ["./a/B.XML", "a"],
    ["./a/B.XML", "a/.c/d.xsd"],
  ],
])("%j gives %j", async (inputs, expected) => {
  const { files, failures } = await findXmlFiles(inputs, { cwd: tree().root });
  expect(files.map((file) => file.replaceAll("\\", "/"))).toEqual(expected);
  expect(failures).toEqual([]);
});

test("an absolute input gives absolute paths, less what is excluded and what is linked", async () => {
  const { at } = tree();
  symlinkSync(at("work"), at("a/link"));
  expect((await findXmlFiles([at("a")], { exclude: ["**/.c/**"] })).files).toEqual([at("a/B.XML")]);
  expect((await findXmlFiles([at("work/*.xml")])).files).toEqual([at("work/doc.xml")]);
});

test("an input that gives nothing is told, and does not stop the rest", async () => {
  const { files, failures } = await findXmlFiles(["gone.xml", "text", "*.svg", "i1.xml"], { cwd: tree().root });
  expect(files).toEqual(["i1.xml"]);
  expect(failures.map(({ message }) => message)).toEqual([
    "Cannot read gone.xml: it does not exist.",
    "There are no XML files in text.",
    "No XML file matches *.svg.",
  ]);
});
