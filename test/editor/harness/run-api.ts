import { existsSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { runTests } from "@vscode/test-electron";
import { build } from "esbuild";
import { projectRoot } from "../../../scripts/project";
import { scratchFolder } from "../../../scripts/scratch";
import { installCodeServer } from "../../../scripts/vscode/install";
import type { ApiRun } from "./api";
import { writeFileIn } from "./files";
import type { Tally } from "./tally";

const FOLLOW_MS = 200;

/** Runs test files inside VS Code, with the extension loaded from this folder. */
export async function runApiTests(files: readonly string[], name: string): Promise<Tally> {
  const scratch = scratchFolder();
  const workspace = path.join(scratch, "workspace");
  mkdirSync(workspace);
  const run = { name, logFile: writeFileIn(scratch, "log", ""), tallyFile: path.join(scratch, "tally.json") };
  const extensionTestsPath = path.join(scratch, "tests.js");
  await bundle(files, run, extensionTestsPath);

  installCodeServer();
  const stopFollowing = follow(run.logFile);
  await runTests({
    vscodeExecutablePath: path.join(__dirname, "code.ts"),
    extensionDevelopmentPath: projectRoot,
    extensionTestsPath,
    launchArgs: [workspace],
  }).catch((error: unknown) => console.error(String(error)));
  stopFollowing();

  // VS Code reports success when its extension host dies in a test, so only the tally counts.
  if (existsSync(run.tallyFile)) return JSON.parse(readFileSync(run.tallyFile, "utf8")) as Tally;
  console.log("  FAIL  VS Code ended before the tests did. XYLEM_TEST_VERBOSE=1 shows its log.");
  return { passed: 0, failed: 1 };
}

async function bundle(files: readonly string[], run: ApiRun, outfile: string): Promise<void> {
  const contents = [
    ...files.map((file) => `import ${JSON.stringify(file)};`),
    `import { runRegistered } from "./api";`,
    `export const run = () => runRegistered(${JSON.stringify(run)});`,
  ].join("\n");
  await build({
    stdin: { contents, resolveDir: __dirname },
    outfile,
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
}

/** Prints a file as it grows, until the returned function is called. */
function follow(file: string): () => void {
  let printed = 0;
  const printNew = (): void => {
    const bytes = readFileSync(file);
    process.stdout.write(bytes.subarray(printed));
    printed = bytes.length;
  };
  const timer = setInterval(printNew, FOLLOW_MS);
  return () => {
    clearInterval(timer);
    printNew();
  };
}
