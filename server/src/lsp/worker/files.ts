/** The worker thread for files on disk: it validates and formats them, one job at a time. */
import { parentPort } from "node:worker_threads";
import { Loaders } from "../loaders";
import { Workspace } from "../workspace";
import { checkOnDisk } from "./check-on-disk";
import { failed } from "./failures";
import { formatOnDisk } from "./format-on-disk";
import type { Outcome, ToFileWorker } from "./messages";

const overlay = new Map<string, string>();
let loaders: Loaders;

async function answer({ workspace, changed, job }: ToFileWorker): Promise<Outcome> {
  if (workspace) {
    overlay.clear();
    loaders = new Loaders(new Workspace(workspace), (uri) => overlay.get(uri));
  }
  for (const [uri, text] of changed) {
    if (text === undefined) overlay.delete(uri);
    else overlay.set(uri, text);
    loaders.fileChanged(uri);
  }
  const work = job.name === "check" ? checkOnDisk(loaders, job.params.uri) : formatOnDisk(loaders, job.params);
  return { type: "done", result: await work };
}

parentPort!.on("message", (message: ToFileWorker) => {
  void answer(message)
    .catch((error: unknown) => failed(error, `The ${message.job.name} job`))
    .then((outcome) => parentPort!.postMessage(outcome));
});
