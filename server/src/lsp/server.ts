import {
  type Connection,
  DidChangeWatchedFilesNotification,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { XML_EXTENSIONS } from "../syntax/file-kind";
import { publishDiagnostics } from "./diagnostics";
import { serveEdits } from "./handlers/edits";
import { serveQueries } from "./handlers/queries";
import { serveStructure } from "./handlers/structure";
import { serveSync } from "./handlers/sync";
import { Session } from "./session";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function startServer(connection: Connection): void {
  connection.onInitialize((params) => {
    const session = new Session(connection, params);
    serveSync(session);
    serveStructure(session);
    serveEdits(session);
    serveQueries(session);
    publishDiagnostics(session);
    session.onCustom("xylem/fileExtensions", () => XML_EXTENSIONS);
    connection.onInitialized(() => {
      session.configuration.follow();
      watchFiles(session);
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: "Xylem" } };
  });
  connection.listen();
}

/** An entity may have any name, so every file is watched. */
function watchFiles({ connection, client }: Session): void {
  if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
  void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] });
}
