import type { Disposable } from "vscode";
import { command } from "../command";
import { identify } from "../documents";
import { matchCount, showStatus } from "../messages";
import { applyAfterPreview } from "../preview";
import { asQuery } from "./saved-queries";
import { SearchBox, type SearchServices } from "./search-box";

export function registerRemoveMatches(services: SearchServices): Disposable[] {
  return [
    command("xylem.removeMatches", (argument?: unknown) => removeMatches(services, argument, false)),
    command("xylem.unwrapMatches", (argument?: unknown) => removeMatches(services, argument, true)),
  ];
}

async function removeMatches(services: SearchServices, argument: unknown, keepChildren: boolean): Promise<void> {
  const editor = await services.server.activeMarkupEditor();
  const { uri } = editor.document;
  const verb = keepChildren ? "Unwrap" : "Remove";
  const initial = asQuery(argument, uri);
  const choice = await new SearchBox(services, { title: verb, purpose: "remove", uri, editor, initial }).ask();
  if (!choice) return;

  const params = { ...choice.query, textDocument: identify(uri), context: choice.context, keepChildren };
  const removal = await services.server.request("xylem/removeMatches", params);
  if (!(await applyAfterPreview(editor, removal, `${verb} ${matchCount(removal.count)}`))) return;
  showStatus(`${keepChildren ? "Unwrapped" : "Removed"} ${matchCount(removal.count)}.`);
}
