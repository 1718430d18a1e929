import type { CancellationToken, ClientCapabilities, Connection, InitializeParams } from "vscode-languageserver";
import { Configuration } from "./configuration";
import { Documents } from "./documents";
import { ProblemBoard } from "./problem-board";
import type { InitializationOptions, Notifications, Params, Requests, Result } from "./protocol";
import { Watcher } from "./watcher";
import { QueryThread } from "./worker/query-thread";

/** What the handlers share while one client is connected. */
export class Session {
  readonly client: ClientCapabilities;
  /** Whether the client has the commands of the VS Code extension. */
  readonly hasCommands: boolean;
  readonly configuration: Configuration;
  readonly documents: Documents;
  readonly board: ProblemBoard;
  readonly watcher: Watcher;
  readonly queries: QueryThread;

  constructor(
    readonly connection: Connection,
    params: InitializeParams,
  ) {
    this.client = params.capabilities;
    this.hasCommands = (params.initializationOptions as InitializationOptions | undefined)?.commands === true;
    this.configuration = new Configuration(connection, params, (workspace) => this.documents.configure(workspace));
    this.documents = new Documents(this.configuration.workspace);
    this.board = new ProblemBoard(connection, this.documents, this.client);
    this.watcher = new Watcher(connection, this.documents, this.client);
    this.queries = new QueryThread(this.documents);
  }

  /**
   * Every handler that touches documents goes through this. It waits for settings that are on their way, and as all
   * wait in one line, messages are still handled in the order in which they came.
   */
  inTurn<Arguments extends unknown[], Answer>(
    handler: (...args: Arguments) => Answer | Promise<Answer>,
  ): (...args: Arguments) => Promise<Answer> {
    return (...args) => this.configuration.settled.then(() => handler(...args));
  }

  onCustom<Method extends keyof Requests>(
    method: Method,
    handler: (params: Params<Method>, token: CancellationToken) => Result<Method> | Promise<Result<Method>>,
  ): void {
    this.connection.onRequest(method, this.inTurn(handler));
  }

  notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    void this.connection.sendNotification(method, params);
  }
}
