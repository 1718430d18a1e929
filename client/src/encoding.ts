import {
  CodeAction,
  CodeActionKind,
  commands,
  type Diagnostic,
  type Disposable,
  languages,
  type Uri,
  window,
  workspace,
} from "vscode";
import { ENCODING_DAMAGE } from "../../server/src/lsp/protocol";
import { command } from "./command";
import { fileName, LANGUAGES } from "./documents";
import { withoutLinks } from "./messages";

const REOPEN = "Reopen with Encoding";

/** VS Code ignores the encoding that a file declares. When the server finds harm from that, this offers the cure. */
export function registerEncodingHelp(): Disposable[] {
  const warned = new Set<string>();
  return [
    command("xylem.reopenWithEncoding", reopen),
    languages.registerCodeActionsProvider(
      LANGUAGES,
      { provideCodeActions: ({ uri }, _, { diagnostics }) => diagnostics.filter(isDamage).map((d) => fix(uri, d)) },
      { providedCodeActionKinds: [CodeActionKind.QuickFix] },
    ),
    languages.onDidChangeDiagnostics(({ uris }) => {
      for (const uri of uris) {
        const damage = languages.getDiagnostics(uri).find(isDamage);
        if (!damage || warned.has(uri.toString())) continue;
        warned.add(uri.toString());
        void warn(uri, damage);
      }
    }),
    workspace.onDidCloseTextDocument(({ uri }) => warned.delete(uri.toString())),
  ];
}

/** The language client keeps a diagnostic's `data` on the object that it hands to VS Code. */
function isDamage(diagnostic: Diagnostic): boolean {
  return "data" in diagnostic && diagnostic.data === ENCODING_DAMAGE;
}

function fix(uri: Uri, damage: Diagnostic): CodeAction {
  const action = new CodeAction(REOPEN, CodeActionKind.QuickFix);
  action.command = { title: REOPEN, command: "xylem.reopenWithEncoding", arguments: [uri] };
  action.diagnostics = [damage];
  action.isPreferred = true;
  return action;
}

/** Saving would make the damage permanent, and the squiggle may be far below the fold. */
async function warn(uri: Uri, damage: Diagnostic): Promise<void> {
  const choice = await window.showWarningMessage(withoutLinks(`${fileName(uri)}: ${damage.message}`), REOPEN);
  if (choice === REOPEN) await reopen(uri);
}

async function reopen(uri: Uri): Promise<void> {
  await window.showTextDocument(uri);
  await commands.executeCommand("workbench.action.editor.changeEncoding");
}
