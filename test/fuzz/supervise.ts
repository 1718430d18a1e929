/** Runs a target in a child process, and starts another when an input hangs it or ends it. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";

export interface Job {
  readonly target: string;
  readonly seed: number;
  /** The run ends after this many inputs, or at `until` by `Date.now()`. */
  readonly inputs: number;
  readonly until: number;
}

export interface Finding {
  readonly kind: string;
  readonly detail: string;
  /** One character for each byte. */
  readonly input: string;
  readonly variant?: number;
}

export interface Tally {
  inputs: number;
  accepted: number;
  cpuSeconds: number;
}

export type Note = Tally & Pick<Finding, "input">;

export const TARGET_NAMES = ["xml", "dtd", "xpath", "pattern", "compact"];

/** An input takes about a millisecond. This leaves room for a busy machine. */
const HANG_SECONDS = 20;
const HEAP_MEGABYTES = 512;

export class Fuzzer {
  private readonly folder = mkdtempSync(join(tmpdir(), "xylem-fuzz-"));
  private readonly script = join(this.folder, "child.mjs");
  private readonly notePath = join(this.folder, "note");

  /** The child is a bundle, so the source can be edited during a long run. */
  constructor(program = "targets/index.ts") {
    const banner = { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' };
    const mainFields = ["module", "main"];
    const outfile = this.script;
    buildSync({
      entryPoints: [join(__dirname, program)],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      mainFields,
      banner,
    });
  }

  async run(job: Job, report: (finding: Finding) => void, hangSeconds = HANG_SECONDS): Promise<Tally> {
    const tally: Tally = { inputs: 0, accepted: 0, cpuSeconds: 0 };
    for (let seed = job.seed; tally.inputs < job.inputs && Date.now() < job.until; seed += 1000) {
      const note = await this.runChild({ ...job, seed, inputs: job.inputs - tally.inputs }, report, hangSeconds);
      for (const key of Object.keys(tally)) tally[key] += note[key];
    }
    return tally;
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true });
  }

  private async runChild(job: Job, report: (finding: Finding) => void, hangSeconds: number): Promise<Note> {
    const { script, notePath } = this;
    writeFileSync(notePath, "");
    const options = [`--max-old-space-size=${HEAP_MEGABYTES}`, script, JSON.stringify({ ...job, notePath })];
    const child = spawn(process.execPath, options, { cwd: join(__dirname, "../.."), stdio: "pipe" });
    createInterface(child.stdout).on("line", (line) => report(JSON.parse(line)));
    let errors = "";
    child.stderr.on("data", (text) => (errors = (errors + text).slice(-2000)));

    const readNote = () => readFileSync(notePath, "utf8").split("\n")[0];
    let lastNote = "";
    const watch = setInterval(() => {
      const note = readNote();
      if (note !== "" && note === lastNote) child.kill("SIGKILL");
      lastNote = note;
    }, hangSeconds * 1000);
    const [status] = await once(child, "close");
    clearInterval(watch);

    if (readNote() === "" && status !== 0) throw new Error(`The fuzzer did not start.\n${errors}`);
    const note: Note = JSON.parse(readNote() || '{ "inputs": 0, "accepted": 0, "cpuSeconds": 0 }');
    if (status !== 0) report({ kind: child.killed ? "hang" : "crash", detail: errors, input: note.input });
    return note;
  }
}
