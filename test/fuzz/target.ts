import type { Problem } from "../../server/src/syntax/problem";
import { fail } from "../../server/src/xpath/errors";

export interface Input {
  readonly bytes: Buffer;
  /** What was mutated to make it. */
  readonly parent: Buffer;
  /** Picks among a target's ways to run an input, such as flags or the size of chunks. */
  readonly variant: number;
}

export interface Target {
  readonly samples: readonly (string | Buffer)[];
  /** What mutations insert. */
  readonly words: readonly string[];
  /** Whether the parser reads files, whose bytes need not be UTF-8. */
  readonly readsBytes?: boolean;
  /** Returns whether the parser accepts the input. Whatever it throws is a finding. */
  check(input: Input): boolean;
}

/** A broken rule. Findings with the same `kind` are reported once. */
export class Violation extends Error {
  constructor(
    readonly kind: string,
    detail = "",
  ) {
    super(detail);
  }
}

export function requireSame(kind: string, actual: unknown, expected: unknown): void {
  const [one, other] = [JSON.stringify(actual) ?? "", JSON.stringify(expected) ?? ""];
  if (one === other) return;
  let at = 0;
  while (one[at] === other[at]) at++;
  const around = (text: string) => text.slice(Math.max(0, at - 80), at + 120);
  throw new Violation(kind, `${around(one)} should be ${around(other)}`);
}

export function requireInside(code: string, { start, end }: { start: number; end: number }, length: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= length) return;
  throw new Violation(`${code} lies outside the text`, `${start}..${end} of ${length}`);
}

/** Each problem, and each place that it links to, covers whole characters of its file. */
export function requirePlaced(problems: readonly Problem[], ownText): void {
  for (const problem of problems) {
    for (const place of [problem, ...(problem.related ?? [])]) {
      const { bytes, length } = place.file?.text ?? ownText;
      requireInside(problem.code, place, length);
      if ([place.start, place.end].some((offset) => offset < length && (bytes[offset] & 0xc0) === 0x80)) {
        throw new Violation(`${problem.code} splits a character`, `${place.start}..${place.end}`);
      }
    }
  }
}

/** The result of `job`, or nothing if it throws the parser's own type of error. */
export function attempt<Result>(type, job: () => Result, inspect = (error): unknown => error): Result | undefined {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof type)) throw error;
    inspect(error);
    return undefined;
  }
}

/** An expression may ask for endless work. That is no hang as long as the engine lets its caller stop it. */
export function timeLimit(): () => void {
  const until = Date.now() + 200;
  return () => {
    if (Date.now() > until) fail("XPDY0130", "Out of time.", { start: 0, end: 0 });
  };
}
