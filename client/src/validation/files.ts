import { type CancellationToken, commands, type Disposable, type Progress, Uri, window } from "vscode";
import type { Tally } from "../../../server/src/lsp/protocol";
import { command } from "../command";
import { activeFile, defaultTabs, fileName, identify, isAsOnDisk } from "../documents";
import { counted, messageOf, withoutLinks, withProgress } from "../messages";
import { allXmlFiles, inOrder, xmlFilesIn } from "../search/workspace-search";
import type { Server } from "../server";

const SHOW_PROBLEMS = "Show Problems";

/** The commands that work from disk, and so on any number of files of any size. */
export function registerFileCommands(server: Server): Disposable[] {
  return [
    command("xylem.validateWorkspace", () => validate(server, (token) => allXmlFiles(server, token), true)),
    command("xylem.validateFile", (clicked?: unknown, selected?: unknown) => {
      const uris = Array.isArray(selected) && selected.length > 0 ? (selected as Uri[]) : [activeFile(clicked)];
      return validate(server, (token) => xmlFilesIn(server, uris, token), false);
    }),
    command("xylem.clearValidatedFiles", () => server.request("xylem/clearValidatedFiles", {})),
    command("xylem.prettyPrintToFile", (clicked?: unknown) => prettyPrintToFile(server, activeFile(clicked))),
  ];
}

async function validate(
  server: Server,
  findFiles: (token: CancellationToken) => Promise<Uri[]>,
  replacesAll: boolean,
): Promise<void> {
  await withProgress("Validating XML", async (progress, token) => {
    const files = inOrder(await findFiles(token));
    if (token.isCancellationRequested) return;
    if (files.length === 0) throw new Error("There is no XML file to validate.");
    if (replacesAll) await server.request("xylem/clearValidatedFiles", {});
    void tell(files, await validateEach(server, files, progress, token));
  });
}

/** One file that cannot be checked does not stop the rest. */
async function validateEach(
  server: Server,
  files: readonly Uri[],
  progress: Progress<{ increment: number; message: string }>,
  token: CancellationToken,
): Promise<Tally[]> {
  const tallies: Tally[] = [];
  for (const [index, uri] of files.entries()) {
    const place = files.length > 1 ? ` (${index + 1} of ${counted(files.length, "file")})` : "";
    progress.report({ increment: index === 0 ? 0 : 100 / files.length, message: withoutLinks(fileName(uri)) + place });
    try {
      tallies.push(await server.request("xylem/validateFile", { textDocument: identify(uri) }, token));
    } catch (error) {
      if (token.isCancellationRequested) break;
      void window.showErrorMessage(withoutLinks(`${fileName(uri)} was not validated: ${messageOf(error)}`));
    }
    if (token.isCancellationRequested) break;
  }
  return tallies;
}

async function tell(files: readonly Uri[], tallies: readonly Tally[]): Promise<void> {
  const sum = (key: "errors" | "warnings"): number => tallies.reduce((total, tally) => total + tally[key], 0);
  const [errors, warnings] = [sum("errors"), sum("warnings")];
  const faulty = tallies.filter((tally) => tally.errors + tally.warnings > 0).length;
  const all = files.length === 1 ? withoutLinks(fileName(files[0])) : counted(files.length, "file");
  const done = tallies.length < files.length ? `${tallies.length} of ${counted(files.length, "file")}` : all;
  const counts = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")].filter(Boolean);
  const found = faulty === 0 ? "no problems" : counts.join(" and ");
  const spread = faulty > 0 && files.length > 1 ? ` in ${counted(faulty, "file")}` : "";
  const soFar = tallies.some(({ mayHaveMore }) => mayHaveMore) ? " so far" : "";
  const message = `Validated ${done}: ${found}${spread}${soFar}.`;
  if (faulty === 0) await window.showInformationMessage(message);
  else if (await window.showWarningMessage(message, SHOW_PROBLEMS)) {
    await commands.executeCommand("workbench.panel.markers.view.focus");
  }
}

async function prettyPrintToFile(server: Server, uri: Uri): Promise<void> {
  if (!isAsOnDisk(uri)) throw new Error("This command reads the file from disk. Save it first.");
  const defaultUri = uri.with({ path: uri.path.replace(/(\.[^./]*)?$/, ".pretty$1") });
  const target = await window.showSaveDialog({ title: "Pretty-Print to New File", defaultUri });
  if (!target) return;
  await withProgress(`Pretty-printing ${withoutLinks(fileName(uri))}`, async (_progress, token) => {
    const params = { textDocument: identify(uri), target: target.toString(), options: defaultTabs(uri) };
    await server.request("xylem/formatFile", params, token);
    await commands.executeCommand("vscode.open", target);
  });
}
