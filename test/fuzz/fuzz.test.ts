import { afterAll, describe, expect, test } from "vitest";
import { Fuzzer, TARGET_NAMES } from "./supervise";

async function fuzz(fuzzer: Fuzzer, target: string, inputs: number, hangSeconds?: number) {
  const findings = [];
  const job = { target, seed: 1, inputs, until: Number.MAX_SAFE_INTEGER };
  const tally = await fuzzer.run(job, (finding) => findings.push(finding), hangSeconds);
  return { findings, ...tally };
}

describe("a short run finds nothing", () => {
  const fuzzer = new Fuzzer();
  afterAll(() => fuzzer.dispose());

  test.each(TARGET_NAMES)("%s", async (target) => {
    const { findings, inputs, accepted } = await fuzz(fuzzer, target, 400);
    expect(findings).toEqual([]);
    expect(accepted).toBeGreaterThan(inputs / 20);
    expect(accepted).toBeLessThan(inputs);
  });
});

describe("the fuzzer", () => {
  const fuzzer = new Fuzzer("targets/faulty.ts");
  afterAll(() => fuzzer.dispose());

  test("reports a kind of throw once, reduced, and goes on", async () => {
    expect(await fuzz(fuzzer, "throws", 100)).toMatchObject({
      findings: [{ kind: expect.stringContaining("SyntaxError"), input: "<!>" }],
      inputs: 100,
    });
  });

  test("ends a hang, and tells its input", async () => {
    const { findings } = await fuzz(fuzzer, "hangs", 1, 0.1);
    expect(findings).toMatchObject([{ kind: "hang", input: expect.stringMatching(/one|two|three/) }]);
  });
});
