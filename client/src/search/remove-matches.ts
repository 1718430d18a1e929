import {
  commands,
  type Disposable,
  type QuickPickItem,
  TabInputTextDiff,
  type TextDocument,
  ThemeIcon,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { VersionedEdits } from "../../../server/src/lsp/protocol";
import { applyEdits } from "../apply-edits";
import { command } from "../command";
import { activeXmlEditor, fileName, identify, PREVIEW_SCHEME, toRange } from "../documents";
import { matchCount, showStatus } from "../messages";
import { asQuery } from "./saved-queries";
import { SearchBox, type SearchServices } from "./search-box";

const previews = new Map<string, string>();
let previewCount = 0;

export function registerRemoveMatches(services: SearchServices): Disposable[] {
  return [
    workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: (uri) => previews.get(uri.toString()),
    }),
    command("xylem.removeMatches", (argument?: unknown) => removeMatches(services, argument, false)),
    command("xylem.unwrapMatches", (argument?: unknown) => removeMatches(services, argument, true)),
  ];
}

async function removeMatches(services: SearchServices, argument: unknown, keepChildren: boolean): Promise<void> {
  const editor = await activeXmlEditor();
  const { document, viewColumn } = editor;
  const { uri } = document;
  const verb = keepChildren ? "Unwrap" : "Remove";
  const initial = asQuery(argument, uri);
  const choice = await new SearchBox(services, { title: verb, purpose: "remove", uri, editor, initial }).ask();
  if (!choice) return;

  const params = { ...choice.query, textDocument: identify(uri), context: choice.context, keepChildren };
  const removal = await services.server.request("xylem/removeMatches", params);
  const confirmed = await confirm(document, removal, `${verb} ${matchCount(removal.count)}`);
  await window.showTextDocument(document, viewColumn);
  if (!confirmed) return;
  await applyEdits(document, removal);
  showStatus(`${keepChildren ? "Unwrapped" : "Removed"} ${matchCount(removal.count)}.`);
}

/** Shows the document beside what would be left of it, and asks. */
async function confirm(document: TextDocument, removal: VersionedEdits, action: string): Promise<boolean> {
  const preview = document.uri.with({ scheme: PREVIEW_SCHEME, query: String(++previewCount) });
  previews.set(preview.toString(), textAfter(document, removal));
  try {
    const title = `${fileName(document.uri)}: ${action}`;
    await commands.executeCommand("vscode.diff", document.uri, preview, title, { preview: false });
    const yes: QuickPickItem = { label: action, iconPath: new ThemeIcon("trash"), description: "one undo step" };
    const answer = await window.showQuickPick([yes, { label: "Cancel", iconPath: new ThemeIcon("close") }], {
      placeHolder: "The preview shows what would be left",
      ignoreFocusOut: true,
    });
    return answer === yes;
  } finally {
    await closePreview(preview);
    previews.delete(preview.toString());
  }
}

function textAfter(document: TextDocument, { edits }: VersionedEdits): string {
  const text = document.getText();
  let result = "";
  let copied = 0;
  for (const { range, newText } of edits) {
    const { start, end } = toRange(range);
    result += text.slice(copied, document.offsetAt(start)) + newText;
    copied = document.offsetAt(end);
  }
  return result + text.slice(copied);
}

async function closePreview(preview: Uri): Promise<void> {
  const tabs = window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof TabInputTextDiff && input.modified.toString() === preview.toString());
  await window.tabGroups.close(tabs);
}
