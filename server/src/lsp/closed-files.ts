import { type CancellationToken, type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import { canonicalUri } from "../resources/locations";
import { reportOn } from "./diagnostics";
import type { Tally } from "./protocol";
import { isPending, type Report } from "./report";
import type { Session } from "./session";
import type { FileThread } from "./worker/file-thread";

/**
 * The files that the user has asked to have validated. Their problems are kept true while they are closed: each is
 * checked again when it changes, or what it reads does. While one is open, its live diagnostics stand instead.
 */
export class ClosedFiles {
  private readonly asked = new Set<string>();
  /** For each file that a check has read, the files that were checked. */
  private readonly readers = new Map<string, Set<string>>();
  private readonly stale = new Set<string>();
  /** For each check under way, the files that have changed since it was asked for. `undefined` is any file. */
  private readonly missed = new Set<Set<string | undefined>>();
  private isRefreshing = false;

  constructor(
    private readonly session: Session,
    private readonly thread: FileThread,
  ) {
    session.watcher.interests.push(() => [...this.asked, ...this.readers.keys()]);
    session.documents.listen({
      closed: ({ canonicalUri: uri }) => this.outdate([uri]),
      fileChanged: (uri) => this.fileChanged(uri),
    });
  }

  async validate(given: string, token?: CancellationToken): Promise<Tally> {
    const uri = canonicalUri(given);
    const open = this.session.documents.get(uri);
    this.asked.add(uri);
    try {
      return tally(open ? reportOn(open) : await this.checkOnDisk(uri, token));
    } catch (error) {
      this.forget(uri);
      throw error;
    }
  }

  clear(): void {
    for (const uri of this.asked) this.forget(uri);
    this.readers.clear();
  }

  private async checkOnDisk(uri: string, token: CancellationToken | undefined): Promise<Report> {
    const missed = new Set<string | undefined>();
    this.missed.add(missed);
    const { report, files, exists } = await this.thread
      .run("check", { uri }, token)
      .finally(() => this.missed.delete(missed));
    if (!exists) this.forget(uri);
    if (!this.asked.has(uri)) return report;
    for (const file of files) this.readers.set(file, (this.readers.get(file) ?? new Set<string>()).add(uri));
    if ([undefined, uri, ...files].some((file) => missed.has(file))) this.outdate([uri]);
    if (!missed.has(uri) && !this.session.documents.peek(uri)) this.session.board.set(uri, report);
    return report;
  }

  private fileChanged(uri: string | undefined): void {
    for (const missed of this.missed) missed.add(uri);
    if (uri === undefined) return this.outdate(this.asked);
    // Its problems are at places that may be gone.
    if (this.asked.has(uri) && !this.session.documents.peek(uri)) this.session.board.clear(uri);
    this.outdate([uri, ...(this.readers.get(uri) ?? [])]);
  }

  private outdate(uris: Iterable<string>): void {
    for (const uri of uris) if (this.asked.has(uri)) this.stale.add(uri);
    if (!this.isRefreshing && this.stale.size > 0) void this.refresh();
  }

  private async refresh(): Promise<void> {
    const { documents, connection } = this.session;
    this.isRefreshing = true;
    for (const uri of this.stale) {
      await documents.pause.over();
      if (!this.stale.delete(uri) || documents.peek(uri)) continue;
      await this.validate(uri).catch((error: unknown) => connection.console.error(String(error)));
    }
    this.isRefreshing = false;
  }

  private forget(uri: string): void {
    this.asked.delete(uri);
    this.stale.delete(uri);
    if (!this.session.documents.peek(uri)) this.session.board.clear(uri);
  }
}

function tally({ own }: Report): Tally {
  const count = (wanted: DiagnosticSeverity): number => own.filter(({ severity }) => severity === wanted).length;
  const isIncomplete = (each: Diagnostic): boolean => isPending(each) || each.code === "too-many-problems";
  return {
    errors: count(DiagnosticSeverity.Error),
    warnings: count(DiagnosticSeverity.Warning),
    mayHaveMore: own.some(isIncomplete),
  };
}
