import { setTimeout } from "node:timers/promises";

/** Tells when typing has stopped, for work that the next keystroke would make void. */
export class Pause {
  private endsAt = 0;

  constructor(private readonly milliseconds: number) {}

  get isOver(): boolean {
    return performance.now() >= this.endsAt;
  }

  restart(): void {
    this.endsAt = performance.now() + this.milliseconds;
  }

  async over(): Promise<void> {
    while (!this.isOver) await setTimeout(this.endsAt - performance.now());
  }
}
