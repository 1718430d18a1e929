import { type Connection, type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import { TRIGGER_CHARACTERS } from "../features/completion/complete";
import { XML_EXTENSIONS } from "../syntax/file-kind";
import { Diagnostics } from "./diagnostics";
import { ACTION_KINDS, serveCodeActions } from "./handlers/code-actions";
import { serveCompletion } from "./handlers/completion";
import { serveEdits } from "./handlers/edits";
import { serveFiles } from "./handlers/files";
import { serveNavigation } from "./handlers/navigation";
import { serveQueries } from "./handlers/queries";
import { serveRefactorings } from "./handlers/refactorings";
import { serveSchemas } from "./handlers/schemas";
import { serveStructure } from "./handlers/structure";
import { serveSync } from "./handlers/sync";
import { serveTransformations } from "./handlers/transform";
import { serveTyping } from "./handlers/typing";
import { releaseMemoryOf } from "./memory";
import { Session } from "./session";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
  hoverProvider: true,
  linkedEditingRangeProvider: true,
  documentHighlightProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentLinkProvider: {},
  codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function startServer(connection: Connection): void {
  connection.onInitialize((params) => {
    const session = new Session(connection, params);
    serveSync(session);
    serveStructure(session);
    serveEdits(session);
    serveCompletion(session);
    serveTyping(session);
    serveNavigation(session);
    serveCodeActions(session);
    serveQueries(session);
    serveRefactorings(session);
    serveTransformations(session);
    new Diagnostics(session);
    releaseMemoryOf(session.documents);
    serveSchemas(session);
    serveFiles(session);
    session.onCustom("xylem/fileExtensions", () => XML_EXTENSIONS);
    connection.onInitialized(() => {
      session.configuration.follow();
      session.watcher.start();
    });
    const renameProvider = session.client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true;
    return { capabilities: { ...CAPABILITIES, renameProvider }, serverInfo: { name: "Xylem" } };
  });
  connection.listen();
}
