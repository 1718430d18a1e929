import { Disposable, type TextDocument, workspace } from "vscode";
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type LanguageClient,
  State,
} from "vscode-languageclient/node";

/** Documents of other languages, such as HTML. The server hears of one only from the first command that is used on it. */
export class Guests implements Disposable {
  private readonly documents = new Set<TextDocument>();
  private readonly following: Disposable;

  constructor(private readonly client: LanguageClient) {
    const converter = client.code2ProtocolConverter;
    this.following = Disposable.from(
      workspace.onDidChangeTextDocument(async (change) => {
        const { document } = change;
        if (!this.documents.has(document) || change.contentChanges.length === 0) return;
        const params = converter.asChangeTextDocumentParams(change, document.uri, document.version);
        await client.sendNotification(DidChangeTextDocumentNotification.type, params);
      }),
      workspace.onDidCloseTextDocument(async (document) => {
        if (!this.documents.delete(document)) return;
        await client.sendNotification(
          DidCloseTextDocumentNotification.type,
          converter.asCloseTextDocumentParams(document),
        );
      }),
      client.onDidChangeState(({ newState }) => newState === State.Stopped && this.documents.clear()),
    );
  }

  async admit(document: TextDocument): Promise<void> {
    if (this.documents.has(document)) return;
    this.documents.add(document);
    const params = this.client.code2ProtocolConverter.asOpenTextDocumentParams(document);
    await this.client.sendNotification(DidOpenTextDocumentNotification.type, params);
  }

  dispose(): void {
    this.following.dispose();
  }
}
