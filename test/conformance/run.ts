/**
 * npm run conformance -- DIR [SUITE]... [--failures] [--only REGEX]
 * DIR holds the suites, as folders or as .tar.xz archives. The run fails if a score is below its floor in floors.json.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { runCompactSuite } from "../schema/relaxng/compact-suite";
import { runCompletionSuite } from "./completion";
import { runFixesSuite } from "./fixes";
import floors from "./floors.json";
import { runInferenceSuite } from "./inference";
import { runInvoiceSuite } from "./invoices";
import { type Outcome, runValidationSuite } from "./validation";
import { runXPathSuite } from "./xpath/suite";
import { canCompareWithXsltproc, runDocBookComparison } from "./xslt";

interface Suite {
  /** By default, the suite's own name. */
  readonly archive?: string;
  readonly run: (folder: string, wanted: (id: string) => boolean) => Outcome[] | Promise<Outcome[]>;
}

const SUITES: Record<string, Suite> = {
  xml: { run: runValidationSuite },
  xsd: { run: runValidationSuite },
  "xsd-datatypes": { run: runValidationSuite },
  xpath: { run: async (folder, wanted) => (await runXPathSuite(folder)).filter(({ id }) => wanted(id)) },
  relaxng: { run: (folder, wanted) => [...runValidationSuite(folder, wanted), ...runCompactSuite(folder, wanted)] },
  schematron: { run: runValidationSuite },
  corpus: { run: runValidationSuite },
  invoices: { archive: "corpus", run: runInvoiceSuite },
  completion: { archive: "corpus", run: runCompletionSuite },
  fixes: { archive: "corpus", run: runFixesSuite },
  inference: { archive: "corpus", run: runInferenceSuite },
  docbook: { archive: "corpus", run: runDocBookComparison },
};
const NAMES = Object.keys(SUITES);

async function runSuite(directory: string, suite: string, only: RegExp): Promise<Outcome[]> {
  const { archive = suite, run } = SUITES[suite];
  const scratch = existsSync(path.join(directory, archive))
    ? undefined
    : mkdtempSync(path.join(tmpdir(), "xylem-suite-"));
  try {
    if (scratch) execFileSync("tar", ["-xf", path.resolve(directory, `${archive}.tar.xz`), "-C", scratch]);
    return await run(path.resolve(scratch ?? directory, archive), (id) => only.test(id));
  } finally {
    if (scratch) rmSync(scratch, { recursive: true });
  }
}

async function main(): Promise<void> {
  const options = { failures: { type: "boolean" }, only: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [directory, ...chosen] = positionals;
  if (!directory || chosen.some((suite) => !NAMES.includes(suite))) {
    throw new Error(`Usage: npm run conformance -- DIR [${NAMES.join(" | ")}]... [--failures] [--only REGEX]`);
  }
  let [met, missed] = [0, 0];
  for (const suite of chosen.length > 0 ? chosen : NAMES) {
    if (suite === "docbook" && !canCompareWithXsltproc())
      throw new Error("The docbook suite needs xsltproc and docbook-xsl.");
    const outcomes = await runSuite(directory, suite, new RegExp(values.only ?? ""));
    if (values.failures) for (const { id, passed, detail } of outcomes) if (!passed) console.log(`${id}: ${detail}`);
    for (const [score, floor] of Object.entries(floors)) {
      if (score !== suite && !score.startsWith(`${suite} `)) continue;
      const cases = outcomes.filter(({ groups }) => score === suite || groups?.includes(score.slice(suite.length + 1)));
      const passed = cases.filter((outcome) => outcome.passed).length;
      const percent = (100 * passed) / cases.length;
      const holds = percent >= floor;
      if (holds) met++;
      else missed++;
      console.log(
        `${holds ? "ok  " : "LOW "} ${score.padEnd(15)} ${passed} of ${cases.length}, ${percent.toFixed(2)}% (floor ${floor}%)`,
      );
    }
  }
  console.log(`${met} passed, ${missed} failed`);
  process.exitCode = missed > 0 ? 1 : 0;
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
