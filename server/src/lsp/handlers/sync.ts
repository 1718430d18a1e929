import {
  type DidChangeTextDocumentParams,
  type DidChangeWatchedFilesParams,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type DidSaveTextDocumentParams,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import { displayName } from "../../resources/locations";
import { Pause } from "../pause";
import type { Session } from "../session";

/** Opening or saving a file tries failed downloads again, but not at each automatic save. */
const RETRY_MILLISECONDS = 30_000;

export function serveSync(session: Session): void {
  const { connection, documents } = session;

  const sinceRetry = new Pause(RETRY_MILLISECONDS);
  const retryDownloads = (): void => {
    if (sinceRetry.isOver && documents.retryDownloads()) sinceRetry.restart();
  };

  /** A copy of the text that may have missed a change would yield edits that damage the real one, so it is dropped. */
  const guarded = <Params extends { textDocument: { uri: string } }>(
    handler: (params: Params) => void,
  ): ((params: Params) => Promise<void>) =>
    session.inTurn((params: Params) => {
      try {
        handler(params);
      } catch (error) {
        console.error(error);
        const { uri } = params.textDocument;
        documents.close(uri);
        const message = `Xylem no longer checks ${displayName(uri)} (${String(error)}). Close it and open it again.`;
        void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
      }
    });

  connection.onDidOpenTextDocument(
    guarded(({ textDocument }: DidOpenTextDocumentParams) => {
      retryDownloads();
      documents.open(textDocument);
    }),
  );
  connection.onDidChangeTextDocument(
    guarded(({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams) =>
      documents.change(uri, version, contentChanges),
    ),
  );
  connection.onDidSaveTextDocument(
    guarded(({ textDocument }: DidSaveTextDocumentParams) => {
      retryDownloads();
      documents.changedOnDisk(textDocument.uri);
    }),
  );
  connection.onDidCloseTextDocument(
    session.inTurn(({ textDocument }: DidCloseTextDocumentParams) => documents.close(textDocument.uri)),
  );
  connection.onDidChangeWatchedFiles(
    session.inTurn(({ changes }: DidChangeWatchedFilesParams) => session.watcher.changed(changes)),
  );
}
