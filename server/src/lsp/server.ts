import { type Connection, type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import { XML_EXTENSIONS } from "../syntax/file-kind";
import { Diagnostics } from "./diagnostics";
import { serveEdits } from "./handlers/edits";
import { serveFiles } from "./handlers/files";
import { serveQueries } from "./handlers/queries";
import { serveSchemas } from "./handlers/schemas";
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
    new Diagnostics(session);
    serveSchemas(session);
    serveFiles(session);
    session.onCustom("xylem/fileExtensions", () => XML_EXTENSIONS);
    connection.onInitialized(() => {
      session.configuration.follow();
      session.watcher.start();
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: "Xylem" } };
  });
  connection.listen();
}
