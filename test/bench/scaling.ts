/** Growth below the limits, and the cost of a refusal past them. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { FOLDER } from "./documents";
import { agree, limitRow, median, ratioRow, run, size, XYLEM } from "./measure";

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join("");
const chain = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
const withAttributes = (count: number) => `<a${times(count, (n) => ` k${n}="${n}"`)}/>`;

/** What grows is the feature itself, not the number of elements that have it. */
const SHAPES: Record<string, (scale: number) => string> = {
  "depth, to 9,000": (scale) => chain(900 * scale).repeat(60),
  "siblings, to a million": (scale) => "<a>1</a>".repeat(100_000 * scale),
  "attributes, to 9,000 an element": (scale) => withAttributes(900 * scale).repeat(60),
  "namespaces, to 9,000 in scope": (scale) =>
    `<a${times(900 * scale, (n) => ` xmlns:p${n}="urn:${n}"`)}>${times(900 * scale, (n) => `<p${n}:b xmlns:q="urn:q"><a/></p${n}:b>`)}</a>`.repeat(
      10,
    ),
  "validity errors, to 200,000": (scale) => "<n>x</n>".repeat(20_000 * scale),
  "syntax errors, to 90,000": (scale) => "<a k=v>&</a><b></c></b>".repeat(3000 * scale),
};

const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="r"/><element name="a"/><element name="n" type="int"/></schema>`;

function written(name: string, content: string): string {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(path.join(FOLDER, name), content);
  return path.join(FOLDER, name);
}

/** Indentation alone grows with the square of the depth, so the formatter minifies. */
function commands(): string[][] {
  return [
    ["validate", "--schema", written("lax.xsd", SCHEMA)],
    ["query", "count(//*[not(*)]/@*) + count(//a/ancestor::*)"],
    ["format", "--minify"],
    ["edit", "rename", "//a | //n", "c"],
  ];
}

/** The time and memory of all the commands, above what they take for `start`. */
function cost(body: string, start = { milliseconds: 0, megabytes: 0 }) {
  const file = written("scaling.xml", `<r>${body}</r>`);
  const rounds = [1, 2, 3].map(() => commands().map((args) => run([...XYLEM, ...args, "--offline", file])));
  const typical = (key: "milliseconds" | "megabytes") =>
    median(rounds.map((runs) => runs.reduce((sum, each) => sum + each[key], 0))) - start[key];
  return { milliseconds: typical("milliseconds"), megabytes: typical("megabytes") };
}

export function scaling(): void {
  const start = cost("<a/>");
  for (const [shape, make] of Object.entries(SHAPES)) {
    const [small, large] = [1, 10].map((scale) => cost(make(scale), start));
    ratioRow(`Ten times the ${shape}`, large.milliseconds, "A tenth", small.milliseconds, 15);
    ratioRow("Its memory", large.megabytes, "A tenth", small.megabytes, 15, size);
  }
}

export function refusals(): void {
  const entities = times(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
  const group = (n: number, content: string) => `<group name="g${n}"><sequence>${content}</sequence></group>`;
  const groups = group(0, '<element name="b"/>') + times(40, (n) => group(n + 1, `<group ref="t:g${n}"/>`.repeat(2)));
  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="t" targetNamespace="t">${groups}
    <element name="a"><complexType><group ref="t:g40"/></complexType></element></schema>`;
  const small = written("small.xml", '<a xmlns="t"/>');
  const jobs = {
    "five million levels": ["format", written("deep.xml", chain(5e6))],
    "two million attributes": ["format", written("attributes.xml", withAttributes(2e6))],
    "a terabyte of entities": [
      "query",
      "string(/)",
      written("entities.xml", `<!DOCTYPE a [<!ENTITY e0 "x">${entities}]><a>&e12;</a>`),
    ],
    "a content model of 2⁴⁰ parts": ["validate", "--schema", written("parts.xsd", schema), small],
    "an expression 50,000 deep": ["query", "(".repeat(50_000), small],
    "a billion items": ["query", "reverse((1 to 1000000000) ! (. + 1))", small],
  };
  for (const [name, args] of Object.entries(jobs)) {
    const [node, command] = XYLEM;
    const result = run(["sh", "-c", 'exec "$@" 2>&1', "sh", node, "--max-old-space-size=512", command, ...args]);
    agree(`refusal of ${name}`, readFileSync(result.output, "utf8").includes("--limit"), true);
    limitRow(`Refusing ${name}, in a heap of 512 MB`, result.milliseconds, 5000);
  }
}
