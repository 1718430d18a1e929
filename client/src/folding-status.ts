import { type Disposable, languages, window, workspace } from "vscode";
import { LANGUAGES } from "./documents";
import type { Server } from "./server";

/** Says in the language status when the active document has more to fold than is offered. */
export function registerFoldingStatus(server: Server): Disposable[] {
  const limits = new Map<string, number | null>();
  const item = languages.createLanguageStatusItem("xylem.folding", []);
  item.name = "XML Folding";
  item.detail = "outer elements first";
  item.command = { title: "Change", command: "workbench.action.openSettings", arguments: ["xylem.folding.limit"] };

  const update = (): void => {
    const limit = limits.get(window.activeTextEditor?.document.uri.toString() ?? "");
    item.selector = limit ? LANGUAGES : [];
    item.text = limit ? `Folding stops at ${limit.toLocaleString("en")} ranges` : "";
  };

  return [
    item,
    server.onNotification("xylem/foldingLimit", ({ textDocument, limit }) => {
      limits.set(textDocument.uri, limit);
      update();
    }),
    window.onDidChangeActiveTextEditor(update),
    workspace.onDidCloseTextDocument(({ uri }) => limits.delete(uri.toString())),
  ];
}
