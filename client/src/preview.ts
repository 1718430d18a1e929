import {
  commands,
  type Disposable,
  type QuickPickItem,
  TabInputTextDiff,
  type TextDocument,
  type TextEditor,
  ThemeIcon,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { VersionedEdits } from "../../server/src/lsp/protocol";
import { applyEdits, requireVersion } from "./apply-edits";
import { fileName, PREVIEW_SCHEME, toRange } from "./documents";
import { withoutIcons } from "./messages";

const previews = new Map<string, string>();
let previewCount = 0;

export function registerPreviews(): Disposable {
  return workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
    provideTextDocumentContent: (uri) => previews.get(uri.toString()),
  });
}

/** Lends `use` a read-only document with this text, under the path of `like`. */
export async function withPreview<T>(like: Uri, text: string, use: (preview: Uri) => Thenable<T>): Promise<T> {
  const preview = like.with({ scheme: PREVIEW_SCHEME, query: String(++previewCount) });
  previews.set(preview.toString(), text);
  try {
    return await use(preview);
  } finally {
    await closeDiff(preview);
    previews.delete(preview.toString());
  }
}

/** Shows the document beside what would become of it, and asks. Returns whether the edits were applied. */
export async function applyAfterPreview(editor: TextEditor, edits: VersionedEdits, action: string): Promise<boolean> {
  const { document, viewColumn } = editor;
  requireVersion(document, edits.version);
  const isConfirmed = await withPreview(document.uri, textAfter(document, edits), async (preview) => {
    const title = `${fileName(document.uri)}: ${action}`;
    await commands.executeCommand("vscode.diff", document.uri, preview, title, { preview: false });
    const yes: QuickPickItem = {
      label: withoutIcons(action),
      iconPath: new ThemeIcon("check"),
      description: "one undo step",
    };
    const answer = await window.showQuickPick([yes, { label: "Cancel", iconPath: new ThemeIcon("close") }], {
      placeHolder: "The preview shows the result",
      ignoreFocusOut: true,
    });
    return answer === yes;
  });
  await window.showTextDocument(document, viewColumn);
  if (isConfirmed) await applyEdits(document, edits);
  return isConfirmed;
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

async function closeDiff(preview: Uri): Promise<void> {
  const tabs = window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof TabInputTextDiff && input.modified.toString() === preview.toString());
  await window.tabGroups.close(tabs);
}
