/** The worker thread for files on disk: it validates and formats them and makes samples, one job at a time. */
import { parentPort } from "node:worker_threads";
import { Loaders } from "../loaders";
import { Workspace } from "../workspace";
import { checkOnDisk } from "./check-on-disk";
import { failed } from "./failures";
import { formatOnDisk } from "./format-on-disk";
import type { Outcome, ToFileWorker } from "./messages";
import { listRoots, writeSample } from "./samples";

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
  return { type: "done", result: await run(job) };
}

function run({ name, params }: ToFileWorker["job"]): Promise<unknown> {
  switch (name) {
    case "check":
      return checkOnDisk(loaders, params.uri);
    case "format":
      return formatOnDisk(loaders, params);
    case "roots":
      return listRoots(loaders, params);
    case "sample":
      return writeSample(loaders, params);
  }
}

parentPort!.on("message", (message: ToFileWorker) => {
  void answer(message)
    .catch((error: unknown) => failed(error, `The ${message.job.name} job`))
    .then((outcome) => parentPort!.postMessage(outcome));
});
