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
import floors from "./floors.json";
import { type Outcome, runValidationSuite } from "./validation";

const SUITES = ["xml", "xsd", "xsd-datatypes", "xpath", "relaxng", "corpus"];

async function runSuite(directory: string, suite: string, only: RegExp): Promise<Outcome[]> {
  const scratch = existsSync(path.join(directory, suite))
    ? undefined
    : mkdtempSync(path.join(tmpdir(), "xylem-suite-"));
  try {
    if (scratch) execFileSync("tar", ["-xf", path.resolve(directory, `${suite}.tar.xz`), "-C", scratch]);
    const folder = path.resolve(scratch ?? directory, suite);
    const wanted = (id: string) => only.test(id);
    if (suite === "relaxng") return [...runValidationSuite(folder, wanted), ...runCompactSuite(folder, wanted)];
    if (suite !== "xpath") return runValidationSuite(folder, wanted);
    const { runXPathSuite } = await import("./xpath/suite");
    return (await runXPathSuite(folder)).filter(({ id }) => only.test(id));
  } finally {
    if (scratch) rmSync(scratch, { recursive: true });
  }
}

async function main(): Promise<void> {
  const options = { failures: { type: "boolean" }, only: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [directory, ...chosen] = positionals;
  if (!directory || chosen.some((suite) => !SUITES.includes(suite))) {
    throw new Error(`Usage: npm run conformance -- DIR [${SUITES.join(" | ")}]... [--failures] [--only REGEX]`);
  }
  let [met, missed] = [0, 0];
  for (const suite of chosen.length > 0 ? chosen : SUITES) {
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
