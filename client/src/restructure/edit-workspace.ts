import { type CancellationToken, Range, type TextDocument, Uri, workspace, WorkspaceEdit } from "vscode";
import type { Edit, Query, Result } from "../../../server/src/lsp/protocol";
import { requireVersion } from "../apply-edits";
import { identify, isAsOnDisk, toRange } from "../documents";
import { counted, matchCount, messageOf, showStatus, withProgress } from "../messages";
import { withPreview } from "../preview";
import { tellWithDetails } from "../report";
import { FATAL_CODE, UNKNOWN_PREFIX } from "../results/results";
import { asQuery } from "../search/saved-queries";
import type { SearchServices } from "../search/search-box";
import { askGlob, askQuery, filesFitting, inOrder } from "../search/workspace-search";
import { failureOf, type Server } from "../server";
import { asEdit, askOperation, askPath, askValues } from "./questions";

type FileEdits = Result<"xylem/editMatches"> & { readonly document: TextDocument };

interface Plan {
  readonly files: FileEdits[];
  /** A line for each file that is left as it is because it cannot be edited. */
  readonly refusals: string[];
}

/** A caller may pass what Edit Matches takes, and `include`, a glob. */
export async function editWorkspace(services: SearchServices, argument: unknown): Promise<void> {
  const { server } = services;
  const given = asEdit(argument);
  const operations = await server.request("xylem/operations", { target: "matches" });
  const operation = await askOperation("Edit Matches in Workspace", operations, given.operation);
  if (!operation) return;
  const known = asQuery(argument, undefined);
  const query = known ?? (await (operation.name === "ensure" ? askPath() : askQuery(services, operation.title)));
  const glob = query && (known ? ((argument as { include?: string }).include ?? "") : await askGlob());
  const edit = glob === undefined ? undefined : await askValues(operation, given);
  if (!query || !edit) return;

  const plan = await withProgress("Preparing the edit", async (progress, token) => {
    const uris = inOrder(await filesFitting(server, glob!, token));
    const onFile = (done: number): void =>
      progress.report({ increment: 100 / uris.length, message: `${done} of ${counted(uris.length, "file")}` });
    return planEdits(server, uris, { ...query, ...edit }, token, onFile);
  });
  if (!plan) return;
  const { files, refusals } = plan;
  if (refusals.length > 0) {
    tellWithDetails("warning", `${counted(refusals.length, "file")} cannot be edited. ${refusals[0]}`, refusals);
  }
  if (files.length === 0) return showStatus(`${operation.title} changes no file.`, "info");
  const count = files.reduce((sum, file) => sum + file.count, 0);
  await applyInPreview(files, `${operation.title}: ${matchCount(count)} in ${counted(files.length, "file")}`);
}

async function planEdits(
  server: Server,
  uris: readonly Uri[],
  request: Query & Edit,
  token: CancellationToken,
  onFile: (done: number) => void,
): Promise<Plan | undefined> {
  const plan: Plan = { files: [], refusals: [] };
  for (const [index, uri] of uris.entries()) {
    const params = { ...request, textDocument: identify(uri) };
    try {
      // Only a file that would change is opened. Its edits are then made for the text as the editor has decoded it.
      if (!isAsOnDisk(uri) || (await server.request("xylem/editMatches", params, token)).edits.length > 0) {
        const document = await server.open(uri);
        const result = await server.request("xylem/editMatches", params, token);
        if (result.edits.length > 0) plan.files.push({ ...result, document });
      }
    } catch (error) {
      const code = failureOf(error)?.code ?? "";
      if (FATAL_CODE.test(code)) throw error;
      if (code !== UNKNOWN_PREFIX) plan.refusals.push(`${workspace.asRelativePath(uri)}: ${messageOf(error)}`);
    }
    if (token.isCancellationRequested) return undefined;
    onFile(index + 1);
  }
  return plan;
}

/**
 * VS Code shows its preview only for an edit that needs confirmation, and leaves each such edit unticked. So that is
 * an empty edit in a note, and the real ones start ticked.
 */
async function applyInPreview(files: readonly FileEdits[], summary: string): Promise<void> {
  const change = new WorkspaceEdit();
  for (const { document, version, edits } of files) {
    // VS Code closes documents that no editor shows, and those then have the text of their file.
    if (!document.isClosed) requireVersion(document, version!);
    for (const { range, newText } of edits) change.replace(document.uri, toRange(range), newText);
  }
  const isApplied = await withPreview(
    Uri.file(`/${summary}`),
    "Apply changes the ticked files, in one undo step.",
    (note) => {
      change.replace(note, new Range(0, 0, 0, 0), "", { needsConfirmation: true, label: summary });
      return workspace.applyEdit(change, { isRefactoring: true });
    },
  );
  if (!isApplied) showStatus("No file was changed.", "info");
}
