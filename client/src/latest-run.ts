import { type CancellationToken, CancellationTokenSource, type Disposable } from "vscode";

/** Work of which only the newest matters: starting a run cancels the one before it. */
export class LatestRun implements Disposable {
  private source: CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;

  start(): CancellationToken {
    this.cancel();
    this.source = new CancellationTokenSource();
    return this.source.token;
  }

  /** `run` must handle its own errors. */
  schedule(milliseconds: number, run: (token: CancellationToken) => Promise<void>): void {
    const token = this.start();
    this.timer = setTimeout(() => void run(token), milliseconds);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.source?.cancel();
    this.source = undefined;
  }

  dispose(): void {
    this.cancel();
  }
}
