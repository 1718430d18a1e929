/** The long run: `npm run fuzz -- TARGET --minutes N --seed S`. Status 1 means that it found something. */
import { parseArgs } from "node:util";
import { Fuzzer, TARGET_NAMES } from "./supervise";

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { minutes: { type: "string", default: "10" }, seed: { type: "string", default: "1" } },
  });
  const [target, minutes, seed] = [positionals[0], Number(values.minutes), Number(values.seed)];
  if (!TARGET_NAMES.includes(target) || !(minutes > 0) || !Number.isInteger(seed)) {
    console.error(`Usage: npm run fuzz -- ${TARGET_NAMES.join("|")} [--minutes N] [--seed S]`);
    return 2;
  }
  const fuzzer = new Fuzzer();
  const start = Date.now();
  let findings = 0;
  const job = { target, seed, inputs: Number.MAX_SAFE_INTEGER, until: start + minutes * 60_000 };
  const { inputs, accepted, cpuSeconds } = await fuzzer
    .run(job, (finding) => {
      findings++;
      console.log(JSON.stringify(finding));
    })
    .finally(() => fuzzer.dispose());
  const times = `${Math.round((Date.now() - start) / 1000)} s, ${Math.round(cpuSeconds)} s of CPU`;
  console.log(`${target}, seed ${seed}: ${inputs} inputs (${accepted} accepted) in ${times}. Findings: ${findings}.`);
  return findings > 0 ? 1 : 0;
}

void main().then((status) => (process.exitCode = status));
