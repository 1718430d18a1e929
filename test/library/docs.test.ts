import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as library from "../../server/src/library/api";
import { folderWith, node, PROJECT } from "./built";

const CLAIM = /^(.+); \/\/ → (.+)$/gm;

/** Each example in a block of its own, with `value; // → expected` as an assertion. */
function script(examples: string[]) {
  const blocks = examples.map((code) =>
    code.replace(/^import .*$/gm, "").replace(CLAIM, "assert.deepEqual($1, $2); checked++;"),
  );
  return `import assert from "node:assert/strict";
    import { ${Object.keys(library).join(", ")} } from "xylem-xml";
    let checked = 0;
    ${blocks.map((block) => `{\n${block}}`).join("\n")}
    console.log(checked);`;
}

test.each(["library.md", "rules.md"])("the examples of %s do what they say", { timeout: 60_000 }, (page) => {
  const text = readFileSync(path.join(PROJECT, "docs", page), "utf8");
  const examples = Array.from(text.matchAll(/^```js\n([^]*?)^```$/gm), ([, code]) => code);
  expect(examples.filter((code) => !code.includes("// →"))).toEqual([]);
  const folder = folderWith({ "examples.mjs": script(examples) }, { installed: true });
  expect(Number(node(folder, "examples.mjs"))).toBe(text.split("// →").length - 1);
});
