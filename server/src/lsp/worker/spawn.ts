import path from "node:path";
import { Worker } from "node:worker_threads";

export const WORKER_FILE = path.join(__dirname, "worker.js");

/** Standard output carries the protocol, so what a worker prints goes to standard error. */
export function spawnWorker(workerData?: Int32Array): Worker {
  const worker = new Worker(WORKER_FILE, { workerData, stdout: true });
  worker.stdout.pipe(process.stderr, { end: false });
  return worker;
}

export function isOutOfMemory(error: NodeJS.ErrnoException): boolean {
  return error.code === "ERR_WORKER_OUT_OF_MEMORY";
}
