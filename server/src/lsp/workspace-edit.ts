import type { ClientCapabilities, WorkspaceEdit } from "vscode-languageserver";
import type { VersionedEdits } from "./protocol";

export interface FileChange extends Pick<VersionedEdits, "edits"> {
  readonly uri: string;
  /** `null` for a file that is not open. */
  readonly version: number | null;
}

/** With the versions, if the client takes them. */
export function toWorkspaceEdit(client: ClientCapabilities, files: readonly FileChange[]): WorkspaceEdit {
  if (!client.workspace?.workspaceEdit?.documentChanges) {
    return { changes: Object.fromEntries(files.map(({ uri, edits }) => [uri, edits])) };
  }
  return { documentChanges: files.map(({ uri, version, edits }) => ({ textDocument: { uri, version }, edits })) };
}
