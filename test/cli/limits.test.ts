/** Each limit refuses by name, and gives way to its flag and its setting. Time and memory are in the benchmark. */
import { describe, expect, test } from "vitest";
import { Folder } from "./command";

const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
const attributes = (count: number) => `<a ${Array.from({ length: count }, (_, n) => `k${n}=""`).join(" ")}/>`;

/** It expands to 10 to the power of `levels` characters. */
function expanding(levels: number, use = "<a>&e;</a>") {
  const name = (level: number) => (level === levels ? "e" : `e${level}`);
  const entities = Array.from({ length: levels }, (_, n) => `<!ENTITY ${name(n + 1)} "${`&e${n};`.repeat(10)}">`);
  return `<!DOCTYPE a [<!ENTITY e0 "x">${entities.join("")}]>${use}`;
}

/** A content model of 2 to the power of `levels` parts. */
function doubling(levels: number) {
  const group = (n: number, content: string) => `<group name="g${n}"><sequence>${content}</sequence></group>`;
  const groups = Array.from({ length: levels }, (_, n) => group(n + 1, `<group ref="t:g${n}"/>`.repeat(2)));
  return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="t" targetNamespace="t">
    ${group(0, '<element name="b"/>')}${groups.join("")}
    <element name="a"><complexType><group ref="t:g${levels}" minOccurs="0"/></complexType></element></schema>`;
}

const folder = new Folder({
  "deep.xml": nested(10_001),
  "deep.html": "<div>".repeat(10_001),
  "attributes.xml": attributes(10_001),
  "entities.xml": expanding(9),
  "in-value.xml": expanding(9, '<a k="&e;"/>'),
  "few-entities.xml": expanding(6),
  "a.xml": '<a xmlns="t"/>',
  "huge.xsd": doubling(40),
  "small.xsd": doubling(6),
  "copy.xsl": '<o xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:copy-of select="/"/></o>',
  "settled/.vscode/settings.json": '{ "xylem.limits.depth": 2 }',
  "settled/a.xml": nested(3),
});

describe.concurrent("by default", () => {
  test.each([
    [["validate", "deep.xml"], "10,000 deep", "depth"],
    [["format", "deep.xml"], "10,000 deep", "depth"],
    [["query", "//div", "deep.html"], "10,000 deep", "depth"],
    [["validate", "attributes.xml"], "10,000 attributes", "attributes"],
    [["validate", "entities.xml"], "50 MB", "entityMegabytes"],
    [["query", "string(/)", "entities.xml"], "50 MB", "entityMegabytes"],
    [["query", "string(//@k)", "in-value.xml"], "50 MB", "entityMegabytes"],
    [["validate", "--schema", "huge.xsd", "a.xml"], "100,000", "schemaParts"],
    [["query", `${"(".repeat(251)}1${")".repeat(251)}`, "a.xml"], "250 deep", "expressionDepth"],
    [["query", "reverse(1 to 20000000)", "a.xml"], "10,000,000 items", "resultItems"],
  ])("%# refuses, and says how to go on", async (args, value, name) => {
    const { status, stdout, stderr } = await folder.run(args);
    expect(stdout + stderr).toContain(value);
    expect(stdout + stderr).toContain(`--limit ${name}=`);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });

  test.each([
    ["validate"],
    ["query", "//a[not(*)]/ancestor::*[last()]"],
    ["format", "--minify"],
    ["remove", "//a[not(*)]"],
    ["edit", "rename", "//a", "b"],
    ["transform", "copy.xsl"],
  ])("%s takes a document just within the depth", async (...args) => {
    expect((await folder.run(args, { input: nested(10_000) })).status).toBe(0);
  });
});

test.concurrent.each([
  "($0)",
  "1 * count($0)",
  "/*[$0]",
  ". intersect ($0)",
  "boolean($0)",
  "0 or ($0)",
  "if (1) then $0 else 0",
])("%s nests as deep as the limit says", async (level) => {
  const expression = Array.from({ length: 249 }).reduce<string>((inner) => level.replace("$0", inner), ".");
  expect(await folder.run(["query", expression, "a.xml"])).toMatchObject({ status: 0, stderr: "" });
});

test.concurrent.each([
  [["validate", "deep.xml"], "depth=10000", "depth=0"],
  [["validate", "attributes.xml"], "attributes=10000", "attributes=10001"],
  [["validate", "few-entities.xml"], "entityMegabytes=1", "entityMegabytes=20"],
  [["validate", "--schema", "small.xsd", "a.xml"], "schemaParts=50", "schemaParts=500"],
  [["query", "((((1))))", "a.xml"], "expressionDepth=3", "expressionDepth=9"],
  [["query", "reverse(1 to 9)", "a.xml"], "resultItems=8", "resultItems=9"],
])("%j fails with %s and passes with %s", async (args, tight, wide) => {
  const statusWith = async (limit: string) => (await folder.run([...args, "--limit", limit])).status;
  expect([await statusWith(tight), await statusWith(wide)]).toEqual([2, 0]);
});

test("a setting changes a limit, and the flag wins", async () => {
  expect((await folder.run(["validate", "settled"])).stdout).toContain("more than 2 deep");
  expect((await folder.run(["validate", "settled", "--limit", "depth=3"])).status).toBe(0);
});

test("an unknown limit is answered with the known ones", async () => {
  const { status, stderr } = await folder.run(["validate", "--limit", "height=1", "a.xml"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("depth, attributes")]);
});

test("a query is given up at --timeout", async () => {
  const endless = "sum(for $a in 1 to 1000000 return sum(for $b in 1 to 1000000 return $a mod $b))";
  const { status, stderr } = await folder.run(["query", "--timeout", "0.2", endless, "a.xml"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("--timeout")]);
});
