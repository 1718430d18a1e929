/** Checks many files on every core. The outcomes are told in the order of the files, whichever thread found them. */
import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { type Outcome, outcomeOf } from "./check-input";
import type { Input } from "./inputs";
import type { ValidateOptions } from "./options";
import { Projects } from "./project";
import { stderr } from "./streams";

interface Share {
  /** The bundle that has this code. */
  readonly program: string;
  readonly inputs: readonly Input[];
  readonly options: ValidateOptions;
  /** How many of the inputs have been taken. */
  readonly taken: Int32Array;
}

/** Each thread has its own copy of every schema. */
const MOST_THREADS = 16;

export async function checkInThreads(
  inputs: readonly Input[],
  options: ValidateOptions,
  projects: Projects,
  tell: (outcome: Outcome, input: Input) => void,
): Promise<void> {
  // Warnings about settings are given here, once.
  for (const { file } of inputs) await projects.of(file).catch(() => undefined);
  const share: Share = { program: __filename, inputs, options, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  let told = 0;
  let running = Math.min(availableParallelism(), MOST_THREADS, inputs.length) - 1;
  let wake = (): void => undefined;
  const workers = Array.from({ length: running }, () =>
    new Worker('require(require("node:worker_threads").workerData.program).helpToValidate()', {
      eval: true,
      workerData: share,
    })
      .on("message", ([index, outcome]: [number, Outcome]) => {
        outcomes.set(index, outcome);
        wake();
      })
      // What a thread that has died leaves undone is done here.
      .on("error", () => undefined)
      .on("exit", () => {
        running--;
        wake();
      }),
  );
  try {
    while (told < inputs.length) {
      const index = running > 0 ? Atomics.add(share.taken, 0, 1) : told;
      if (index >= inputs.length) await new Promise<void>((resolve) => (wake = resolve));
      else if (!outcomes.has(index)) outcomes.set(index, await outcomeOf(inputs[index], projects, options));
      await nextTurn();
      for (; outcomes.has(told); outcomes.delete(told++)) tell(outcomes.get(told)!, inputs[told]);
    }
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/** Runs in each of the other threads. */
export async function takeInputs(): Promise<void> {
  const { inputs, options, taken } = workerData as Share;
  stderr.isMuted = true;
  const projects = new Projects(options);
  for (let index; (index = Atomics.add(taken, 0, 1)) < inputs.length;) {
    parentPort!.postMessage([index, await outcomeOf(inputs[index], projects, options)]);
  }
}
