import type { Disposable } from "vscode";
import { applyEdits } from "./apply-edits";
import { command } from "./command";
import { activeXmlEditor, fromPosition, identify } from "./documents";
import { showStatus } from "./messages";
import type { Server } from "./server";

export function registerEditCommands(server: Server): Disposable[] {
  return [
    command("xylem.prettyPrint", () => format(server, false)),
    command("xylem.minify", () => format(server, true)),
    command("xylem.removeSubtree", () => removeSubtree(server, false)),
    command("xylem.unwrap", () => removeSubtree(server, true)),
  ];
}

async function format(server: Server, minify: boolean): Promise<void> {
  const { document, options } = await activeXmlEditor();
  const result = await server.request("xylem/format", {
    textDocument: identify(document.uri),
    options: { tabSize: Number(options.indentSize ?? options.tabSize), insertSpaces: options.insertSpaces !== false },
    minify,
  });
  if (result.edits.length > 0) await applyEdits(document, result);
  else showStatus(minify ? "There is no white space that can safely go." : "The document is already formatted.");
}

async function removeSubtree(server: Server, keepChildren: boolean): Promise<void> {
  const { document, selections } = await server.activeMarkupEditor();
  // The start of a selected node is on the node; its end is already on the next one.
  const positions = selections.map((selection) => fromPosition(selection.start));
  const textDocument = identify(document.uri);
  await applyEdits(document, await server.request("xylem/removeSubtree", { textDocument, positions, keepChildren }));
}
