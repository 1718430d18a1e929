/** Timing, and the table's rows. */
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import path from "node:path";
import { FOLDER } from "./documents";

export const XYLEM = [process.execPath, path.join(__dirname, "../../dist/xylem.js")];

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export const median = (values: readonly number[]) => percentile(values, 0.5);

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export interface Run {
  readonly milliseconds: number;
  /** The peak of resident memory. */
  readonly megabytes: number;
  readonly status: number;
  /** The file that holds the standard output. */
  readonly output: string;
}

export function run([program, ...args]: readonly string[], name = "output"): Run {
  const [output, usage] = [name, "usage"].map((file) => path.join(FOLDER, `${file}.txt`));
  const descriptor = openSync(output, "w");
  const start = performance.now();
  const { status, error } = spawnSync("/usr/bin/time", ["-qf", "%M", "-o", usage, program, ...args], {
    stdio: ["ignore", descriptor, "ignore"],
  });
  const milliseconds = performance.now() - start;
  closeSync(descriptor);
  if (error || status === 127) throw new Error(`Cannot run ${program}. docs/performance.md lists what to install.`);
  return { milliseconds, megabytes: (Number(readFileSync(usage, "utf8")) * 1024) / 1e6, status: status!, output };
}

/** Runs both in turns, so that a slow moment of the machine hits both. They must agree on success. */
export function compare(ours: readonly string[], peer: readonly string[], rounds = 5): [Run, Run] {
  const pairs = Array.from({ length: rounds }, () => [run(ours, "ours"), run(peer, "peer")]);
  for (const [own, other] of pairs)
    agree(`success of ${ours.slice(2).join(" ")}`, own.status === 0, other.status === 0);
  const typical = (side: number): Run => ({
    ...pairs[0][side],
    milliseconds: median(pairs.map((pair) => pair[side].milliseconds)),
    megabytes: median(pairs.map((pair) => pair[side].megabytes)),
  });
  return [typical(0), typical(1)];
}

export function agree(what: string, ours: unknown, expected: unknown): void {
  if (ours !== expected) throw new Error(`The answers differ on the ${what}: ${ours} for ${expected}.`);
}

const figure = (value: number) =>
  Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString("en", { maximumFractionDigits: 4 });
export const duration = (ms: number) => (ms < 1000 ? `${figure(ms)} ms` : `${(ms / 1000).toFixed(2)} s`);
export const size = (megabytes: number) => `${figure(megabytes)} MB`;

export const tally = { met: 0, missed: 0 };

function print(cells: string[], target: string, isMet: boolean | undefined): void {
  if (isMet !== undefined) tally[isMet ? "met" : "missed"]++;
  console.log(`| ${[...cells, isMet === false ? `${target}, **missed**` : target].join(" | ")} |`);
}

/** A figure beside a peer's. `target` is the highest ratio that will do. */
export function ratioRow(work: string, ours: number, peer: string, theirs: number, target?: number, show = duration) {
  const cells = [work, show(ours), `${peer}: ${show(theirs)}`, figure(ours / theirs)];
  print(cells, target === undefined ? "" : figure(target), target === undefined ? undefined : ours / theirs <= target);
}

export function limitRow(work: string, ours: number, limit: number, show = duration): void {
  print([work, show(ours), "", ""], show(limit), ours <= limit);
}
