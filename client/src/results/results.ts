import {
  type CancellationToken,
  Disposable,
  EventEmitter,
  type TextDocumentChangeEvent,
  type Uri,
  workspace,
} from "vscode";
import type * as protocol from "vscode-languageclient";
import type { QueryItem, QueryResult, QueryTarget } from "../../../server/src/lsp/protocol";
import { setContext } from "../command";
import { identify, isAsOnDisk } from "../documents";
import { LatestRun } from "../latest-run";
import { messageOf } from "../messages";
import type { UserQuery } from "../search/saved-queries";
import { failureOf, type Server } from "../server";
import { positionAfter } from "./moving-position";

const EDIT_PAUSE_MILLISECONDS = 200;
const PROGRESS_MILLISECONDS = 300;

/** Errors that every file would give: bad syntax, an unknown function or variable. */
export const FATAL_CODE = /^XPST(?!0081)/;
/** A prefix that one file does not declare may be another's. */
export const UNKNOWN_PREFIX = "XPST0081";

export interface FileResult {
  readonly uri: Uri;
  readonly count: number;
  /** Why the file could not be searched, or not all of it. */
  readonly trouble?: { readonly message: string; readonly range?: protocol.Range };
  readonly explanation?: string;
}

interface SearchOptions {
  readonly context?: protocol.Position;
  readonly token?: CancellationToken;
  readonly onFile?: (done: number) => void;
}

/**
 * The last search, kept true as files change. It holds a count for each file; the matches stay in the server and
 * are fetched a page at a time, so their number costs nothing here.
 */
export class Results implements Disposable {
  query: UserQuery | undefined;
  state: "searching" | "complete" | "cancelled" = "complete";
  /** Counts searches, so that a view can tell a new one from an update. */
  serial = 0;

  private readonly byUri = new Map<string, FileResult>();
  private context: protocol.Position | undefined;
  private readonly stale = new Set<string>();
  private readonly searching = new LatestRun();
  private readonly updating = new LatestRun();
  private readonly changed = new EventEmitter<void>();
  private watching: Disposable | undefined;
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {}

  /** Every file that was searched, with or without matches. */
  get files(): FileResult[] {
    return [...this.byUri.values()];
  }

  get count(): number {
    return this.files.reduce((sum, file) => sum + file.count, 0);
  }

  get targets(): QueryTarget[] {
    return this.files.filter((file) => file.count > 0).map((file) => this.target(file.uri));
  }

  async search(query: UserQuery, uris: readonly Uri[], options: SearchOptions = {}): Promise<void> {
    this.reset(query);
    const { serial } = this;
    const token = this.searching.start();
    const cancellation = options.token?.onCancellationRequested(() => this.searching.cancel());
    this.context = options.context;
    this.watching = this.watch();
    this.state = "searching";
    try {
      let reported = Date.now();
      for (const [index, uri] of uris.entries()) {
        const file = await this.searchFile(uri, token, index === 0);
        if (token.isCancellationRequested) break;
        this.byUri.set(uri.toString(), file);
        options.onFile?.(index + 1);
        if (Date.now() - reported < PROGRESS_MILLISECONDS) continue;
        reported = Date.now();
        this.changed.fire();
      }
    } catch (error) {
      if (serial === this.serial) this.clear();
      throw error;
    } finally {
      cancellation?.dispose();
    }
    if (serial !== this.serial) return;
    this.state = token.isCancellationRequested ? "cancelled" : "complete";
    this.changed.fire();
  }

  async items(uri: Uri, offset: number, limit: number): Promise<readonly QueryItem[]> {
    if (!this.query) return [];
    const params = { ...this.query, ...this.target(uri), offset, limit, preview: true };
    return (await this.server.request("xylem/query", params)).items;
  }

  clear(): void {
    this.reset(undefined);
    this.changed.fire();
  }

  dispose(): void {
    Disposable.from(this.searching, this.updating, this.changed).dispose();
    this.watching?.dispose();
  }

  private reset(query: UserQuery | undefined): void {
    this.searching.cancel();
    this.updating.cancel();
    this.watching?.dispose();
    this.byUri.clear();
    this.stale.clear();
    this.query = query;
    this.serial++;
    setContext("xylem.hasResults", query !== undefined);
  }

  private target(uri: Uri): QueryTarget {
    return { textDocument: identify(uri), context: this.context };
  }

  private async searchFile(uri: Uri, token: CancellationToken, explain: boolean): Promise<FileResult> {
    try {
      // The server reads only the disk; anything else reaches it by being opened.
      if (!isAsOnDisk(uri)) await this.server.open(uri);
      const params = { ...this.query!, ...this.target(uri), limit: 0, explain };
      return summarise(uri, await this.server.request("xylem/query", params, token));
    } catch (error) {
      const code = failureOf(error)?.code ?? "";
      if (FATAL_CODE.test(code)) throw error;
      const message = messageOf(error);
      return { uri, count: 0, ...(code === UNKNOWN_PREFIX ? { explanation: message } : { trouble: { message } }) };
    }
  }

  private watch(): Disposable {
    const disk = workspace.createFileSystemWatcher("**/*");
    return Disposable.from(
      disk,
      disk.onDidChange((uri) => this.update(uri)),
      disk.onDidCreate((uri) => this.update(uri)),
      disk.onDidDelete((uri) => this.forget(uri)),
      workspace.onDidChangeTextDocument((change) => this.follow(change)),
      workspace.onDidCloseTextDocument(({ uri }) => (uri.scheme === "untitled" ? this.forget(uri) : this.update(uri))),
    );
  }

  private follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    if (!this.byUri.has(document.uri.toString()) || contentChanges.length === 0) return;
    if (this.context) this.context = contentChanges.reduce(positionAfter, this.context);
    this.update(document.uri);
  }

  /** The entry stays, for a file that is written by being deleted and created again. */
  private forget(uri: Uri): void {
    if (!this.byUri.has(uri.toString())) return;
    this.stale.delete(uri.toString());
    this.byUri.set(uri.toString(), { uri, count: 0 });
    this.changed.fire();
  }

  private update(uri: Uri): void {
    if (!this.byUri.has(uri.toString())) return;
    this.stale.add(uri.toString());
    this.updating.schedule(EDIT_PAUSE_MILLISECONDS, async (token) => {
      for (const key of this.stale) {
        const old = this.byUri.get(key)!;
        const file = await this.searchFile(old.uri, token, this.byUri.size === 1).catch(() => old);
        if (token.isCancellationRequested) return;
        if (this.stale.delete(key)) this.byUri.set(key, file);
      }
      this.changed.fire();
    });
  }
}

function summarise(uri: Uri, { count, explanation, malformed }: QueryResult): FileResult {
  const trouble = malformed && { message: `Not well-formed: ${malformed.message}`, range: malformed.range };
  return { uri, count, explanation, trouble };
}
