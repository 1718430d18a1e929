/** The entry of both worker threads, and of the process for a transformation. The thread for queries has a signal. */
import { isMainThread, workerData } from "node:worker_threads";

void (isMainThread ? import("./transformer") : workerData ? import("./queries") : import("./files"));
