import { copyFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith, LIBRARY, node, PROJECT } from "./built";

vi.setConfig({ testTimeout: 60_000 });

const EXAMPLES = path.join(PROJECT, "examples/rules");
const RUNNER = `const [library, module, input, parameters] = process.argv.slice(1);
  require(library).runRuleModule(module, input, { parameters: JSON.parse(parameters) })
    .then(({ isDocument, text }) => ({ isDocument, text }), ({ name, message }) => ({ name, message }))
    .then((result) => console.log(JSON.stringify(result)));`;

function run(folder: string, module: string, input: string, parameters = {}) {
  return JSON.parse(node(folder, "--eval", RUNNER, LIBRARY, module, input, JSON.stringify(parameters)));
}

const example = (name: string) => readFileSync(path.join(EXAMPLES, name), "utf8");
const RULE = `new Rule("b", ({ node, to }) => { node.localName = to; })`;

test.each([
  ["rules.mjs", `import { Rule } from "xylem-xml"; export default [${RULE}];`],
  ["rules.cjs", `const { Rule } = require("xylem-xml"); module.exports = ${RULE};`],
  ["other.mjs", `import { Rule, Transformation } from "./copy.cjs"; export default new Transformation([${RULE}]);`],
  [
    "mixed.mjs",
    `import { Transformation } from "xylem-xml"; import { Rule, AbortTransformation, tag } from "./copy.cjs";
     export default new Transformation([new Rule("a > b", ({ node, to }) => { node.replaceWith(tag(to)); throw new AbortTransformation(); })]);`,
  ],
])("%s runs where the package is not installed", (name, code) => {
  const folder = folderWith({ [name]: code });
  copyFileSync(LIBRARY, path.join(folder, "copy.cjs"));
  expect(run(folder, name, "<a ><b/></a>", { to: "c" })).toEqual({ isDocument: true, text: "<a ><c/></a>" });
});

test("a chosen result, and faults with their place", () => {
  const folder = folderWith({
    "count.mjs": `import { Transformation } from "xylem-xml";
      export default new Transformation([({ root }) => ({ b: root.xpath("b") })], { resultObject: "previousResult" });`,
    "throws.mjs": `export default () => {\n  null.x;\n};`,
    "empty.mjs": "",
  });
  expect(run(folder, "count.mjs", "<a><b/></a>")).toEqual({
    isDocument: false,
    text: JSON.stringify({ b: ["<b/>"] }, null, 2),
  });
  expect(run(folder, "throws.mjs", "<a/>").message).toMatch(/^throws\.mjs:2:\d+: TypeError/);
  expect(run(folder, "throws.mjs", "<a>").name).toBe("ParseError");
  expect(run(folder, "empty.mjs", "<a/>").message).toMatch(/default export/);
  expect(run(folder, "none.mjs", "<a/>").message).toMatch(/no such file/);
});

test("resolve-tei.mjs", () => {
  const letter = example("letter.xml");
  const body = (sentence: string, lamp: string) =>
    letter.replace(
      /<p>The [^]*"#refrain"\/>/,
      [
        `<p>${sentence}</p>`,
        `<l xml:id="refrain">Bring <hi xml:id="lamp">the ${lamp}</hi> along</l>`,
        `<l n="2">Bring <hi>the ${lamp}</hi> along</l>`,
      ].join("\n      "),
    );
  expect(run(EXAMPLES, "resolve-tei.mjs", letter).text).toBe(body("The ferry leaves on Monday.", "lamp"));
  expect(run(EXAMPLES, "resolve-tei.mjs", letter, { reading: "original" }).text).toBe(
    body("The ferri leaves on Mon..", "lampe"),
  );
  expect(run(EXAMPLES, "resolve-tei.mjs", letter.replace(`xml:id="lamp"`, `copyOf="#refrain"`)).message).toMatch(
    /circle/,
  );
});

test("table-of-contents.mjs", () => {
  const { text } = run(EXAMPLES, "table-of-contents.mjs", example("guide.xhtml"));
  expect(text).toContain(`<nav id="contents"><ol><li class="h2"><a href="#flour-water">Flour &amp; water</a></li>`);
  expect(text.match(/(?<=href="#)[^"]+/g)).toEqual(["flour-water", "notes", "oven", "notes-2"]);
  expect(text).toContain(`<h3 id="notes-2">`);
  expect(run(EXAMPLES, "table-of-contents.mjs", text).text).toBe(text);
});

test("clean-svg.mjs", () => {
  expect(run(EXAMPLES, "clean-svg.mjs", example("drawing.svg")).text).toBe(`<svg xmlns="http://www.w3.org/2000/svg"
     viewBox="0 0 20 20">
  <defs>
    <linearGradient id="linearGradient3"><stop stop-color="teal"/></linearGradient>
  </defs>
  <circle id="sun" cx="10" cy="10" r="8" fill="url(#linearGradient3)"/>
</svg>
`);
});
