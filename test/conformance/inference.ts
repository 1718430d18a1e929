import { readFileSync } from "node:fs";
import path from "node:path";
import { inferSchema } from "../../server/src/features/infer/infer";
import { pathToUri } from "../../server/src/resources/node/paths";
import { readDocument } from "../../server/src/syntax/document";
import { serializeNode } from "../../server/src/syntax/serialize";
import { loadOracle, ownErrors } from "../features/infer/validators";
import { suiteResources } from "./resources";
import type { Outcome } from "./validation";

/**
 * A generated schema accepts its documents, for us and for libxml2: each document of the corpus by itself, each
 * family together, and all of them at once. Nothing is downloaded.
 */
export async function runInferenceSuite(
  folder: string,
  wanted: (id: string) => boolean = () => true,
): Promise<Outcome[]> {
  const oracleErrors = await loadOracle();
  const cases = readFileSync(path.join(folder, "cases.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ file }) => file);
  const samples = new Map<string, ReturnType<typeof read>[]>();
  for (const testCase of cases) {
    const document = read(folder, testCase);
    for (const id of [testCase.id, `${testCase.family}/*`, "*"])
      samples.set(id, [...(samples.get(id) ?? []), document]);
  }
  return [...samples]
    .filter(([id]) => wanted(id))
    .map(([id, documents]) => {
      const detail = failureOf(documents, oracleErrors);
      return { id, passed: detail === undefined, detail };
    });
}

function read(folder: string, { file, catalog }) {
  const resources = suiteResources(folder, catalog);
  const input = path.join(folder, file);
  const uri = pathToUri(input);
  return readDocument({ uri, content: readFileSync(input) }, { loader: resources.loaderFor(uri) });
}

function failureOf(documents, oracleErrors): string | undefined {
  try {
    const { files } = inferSchema(documents, "inferred.xsd");
    // libxml2 is given no DTD, so it gets the text with its entities expanded.
    const texts = documents.map(({ tree }) => serializeNode(tree, tree.root));
    return [...ownErrors(files, documents), ...oracleErrors(files, texts)].at(0)?.slice(0, 400);
  } catch (error) {
    return String(error.stack).slice(0, 400);
  }
}
