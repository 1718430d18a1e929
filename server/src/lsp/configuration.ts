import type { Connection, InitializeParams, WorkspaceFoldersChangeEvent } from "vscode-languageserver";
import { pathToUri } from "../resources/node/paths";
import { type InitializationOptions, SETTING_SECTIONS as SECTIONS } from "./protocol";
import { Workspace } from "./workspace";

/** Keeps up with the client's folders and settings: it asks a client that can be asked, and listens to any other. */
export class Configuration {
  workspace: Workspace;
  /** Resolves once `workspace` has every change that the client has announced. */
  settled: Promise<void> = Promise.resolve();
  private folders: string[];
  private pushed: unknown;
  private readonly trusted: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly params: InitializeParams,
    private readonly onChange: (workspace: Workspace) => void,
  ) {
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    const root = params.rootUri ?? (params.rootPath ? pathToUri(params.rootPath) : undefined);
    this.folders = params.workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []);
    this.trusted = options.trusted !== false;
    this.pushed = options.settings;
    this.workspace = this.build([]);
  }

  /** Call once the client is initialised. */
  follow(): void {
    this.connection.onDidChangeConfiguration(({ settings }) => {
      this.pushed = (settings as unknown) ?? this.pushed;
      this.refresh();
    });
    if (this.params.capabilities.workspace?.workspaceFolders) {
      this.connection.workspace.onDidChangeWorkspaceFolders((change) => this.changeFolders(change));
    }
    this.refresh();
  }

  private changeFolders({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const kept = this.folders.filter((folder) => !removed.some(({ uri }) => uri === folder));
    this.folders = [...kept, ...added.map(({ uri }) => uri)];
    this.refresh();
  }

  private refresh(): void {
    this.settled = this.settled
      .then(async () => {
        const workspace = this.build(await this.pull());
        if (JSON.stringify(workspace.state) === JSON.stringify(this.workspace.state)) return;
        this.workspace = workspace;
        this.onChange(workspace);
      })
      .catch((error: unknown) => this.connection.console.error(`The settings could not be read: ${String(error)}`));
  }

  /** The sections for files outside every folder, and then for each folder. */
  private async pull(): Promise<unknown[]> {
    if (!this.params.capabilities.workspace?.configuration) return [];
    const scopes = [undefined, ...this.folders];
    const items = scopes.flatMap((scopeUri) => SECTIONS.map((section) => ({ scopeUri, section })));
    const answers: unknown = await this.connection.workspace.getConfiguration(items);
    return Array.isArray(answers) ? (answers as unknown[]) : [];
  }

  private build(answers: readonly unknown[]): Workspace {
    const layers = (scope: number): unknown[] => [
      Object.fromEntries(SECTIONS.map((section, index) => [section, answers[scope * SECTIONS.length + index]])),
      this.pushed,
    ];
    const folders = this.folders.map((uri, index) => ({ uri, settings: layers(index + 1) }));
    return new Workspace({ trusted: this.trusted, settings: layers(0), folders });
  }
}
