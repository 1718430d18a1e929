import { workspace } from "vscode";
import { applyEdits } from "../apply-edits";
import { activeXmlEditor, identify } from "../documents";
import { toEditorUri } from "../downloads";
import { counted, showStatus } from "../messages";
import { tellWithDetails } from "../report";
import type { Server } from "../server";

const NAMED_CHANGES = 3;

/** The quick fix passes `{uri}`: in the Problems panel, its document need not be the active one. */
export async function fixAll(server: Server, argument: unknown): Promise<void> {
  const { uri } = (argument ?? {}) as { uri?: string };
  const document = uri ? await workspace.openTextDocument(toEditorUri(uri)) : (await activeXmlEditor()).document;
  const { changes, ...edits } = await server.request("xylem/fixAll", { textDocument: identify(document.uri) });
  if (changes.length === 0) return showStatus("Nothing here has a fix that is beyond doubt.", "info");
  await applyEdits(document, edits);
  const path = workspace.asRelativePath(document.uri);
  const named = changes.slice(0, NAMED_CHANGES).map(({ title }) => title);
  const rest =
    changes.length > named.length ? `; and ${(changes.length - named.length).toLocaleString("en")} more` : "";
  tellWithDetails(
    "info",
    `Applied ${counted(changes.length, "fix", "fixes")}: ${named.join("; ")}${rest}.`,
    changes.map(({ title, position }) => `${path}:${position.line + 1}:${position.character + 1}  ${title}`),
  );
}
