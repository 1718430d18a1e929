import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readDocument } from "../../../server/src/syntax/document";
import { LoadError, type Loader } from "../../../server/src/syntax/loader";
import { DOCUMENT } from "../../../server/src/syntax/tree/node";
import { compileXPath, type Item, NodeItem, type Sequence, XPathError } from "../../../server/src/xpath/engine";
import { adaptive } from "../../../server/src/xpath/model/display";
import { type Assertion, holds, type Outcome } from "./assertions";

interface Environment {
  source?: { role?: string; file: string; uri?: string }[];
  resource?: { file: string; uri: string }[];
  namespace?: { prefix: string; uri: string }[];
  param?: { name: string; select: string }[];
  "static-base-uri"?: { uri: string }[];
}

interface Case {
  id: string;
  base: string;
  expression: string;
  environment?: Environment;
  result: Assertion;
}

export interface CaseResult {
  id: string;
  passed: boolean;
  detail?: string;
}

/** Runs the cases of W3C QT3 in `folder`, or those whose id matches `only`. An error must have the expected code. */
export async function runXPathSuite(folder: string, only?: RegExp): Promise<CaseResult[]> {
  const lines = readFileSync(join(folder, "cases.jsonl"), "utf8").trim().split("\n");
  const cases = lines.map((line) => JSON.parse(line) as Case).filter(({ id }) => only?.test(id) ?? true);
  const documents = new Map<string, NodeItem>();
  return cases.map((testCase) => {
    const { id } = testCase;
    try {
      const namespaces = new Map(testCase.environment?.namespace?.map(({ prefix, uri }) => [prefix, uri]));
      const outcome = evaluate(testCase, namespaces, folder, documents);
      if (holds(testCase.result, outcome, namespaces, folder)) return { id, passed: true };
      return { id, passed: false, detail: `expected ${JSON.stringify(testCase.result)}, got ${describe(outcome)}` };
    } catch (error) {
      return { id, passed: false, detail: `crashed: ${(error as Error).stack}` };
    }
  });
}

function describe(outcome: Outcome): string {
  if (outcome instanceof XPathError) return `${outcome.code} ${outcome.message}`;
  return `(${outcome
    .slice(0, 20)
    .map((item) => adaptive(item))
    .join(", ")})`;
}

/** Serves the files that the case names by URL, and local files. It never opens a connection. */
function loaderFor({ source = [], resource = [] }: Environment, folder: string): Loader {
  const files = new Map([...source, ...resource].map(({ uri, file }) => [uri, join(folder, file)]));
  return {
    load({ location = "", base }) {
      const uri = URL.canParse(location, base) ? new URL(location, base).href : location;
      const file = files.get(location) ?? files.get(uri) ?? (uri.startsWith("file:///") ? fileURLToPath(uri) : "");
      if (!existsSync(file) || file.endsWith("/")) throw new LoadError("missing", `There is no ${uri}.`);
      return { uri, content: readFileSync(file) };
    },
  };
}

function evaluate(
  testCase: Case,
  namespaces: Map<string, string>,
  folder: string,
  documents: Map<string, NodeItem>,
): Outcome {
  const { environment = {} } = testCase;
  const loader = loaderFor(environment, folder);
  const variables = new Map<string, Sequence>();
  let item: Item | undefined;
  for (const { role, file, uri = pathToFileURL(join(folder, file)).href } of environment.source ?? []) {
    if (role === undefined) continue;
    const key = `${uri} ${file}`;
    if (!documents.has(key)) {
      const { tree } = readDocument({ uri, content: readFileSync(join(folder, file)) }, { loader });
      documents.set(key, new NodeItem(tree, DOCUMENT));
    }
    if (role === ".") item = documents.get(key);
    else variables.set(role.slice(1), [documents.get(key)!]);
  }
  for (const { name, select } of environment.param ?? []) variables.set(name, compileXPath(select).evaluate());
  const base = environment["static-base-uri"]?.[0].uri ?? pathToFileURL(join(folder, testCase.base)).href;
  try {
    return compileXPath(testCase.expression, {
      strict: true,
      namespaces,
      defaultElementNamespace: namespaces.get(""),
      variables: variables.keys(),
      baseUri: base === "#UNDEFINED" ? undefined : base,
    }).evaluate({ item, variables, loader });
  } catch (error) {
    if (error instanceof XPathError) return error;
    throw error;
  }
}
