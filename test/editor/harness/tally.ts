import { PATIENCE_MS } from "./eventually";

const TEST_LIMIT_MS = 4 * PATIENCE_MS;

export interface Test {
  readonly name: string;
  run(): unknown;
}

export interface Tally {
  passed: number;
  failed: number;
}

/** Runs the tests in turn, and prints a line for each. */
export async function runInTurn(tests: readonly Test[], print: (text: string) => void = console.log): Promise<Tally> {
  const tally = { passed: 0, failed: 0 };
  for (const test of tests) {
    const start = Date.now();
    try {
      await runWithinLimit(test);
      tally.passed++;
      print(`  ok    ${test.name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
    } catch (error) {
      tally.failed++;
      const details = error instanceof Error ? (error.stack ?? error.message) : String(error);
      print(`  FAIL  ${test.name}\n${details.replace(/^/gm, "        ")}`);
    }
  }
  return tally;
}

async function runWithinLimit(test: Test): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Still running after ${TEST_LIMIT_MS / 1000} s.`)), TEST_LIMIT_MS);
  });
  await Promise.race([test.run(), limit]).finally(() => clearTimeout(timer));
}

/** Prints the closing line and ends the process. A run without a test is a failure. */
export function exitWith(tallies: readonly Tally[]): never {
  const passed = tallies.reduce((sum, tally) => sum + tally.passed, 0);
  const failed = tallies.reduce((sum, tally) => sum + tally.failed, 0);
  console.log(`\n${passed} passed, ${failed} failed`);
  process.exit(failed > 0 || passed === 0 ? 1 : 0);
}
