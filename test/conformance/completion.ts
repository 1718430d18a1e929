import { readFileSync } from "node:fs";
import path from "node:path";
import type { GuidedDocument } from "../../server/src/features/completion/complete";
import { generateSample } from "../../server/src/features/sample/sample";
import { pathToUri } from "../../server/src/resources/node/paths";
import { DocumentCheck, SchemaStore } from "../../server/src/schema/check";
import { readDocument } from "../../server/src/syntax/document";
import { deletable, deletionFailure } from "../features/completion/deletion";
import { suiteResources } from "./resources";
import type { Outcome } from "./validation";

const DELETIONS = 25;

/**
 * For each valid document of the corpus: completion offers an element where it has been deleted, and the samples that
 * its grammar gives for its root are valid.
 */
export function runCompletionSuite(folder: string, wanted: (id: string) => boolean): Outcome[] {
  const stores = new Map<string, SchemaStore>();
  return readFileSync(path.join(folder, "cases.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ id, expect }) => expect === "valid" && wanted(id))
    .flatMap((testCase) => {
      if (!stores.has(testCase.catalog)) stores.set(testCase.catalog, new SchemaStore());
      const guided = openCase(folder, testCase, stores.get(testCase.catalog));
      return [
        outcome(`${testCase.id}#completion`, () => completionFailure(guided)),
        outcome(`${testCase.id}#sample`, () => sampleFailure(guided, false)),
        outcome(`${testCase.id}#full-sample`, () => sampleFailure(guided, true)),
      ];
    });
}

export function openCase(folder: string, { file, catalog, schemas = [] }, store: SchemaStore): GuidedDocument {
  const resources = suiteResources(folder, catalog);
  const grammars = schemas.filter((schema) => !schema.endsWith(".sch")).map((schema) => path.join(folder, schema));
  const uri = pathToUri(path.join(folder, file));
  const loader = resources.loaderFor(uri, { allow: grammars });
  const requests = grammars.map((grammar) => ({
    location: pathToUri(grammar),
    base: undefined,
    purpose: "grammar" as const,
  }));
  const options = { loader, store, schemas: requests };
  const document = readDocument({ uri, content: readFileSync(path.join(folder, file)) }, { loader });
  return { document, options, check: new DocumentCheck(document, options) };
}

function outcome(id: string, failure: () => string | undefined): Outcome {
  try {
    const detail = failure();
    return { id, passed: detail === undefined, detail };
  } catch (error) {
    return { id, passed: false, detail: String(error.stack).slice(0, 400) };
  }
}

function completionFailure(guided: GuidedDocument): string | undefined {
  const elements = deletable(guided, DELETIONS);
  if (elements.length === 0) return "No grammar describes its elements.";
  return elements.map((element, index) => deletionFailure(guided, element, index % 2 ? "<" : "")).find(Boolean);
}

function sampleFailure({ document: { tree }, check }: GuidedDocument, optional: boolean): string | undefined {
  const grammar = check.guides().at(0)?.grammar;
  const { uri, local, qualified } = tree.name(tree.root);
  const sample =
    grammar && generateSample(grammar, grammar.source === "dtd" ? { local: qualified } : { uri, local }, { optional });
  return sample ? sample.errors.at(0) : "There is no sample.";
}
