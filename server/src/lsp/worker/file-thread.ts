import type { Worker } from "node:worker_threads";
import { type CancellationToken, ResponseError } from "vscode-languageserver";
import type { Documents } from "../documents";
import { cancelled, declined } from "../failure";
import type { FileJobs, Outcome, ToFileWorker } from "./messages";
import { isOutOfMemory, spawnWorker } from "./spawn";

/** The worker holds compiled schemas, and the heap that a huge file has left. */
const IDLE_MILLISECONDS = 30_000;
/** A larger open file is no schema or catalog, and is read from disk if another includes it. */
export const LARGEST_OVERLAY = 8 << 20;

/** Works on files from disk in a thread of its own, one after another, so that neither typing nor a search waits. */
export class FileThread {
  private worker: Worker | undefined;
  /** The files that have changed since the worker last heard. `undefined` when it must start afresh. */
  private changed: Set<string> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly documents: Documents) {
    documents.listen({
      closed: ({ canonicalUri }) => this.changed?.add(canonicalUri),
      fileChanged: (uri) => (uri === undefined ? this.startAfresh() : this.changed?.add(uri)),
    });
  }

  run<Name extends keyof FileJobs>(
    name: Name,
    params: FileJobs[Name]["params"],
    token?: CancellationToken,
  ): Promise<FileJobs[Name]["result"]> {
    const answer = this.queue.then(() => this.start({ name, params } as ToFileWorker["job"], token));
    this.queue = answer.catch(() => undefined);
    return answer as Promise<FileJobs[Name]["result"]>;
  }

  /** The next job uses nothing that was compiled before it, and tries failed downloads again. */
  startAfresh(): void {
    this.changed = undefined;
  }

  private async start(job: ToFileWorker["job"], token: CancellationToken | undefined): Promise<unknown> {
    if (token?.isCancellationRequested) throw cancelled();
    clearTimeout(this.idle);
    const worker = (this.worker ??= spawnWorker());
    let cancellation: { dispose(): void } | undefined;
    try {
      const outcome = await new Promise<Outcome>((resolve, reject) => {
        cancellation = token?.onCancellationRequested(() => reject(cancelled()));
        worker.removeAllListeners("message").on("message", resolve);
        worker.removeAllListeners("error").on("error", (error: Error) => {
          if (this.worker === worker) this.end();
          reject(isOutOfMemory(error) ? declined("There is not enough memory.", { reason: "unreadable" }) : error);
        });
        worker.postMessage({ ...this.takeNews(), job } satisfies ToFileWorker);
      }).catch((error: unknown) => {
        this.end();
        throw error;
      });
      if (outcome.type === "done") return outcome.result;
      throw new ResponseError(outcome.code, outcome.message, outcome.data);
    } finally {
      cancellation?.dispose();
      this.idle = setTimeout(() => this.end(), IDLE_MILLISECONDS);
    }
  }

  private takeNews(): Omit<ToFileWorker, "job"> {
    const { documents, changed } = this;
    this.changed = new Set();
    const uris = changed ? [...changed] : documents.all().map(({ canonicalUri }) => canonicalUri);
    const textOf = (uri: string): string | undefined => {
      const text = documents.peek(uri)?.text;
      return text && text.length <= LARGEST_OVERLAY ? text.toString() : undefined;
    };
    const workspace = changed ? undefined : documents.loaders.workspace.state;
    return { workspace, changed: new Map(uris.map((uri) => [uri, textOf(uri)])) };
  }

  private end(): void {
    void this.worker?.terminate();
    this.worker = this.changed = undefined;
  }
}
