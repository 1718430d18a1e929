/** The entry of both worker threads. The one for queries is given its signal; the one for files, nothing. */
import { workerData } from "node:worker_threads";

void (workerData ? import("./queries") : import("./files"));
