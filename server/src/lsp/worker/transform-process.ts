import { fork } from "node:child_process";
import { type CancellationToken, ResponseError } from "vscode-languageserver";
import { cancelled, declined } from "../failure";
import type { Outcome, ToTransformer } from "./messages";
import { WORKER_FILE } from "./spawn";

/** Of what a transformation prints, the end is kept. */
const MOST_PRINTED = 1 << 20;

/**
 * Runs one job in a process of its own. A rule module may block in a system call, exit, or leave timers behind, and
 * only a process can be ended whatever it does. Each run also imports the module afresh.
 */
export async function runTransformer(
  job: ToTransformer,
  token: CancellationToken,
): Promise<{ result: unknown; printed: string }> {
  if (token.isCancellationRequested) throw cancelled();
  const child = fork(WORKER_FILE, {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const end = (): void => void child.kill("SIGKILL");
  let printed = "";
  for (const stream of [child.stdout!, child.stderr!]) {
    stream.setEncoding("utf8").on("data", (chunk: string) => (printed = (printed + chunk).slice(-MOST_PRINTED)));
  }
  process.once("exit", end);
  try {
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      token.onCancellationRequested(() => reject(cancelled()));
      child.on("message", resolve).on("error", reject);
      child.on("close", (status, signal) => {
        const message = `The transformation ended without a result (${signal ?? `status ${status}`}).`;
        reject(declined(message, { reason: "transformation", printed }));
      });
      child.send(job);
    });
    // What was printed before the answer was sent is in the pipes, and is read in this turn of the event loop.
    await new Promise(setImmediate);
    if (outcome.type === "done") return { result: outcome.result, printed };
    throw new ResponseError(outcome.code, outcome.message, outcome.data && { ...outcome.data, printed });
  } finally {
    end();
    process.off("exit", end);
  }
}
