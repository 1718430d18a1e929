import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, type IRawGrammar, parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../../package.json";

const { grammars } = manifest.contributes;

/** As much of VS Code's XML grammar as the injection relies on. The editor tests use the real one. */
const XML_OUTLINE = {
  scopeName: "text.xml",
  patterns: [{ name: "meta.internalsubset.xml", begin: "\\[", end: "\\]" }],
} as IRawGrammar;

const registry = new Registry({
  onigLib: loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({ createOnigScanner, createOnigString }),
  ),
  getInjections: (scope) => grammars.filter((each) => each.injectTo?.includes(scope)).map((each) => each.scopeName),
  async loadGrammar(scope) {
    const path = grammars.find((each) => each.scopeName === scope)?.path;
    if (path === undefined) return scope === "text.xml" ? XML_OUTLINE : undefined;
    return parseRawGrammar(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"), path);
  },
});

/** The texts of the tokens whose innermost scope is `scope` or a kind of it. */
export async function tokensOf(grammarScope: string, text: string): Promise<(scope: string) => string[]> {
  const grammar = (await registry.loadGrammar(grammarScope))!;
  const found: { text: string; scope: string }[] = [];
  let state = INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    found.push(
      ...tokens.map((token) => ({ text: line.slice(token.startIndex, token.endIndex), scope: token.scopes.at(-1)! })),
    );
  }
  return (scope) => found.filter((token) => token.scope.startsWith(`${scope}.`)).map((token) => token.text);
}
