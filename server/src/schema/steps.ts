/** Long work that an editor can interrupt, so that it never holds up typing. */

/** It yields wherever it may be left for a while. */
export type Steps<Result = void> = Generator<void, Result>;

/** Work was left at its deadline. The same call goes on with it. */
export class OutOfTime extends Error {}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Keeps the last job that was left unfinished. */
export class Resumable<Result> {
  private left: { readonly key: readonly unknown[]; readonly steps: Steps<Result> } | undefined;

  /**
   * Goes on with the job that has this key, or else starts one. The deadline is by `Date.now()`.
   * @throws OutOfTime
   */
  run(key: readonly unknown[], start: () => Steps<Result>, deadline = Infinity): Result {
    const isLeft = this.left?.key.every((part, index) => part === key[index]);
    const steps = isLeft ? this.left!.steps : start();
    if (isLeft) this.drop();
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      if (deadline !== Infinity && Date.now() >= deadline) break;
    }
    this.left = { key, steps };
    throw new OutOfTime();
  }

  drop(): void {
    this.left = undefined;
  }
}
