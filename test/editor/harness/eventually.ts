import { setTimeout as pause } from "node:timers/promises";

/** The limit on any one wait. Only a failing test waits this long, so it allows for a busy machine. */
export const PATIENCE_MS = 1000 * Number(process.env.XYLEM_TEST_PATIENCE ?? 90);
const POLL_MS = 100;

/** Repeats `check` until it no longer throws, and returns its result. Out of patience, throws its last error. */
export async function eventually<T>(check: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(POLL_MS);
  }
}
