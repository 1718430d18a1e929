/** `npm run test:editor [-- FILTER...] [--name TEXT]`: the tests that need a real VS Code. See docs/development.md. */
import path from "node:path";
import { parseArgs } from "node:util";
import { globSync } from "tinyglobby";
import { runScript } from "../../scripts/project";
import { runApiTests } from "./harness/run-api";
import { exitWith, type Tally } from "./harness/tally";
import { runUiTests } from "./harness/ui";

const HALVES = { api: runApiTests, ui: runUiTests };

/** A filter is the name of a half, or a part of a file's path. */
function isChosen(file: string, half: string, filter: string): boolean {
  return Object.hasOwn(HALVES, filter) ? filter === half : `test/editor/${file}`.includes(filter);
}

runScript(async () => {
  const { values, positionals: filters } = parseArgs({ allowPositionals: true, options: { name: { type: "string" } } });
  const tallies: Tally[] = [];
  for (const [half, run] of Object.entries(HALVES)) {
    const files = globSync(`${half}/*.test.ts`, { cwd: __dirname })
      .filter((file) => filters.length === 0 || filters.some((filter) => isChosen(file, half, filter)))
      .sort();
    if (files.length === 0) continue;
    console.log(`\n${files.join(" ")}`);
    const paths = files.map((file) => path.join(__dirname, file));
    tallies.push(await run(paths, values.name ?? ""));
  }
  if (tallies.length === 0) throw new Error(`No test file matches ${filters.join(" or ")}.`);
  exitWith(tallies);
});
