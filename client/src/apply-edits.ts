import { type TextDocument, TextEdit, workspace, WorkspaceEdit } from "vscode";
import type { VersionedEdits } from "../../server/src/lsp/protocol";
import { toRange } from "./documents";

/** Applies edits as one undo step, and only to the version that they were computed for. */
export async function applyEdits(document: TextDocument, { version, edits }: VersionedEdits): Promise<void> {
  const change = new WorkspaceEdit();
  change.set(
    document.uri,
    edits.map((edit) => new TextEdit(toRange(edit.range), edit.newText)),
  );
  requireVersion(document, version);
  // VS Code compares the version once more, in case a keystroke is still on its way here.
  if (!(await workspace.applyEdit(change))) {
    throw new Error("The edit was not applied: the document is read-only, or it changed in the meantime.");
  }
}

export function requireVersion(document: TextDocument, version: number): void {
  if (!document.isClosed && document.version === version) return;
  throw new Error("The document changed in the meantime, so it was left as it is. Run the command again.");
}
