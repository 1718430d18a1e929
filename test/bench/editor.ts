import { readFileSync } from "node:fs";
import path from "node:path";
import { runApiTests } from "../editor/harness/run-api";
import { document, FOLDER } from "./documents";
import { agree, median, percentile, ratioRow } from "./measure";

export async function editor(): Promise<void> {
  for (const megabytes of [0.01, 10]) document(megabytes);
  process.env.XYLEM_BENCH_FOLDER = FOLDER;
  agree("run in VS Code", (await runApiTests([path.join(__dirname, "in-editor.ts")], "")).failed, 0);
  const [small, large] = JSON.parse(readFileSync(path.join(FOLDER, "editor.json"), "utf8"));
  ratioRow("In VS Code: an edit to its diagnostics, 10 MB, median", median(large), "10 kB", median(small));
  ratioRow("The same, 95th percentile", percentile(large, 0.95), "10 kB", percentile(small, 0.95));
}
