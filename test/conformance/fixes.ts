import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { pathToUri } from "../../server/src/resources/node/paths";
import { checkDocument, SchemaStore } from "../../server/src/schema/check";
import { readDocument } from "../../server/src/syntax/document";
import { judgeFixes, MISTAKES, withMistake } from "../features/fixes/mistakes";
import { suiteResources } from "./resources";
import type { Outcome } from "./validation";

/** Each fix is judged by a whole check, so the largest documents are left out. */
const MOST_BYTES = 100_000;

/**
 * Makes each everyday mistake once in each valid document of the corpus, at a seeded place. A case passes if its errors
 * have fixes, and each fix removes its error and leaves the document well-formed. A mistake that does no harm is no case.
 */
export function runFixesSuite(folder: string, wanted: (id: string) => boolean = () => true, seed = 1): Outcome[] {
  const cases = readFileSync(path.join(folder, "cases.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const picks = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: Object.keys(MISTAKES).length });
  return cases.flatMap((testCase) => {
    const mistakes = Object.entries(MISTAKES)
      .map(([name, mistake], index) => ({ id: `${testCase.id}: ${name}`, mistake, pick: picks[index] }))
      .filter(({ id }) => wanted(id));
    const sound = mistakes.length > 0 && testCase.file ? openValid(testCase, folder) : undefined;
    if (!sound) return [];
    return mistakes.flatMap(({ id, mistake, pick }) => {
      const text = withMistake(sound.tree, mistake, pick);
      try {
        const judgement = text && judgeFixes(text, sound.uri, sound.options);
        if (!judgement || judgement.errors === 0) return [];
        const detail =
          judgement.violations[0] ?? (judgement.fixes === 0 ? `no fix: ${judgement.unfixed[0]}` : undefined);
        return { id, passed: detail === undefined, detail };
      } catch (error) {
        return { id, passed: false, detail: String(error.stack).slice(0, 400) };
      }
    });
  });
}

function openValid({ file, catalog, schemas = [], expect, xsdVersion }, folder: string) {
  const content = readFileSync(path.join(folder, file));
  if (content.length > MOST_BYTES || expect === "invalid") return undefined;
  const grammars = schemas.filter((name) => !name.endsWith(".sch")).map((name) => path.join(folder, name));
  const resources = suiteResources(folder, catalog);
  const uri = pathToUri(path.join(folder, file));
  const options = {
    loader: resources.loaderFor(uri, { allow: grammars }),
    store: new SchemaStore(),
    schemas: grammars.map((name) => ({ location: pathToUri(name), base: undefined, purpose: "grammar" as const })),
    xsdVersion,
    wellFormed: expect === "well-formed",
  };
  const document = readDocument({ uri, content }, options);
  const isValid = checkDocument(document, options).problems.every(({ severity }) => severity !== "error");
  return isValid ? { uri, tree: document.tree, options } : undefined;
}
