/** The worker thread for queries: it keeps copies of documents, and answers one job at a time. */
import { parentPort, workerData } from "node:worker_threads";
import { cancelled } from "../failure";
import type { Params, Result } from "../protocol";
import { compare } from "./compare";
import { Evaluations } from "./evaluations";
import { failed } from "./failures";
import { generateSchema } from "./generate-schema";
import { completeQuery, query, removeMatches } from "./matches";
import { type FromWorker, type Job, type QueryMethod, Signal, type ToWorker } from "./messages";
import { editMatches, refactor } from "./restructure";
import { Sources } from "./sources";
import { Tables } from "./tables";

const signal = workerData as Int32Array;
const send = (message: FromWorker): void => parentPort!.postMessage(message);

const sources = new Sources();
const evaluations = new Evaluations(sources, {
  reading: () => send({ type: "reading" }),
  evaluating: (timeLimitSeconds) => send({ type: "evaluating", timeLimitSeconds }),
  checkpoint: () => {
    if (Atomics.load(signal, 0) === Signal.Stop) throw cancelled();
  },
});
const tables = new Tables(evaluations);

const HANDLERS: { readonly [Method in QueryMethod]: (params: Params<Method>) => Result<Method> } = {
  "xylem/query": (params) => query(evaluations, params),
  "xylem/completeQuery": (params) => completeQuery(evaluations, params),
  "xylem/removeMatches": (params) => removeMatches(evaluations, params),
  "xylem/editMatches": (params) => editMatches(evaluations, params),
  "xylem/refactor": (params) => refactor(evaluations, params),
  "xylem/compare": (params) => compare(evaluations, params),
  "xylem/table": (params) => tables.page(params),
  "xylem/export": (params) => tables.export(params),
  "xylem/generateSchema": (params) => generateSchema(evaluations, params),
};

function answer<Method extends QueryMethod>({ method, params }: Job<Method>): FromWorker {
  try {
    return { type: "done", result: HANDLERS[method](params) };
  } catch (error) {
    return failed(error, method);
  }
}

parentPort!.on("message", ({ workspace, updates, job }: ToWorker) => {
  if (workspace) sources.configure(workspace);
  for (const update of updates) sources.update(update);
  if (workspace || updates.some((update) => update.type !== "edit" || update.edits.length > 0)) {
    evaluations.forget();
    tables.forget();
  }
  if (job) send(answer(job));
});
