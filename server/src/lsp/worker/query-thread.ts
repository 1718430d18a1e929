import type { Worker } from "node:worker_threads";
import { type CancellationToken, ResponseError } from "vscode-languageserver";
import type { Documents } from "../documents";
import { cancelled, declined } from "../failure";
import type { Params, QueryTarget, Result } from "../protocol";
import type { Workspace } from "../workspace";
import { type FromWorker, type Job, type QueryMethod, Signal, type ToWorker } from "./messages";
import { MirrorUpdates } from "./mirror-updates";
import { isOutOfMemory, spawnWorker } from "./spawn";

/** How long a query may ignore the signal to stop, before the worker is ended and its documents are lost with it. */
const GRACE_MILLISECONDS = 1000;
/** Past this, setTimeout fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

interface Task {
  readonly job: Job;
  readonly uris: readonly string[];
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** Runs queries one after another in a worker thread, so that diagnostics never wait for one. */
export class QueryThread {
  private readonly signal = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly updates: MirrorUpdates;
  private readonly waiting = new Set<Task>();
  private running: Task | undefined;
  private isEvaluating = false;
  private timer: NodeJS.Timeout | undefined;
  private worker: Worker | undefined;
  private sentWorkspace: Workspace | undefined;

  constructor(private readonly documents: Documents) {
    this.updates = new MirrorUpdates(documents);
    documents.listen({
      changed: (open, edits) => this.updates.changed(open, edits),
      outdated: (open, part) => part === "tree" && this.updates.closed(open),
      closed: (open) => {
        this.updates.closed(open);
        this.worker?.postMessage({ updates: this.updates.take([]) } satisfies ToWorker);
      },
    });
  }

  run<Method extends QueryMethod>(
    method: Method,
    params: Params<Method>,
    targets: readonly QueryTarget[],
    token: CancellationToken,
  ): Promise<Result<Method>> {
    const answer = new Promise((resolve, reject) => {
      if (token.isCancellationRequested) throw cancelled();
      const task = {
        job: { method, params },
        uris: targets.map(({ textDocument }) => textDocument.uri),
        resolve,
        reject,
      };
      token.onCancellationRequested(() => this.stop(task, cancelled()));
      this.waiting.add(task);
      this.startNext();
    });
    return answer as Promise<Result<Method>>;
  }

  private startNext(): void {
    const [task] = this.waiting;
    if (this.running || !task) return;
    this.waiting.delete(task);
    this.running = task;
    Atomics.store(this.signal, 0, Signal.Run);
    const { workspace } = this.documents.loaders;
    const state = workspace === this.sentWorkspace ? undefined : workspace.state;
    this.sentWorkspace = workspace;
    try {
      this.worker ??= this.spawn();
      this.worker.postMessage({
        workspace: state,
        updates: this.updates.take(task.uris),
        job: task.job,
      } satisfies ToWorker);
    } catch (error) {
      this.abandon(error);
    }
  }

  private spawn(): Worker {
    const worker = spawnWorker(this.signal);
    worker.on("message", (message: FromWorker) => this.worker === worker && this.receive(message));
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const reason = isOutOfMemory(error) ? declined("The query ran out of memory.", { reason: "expression" }) : error;
      if (this.worker === worker) this.abandon(reason);
    });
    return worker;
  }

  private receive(message: FromWorker): void {
    const task = this.running!;
    clearTimeout(this.timer);
    this.isEvaluating = message.type === "evaluating";
    if (message.type === "reading") return;
    if (message.type === "evaluating") return this.watch(task, message.timeLimitSeconds);
    if (message.type === "done") task.resolve(message.result);
    else task.reject(new ResponseError(message.code, message.message, message.data));
    this.running = undefined;
    this.startNext();
  }

  private watch(task: Task, seconds: number): void {
    if (Atomics.load(this.signal, 0) === Signal.Stop) return this.endAfterGrace();
    if (seconds === 0) return;
    const message = `The query was stopped after ${seconds} s. The setting xylem.query.timeLimitSeconds allows longer.`;
    const stop = (): void => this.stop(task, declined(message, { reason: "time-limit" }));
    this.timer = setTimeout(stop, Math.min(seconds * 1000, LONGEST_TIMER));
  }

  /** The client has its answer at once. A document that is being read is read to its end: the next query wants it. */
  private stop(task: Task, reason: ResponseError<unknown>): void {
    task.reject(reason);
    this.waiting.delete(task);
    if (task !== this.running || Atomics.exchange(this.signal, 0, Signal.Stop) === Signal.Stop) return;
    if (this.isEvaluating) this.endAfterGrace();
  }

  private endAfterGrace(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.abandon(cancelled()), GRACE_MILLISECONDS);
  }

  private abandon(reason: unknown): void {
    clearTimeout(this.timer);
    void this.worker?.terminate();
    this.running?.reject(reason);
    this.worker = this.running = this.sentWorkspace = undefined;
    this.isEvaluating = false;
    this.updates.reset();
    this.startNext();
  }
}
