/** Runs inputs until the job is done. Before each, it notes the input in a file that outlives a hang or a crash. */
import { openSync, writeSync } from "node:fs";
import { Mutator, reduce } from "./mutate";
import type { Finding, Job, Note } from "./supervise";
import { type Input, type Target, Violation } from "./target";

/** Reducing gives up after this long, so that slow inputs do not take up the run. */
const REDUCE_MILLISECONDS = 5000;

const job: Job & { notePath: string } = JSON.parse(process.argv[2]);
const noteFile = openSync(job.notePath, "w");
const tally = { inputs: 0, accepted: 0 };

function judge(target: Target, input: Input): boolean | Omit<Finding, "input"> {
  const { user, system } = process.cpuUsage();
  const note: Note = { ...tally, cpuSeconds: (user + system) / 1e6, input: input.bytes.toString("latin1") };
  writeSync(noteFile, `${JSON.stringify(note)}\n`, 0);
  try {
    return target.check(input);
  } catch (error) {
    if (error instanceof Violation) return { kind: error.kind, detail: error.message };
    const thrower = /^\s+at (\S+)/m.exec(error.stack)?.[1];
    return { kind: `${error.name} in ${thrower}`, detail: error.stack.split("\n").slice(0, 5).join("\n") };
  }
}

function reduced(target: Target, input: Input, finding: Omit<Finding, "input">): Finding {
  const until = Date.now() + REDUCE_MILLISECONDS;
  const bytes = reduce(input.bytes, (smaller) => {
    const verdict = Date.now() < until && judge(target, { ...input, bytes: smaller });
    if (typeof verdict === "boolean" || verdict.kind !== finding.kind) return false;
    finding = verdict;
    return true;
  });
  return { ...finding, input: bytes.toString("latin1"), variant: input.variant };
}

export function runJob(targets: Record<string, Target>): void {
  const target = targets[job.target];
  const mutator = new Mutator(target, job.seed);
  const kinds = new Set<string>();
  while (tally.inputs < job.inputs && Date.now() < job.until) {
    const input = mutator.next();
    tally.inputs++;
    const verdict = judge(target, input);
    if (verdict === true) {
      tally.accepted++;
      mutator.keep(input.bytes);
    } else if (verdict && !kinds.has(verdict.kind)) {
      kinds.add(verdict.kind);
      writeSync(1, `${JSON.stringify(reduced(target, input, verdict))}\n`);
    }
  }
}
