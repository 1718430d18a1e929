import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import path from "node:path";

const cleanUps: (() => void)[] = [];

/** Runs `cleanUp` when this process ends, by a signal too. What was set up last is cleaned up first. */
export function atExit(cleanUp: () => void): void {
  if (cleanUps.unshift(cleanUp) > 1) return;
  process.once("exit", () => cleanUps.forEach((each) => each()));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
}

/** A new folder that only this user can read, and that is removed when this process ends. */
export function scratchFolder(parent = tmpdir()): string {
  const folder = realpathSync(mkdtempSync(path.join(parent, "xylem-")));
  atExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
