import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToUri } from "../../server/src/resources/node/paths";
import { checkFile, SchemaStore } from "../../server/src/schema/check";
import { isSyntaxError } from "../../server/src/syntax/problem";
import { canonicalForm } from "./canonical";
import { suiteResources } from "./resources";

export interface Outcome {
  id: string;
  passed: boolean;
  detail?: string;
  /** The scores that it counts towards, beside its suite's. */
  groups?: string[];
}

/** Judges each case as `xylem validate --offline` would. */
export function runValidationSuite(folder: string, wanted: (id: string) => boolean): Outcome[] {
  const cases = readFileSync(path.join(folder, "cases.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const ids = new Set(cases.map(({ id }) => id));
  const setups = new Map();
  const setupFor = (catalog?: string) => {
    if (!setups.has(catalog))
      setups.set(catalog, { resources: suiteResources(folder, catalog), store: new SchemaStore() });
    return setups.get(catalog);
  };
  return cases
    .filter((testCase) => wanted(testCase.id))
    .map((testCase) => {
      const { id, xsdVersion } = testCase;
      const groups = xsdVersion && path.basename(folder) === "xsd" ? [xsdVersion] : [];
      if (groups[0] === "1.1" && !ids.has(id.replace(/@1\.1$/, "@1.0"))) groups.push("1.1 only");
      try {
        const detail = failureOf(testCase, folder, setupFor(testCase.catalog));
        return { id, passed: detail === undefined, detail, groups };
      } catch (error) {
        return { id, passed: false, detail: String(error.stack).slice(0, 400), groups };
      }
    });
}

function failureOf(testCase, folder: string, { resources, store }): string | undefined {
  const { file, expect, xsdVersion, phase, canonical } = testCase;
  const schemas = (testCase.schemas ?? []).map((schema) => path.join(folder, schema));
  const results = (file ? [path.join(folder, file)] : schemas).map((input) => {
    const uri = pathToUri(input);
    return checkFile(
      { uri, read: () => readFileSync(input) },
      {
        loader: resources.loaderFor(uri, { allow: schemas }),
        store,
        schemas: file
          ? schemas.map((schema) => ({ location: pathToUri(schema), base: undefined, purpose: "grammar" }))
          : [],
        xsdVersion,
        phase,
        wellFormed: expect === "well-formed",
        requireSchema: "xmlVersion" in testCase,
      },
    );
  });
  const errors = results.flatMap(({ problems }) => problems).filter(({ severity }) => severity === "error");
  let found = errors.length > 0 ? "invalid" : "valid";
  if (errors.some(({ incomplete }) => incomplete)) found = "not judged";
  // A fault that shows only with a document, and perhaps a phase.
  if (file && expect === "schema-invalid") {
    return errors.some(({ code }) => code === "unusable-schema")
      ? undefined
      : `expected a faulty schema, found ${found}`;
  }
  if ("xmlVersion" in testCase && errors.some(isSyntaxError)) found = "not-well-formed";
  if (found !== expect.replace(/^schema-/, "").replace(/^well-formed$/, "valid")) {
    return `expected ${expect}, found ${found} (${file ?? testCase.schemas[0]}) ${errors[0]?.message ?? ""}`;
  }
  const isCanonical =
    !canonical || canonicalForm(results[0].file) === readFileSync(path.join(folder, canonical), "utf8");
  return isCanonical ? undefined : "the canonical form differs";
}
