import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import * as oniguruma from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";

const read = (name: string) =>
  JSON.parse(readFileSync(new URL(`../../syntaxes/${name}.tmLanguage.json`, import.meta.url), "utf8"));
const INJECTIONS = ["embedded-xpath", "value-template"].map(read);

/** As much of VS Code's XML and XSL grammars as the injections rely on. */
const OUTLINES = [
  { scopeName: "text.xml.xsl", patterns: [{ include: "text.xml" }] },
  {
    scopeName: "text.xml",
    patterns: [
      { name: "comment.block.xml", begin: "<!--", end: "-->" },
      { name: "meta.tag.xml", begin: "<", end: ">", patterns: [{ include: "#tagStuff" }] },
    ],
    repository: { tagStuff: { name: "string.quoted.xml", begin: '"', end: '"' }, entity: { match: "&\\w+;" } },
  },
];

const wasm = readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  getInjections: (scope) => (scope.startsWith("text.xml") ? INJECTIONS.map(({ scopeName }) => scopeName) : []),
  loadGrammar: async (scope) =>
    [...OUTLINES, ...INJECTIONS, read("xpath")].find(({ scopeName }) => scopeName === scope),
});

/** The tokens that have a scope of XPath, each with the first word of that. */
async function highlighted(scope: string, text: string) {
  const grammar = (await registry.loadGrammar(scope))!;
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap(({ scopes, startIndex, endIndex }) => {
      const kind = /^(?!meta|punctuation)(\w+)\..*xpath$/.exec(scopes.at(-1)!)?.[1];
      return kind ? `${kind} ${line.slice(startIndex, endIndex)}` : [];
    });
  });
}

test.each([
  ['<xsl:if test="$a &lt; 1" name="$b">$c', ["variable $a", "keyword &lt;", "constant 1"]],
  ["<xsl:if\n test='$a\n or 1'/>$c", ["variable $a", "keyword or", "constant 1"]],
  ['<xsl:if test="(: open" select="1"/>2', ["comment (:", "comment  open", "constant 1"]],
  ['<a href="{$a}{{1}}" select="2"/>{3}', ["variable $a"]],
  ['<!-- <xsl:if test="1"> -->', []],
])("in a stylesheet: %s", async (text, expected) => expect(await highlighted("text.xml.xsl", text)).toEqual(expected));

test("in Schematron, and not in other XML", async () => {
  const text =
    '<sch:rule context="a"><assert id="b" test="1"/><let value="2"/><param value="3" b="{4}"/><case test="5"/>';
  expect(await highlighted("text.xml", text)).toEqual(["entity a", "constant 1", "constant 2"]);
});
