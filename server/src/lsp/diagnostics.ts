import { kindByName } from "../schema/binding/schema-kind";
import { inOrder } from "../schema/verdict";
import type { OpenDocument } from "./open-document";
import { ENCODING_DAMAGE } from "./protocol";
import { type Report, toDiagnostic, toReport, unchecked } from "./report";
import { lastFindings, RuleRuns } from "./rule-runs";
import { schemaStatus } from "./schema-status";
import type { Session } from "./session";

/**
 * The connection hands over one waiting message in each turn of the event loop, after a few turns to read it.
 * So many turns without a change mean that none is waiting; they take microseconds.
 */
const QUIET_TURNS = 6;

/** A first validation, a schema's compilation or a run of Schematron lets other messages in after this long. */
const SLICE_MILLISECONDS = 25;

/** A schema is compiled whole. One that takes longer than this is checked when typing stops, not after each key. */
const SLOW_MILLISECONDS = 100;

/**
 * Publishes a document's diagnostics after each change, once for all the changes that are already waiting. Documents
 * that only read the changed one follow when typing stops.
 */
export class Diagnostics {
  private readonly due = new Set<OpenDocument>();
  private readonly later = new Set<OpenDocument>();
  /** They go on after the documents that have just changed, the oldest first. */
  private readonly unfinished = new Set<OpenDocument>();
  /** The time that an unfinished check has taken so far. */
  private readonly spent = new WeakMap<OpenDocument, number>();
  private readonly slow = new WeakSet<OpenDocument>();
  private readonly statuses = new WeakMap<OpenDocument, string>();
  private readonly rules: RuleRuns;
  private quietTurns = 0;
  private isTurning = false;
  private isAwaitingPause = false;

  constructor(private readonly session: Session) {
    this.rules = new RuleRuns(
      session.documents,
      () => this.wake(),
      (open, isNews) => this.publishRules(open, isNews),
    );
    session.documents.listen({
      changed: (open) => this.schedule(open, this.isCostly(open) ? this.later : this.due),
      outdated: (open) => this.schedule(open, this.later),
      closed: (open) => {
        this.due.delete(open);
        this.later.delete(open);
        this.unfinished.delete(open);
        session.board.clear(open.uri);
      },
    });
  }

  /** A malformed schema is not compiled, so its syntax errors never wait. */
  private isCostly(open: OpenDocument): boolean {
    return this.slow.has(open) && open.xml?.isWellFormed !== false;
  }

  private schedule(open: OpenDocument, queue: Set<OpenDocument>): void {
    this.unfinished.delete(open);
    queue.add(open);
    this.quietTurns = 0;
    this.wake();
  }

  private wake(): void {
    if (!this.isTurning) setImmediate(() => this.turn());
    this.isTurning = true;
  }

  /** One document a turn, so that a change to many does not hold up typing. */
  private turn(): void {
    this.isTurning = false;
    const queues = [this.due, this.unfinished, ...(this.session.documents.pause.isOver ? [this.later] : [])];
    const [open] = queues.find(({ size }) => size > 0) ?? [];
    if (!open && !this.rules.hasWork) return void this.awaitPause();
    this.wake();
    if (++this.quietTurns < QUIET_TURNS) return;
    this.quietTurns = 0;
    if (!open) return this.rules.advance(Date.now() + SLICE_MILLISECONDS);
    this.due.delete(open);
    this.later.delete(open);
    try {
      this.advance(open);
    } catch (error) {
      this.unfinished.delete(open);
      console.error(error);
      const message = `This file is not checked, because of a fault in Xylem: ${String(error)}`;
      this.session.board.set(open.uri, unchecked("internal-error", message), open.version);
    }
  }

  private async awaitPause(): Promise<void> {
    if (this.isAwaitingPause || this.later.size === 0) return;
    this.isAwaitingPause = true;
    await this.session.documents.pause.over();
    this.isAwaitingPause = false;
    this.wake();
  }

  private advance({ uri }: OpenDocument): void {
    const started = performance.now();
    const open = this.session.documents.get(uri)!;
    const isReady = !open.validation.enabled || (open.check?.prepare(Date.now() + SLICE_MILLISECONDS) ?? true);
    this.unfinished[isReady ? "delete" : "add"](open);
    if (isReady) this.publish(open);
    const spent = (this.spent.get(open) ?? 0) + performance.now() - started;
    this.spent.set(open, isReady ? 0 : spent);
    if (open.xml && (kindByName(uri) === undefined || !open.xml.isWellFormed)) return;
    if (spent > SLOW_MILLISECONDS) this.slow.add(open);
    else if (isReady) this.slow.delete(open);
  }

  private publish(open: OpenDocument): void {
    this.rules.start(open);
    this.session.board.set(open.uri, reportOn(open), open.version);
    this.tellStatus(open);
    this.followFiles(open);
  }

  private publishRules(open: OpenDocument, isNews: boolean): void {
    if (isNews) this.session.board.set(open.uri, reportOn(open), open.version);
    this.followFiles(open);
  }

  private followFiles(open: OpenDocument): void {
    this.session.documents.awaitDownloads(open);
    this.session.watcher.follow(open);
  }

  private tellStatus(open: OpenDocument): void {
    const status = schemaStatus(open, this.session.documents.loaders);
    const text = JSON.stringify(status);
    if (text !== this.statuses.get(open)) this.session.notify("xylem/schemaStatus", status);
    this.statuses.set(open, text);
  }
}

export function reportOn(open: OpenDocument): Report {
  const { uri, text, xml, loader, validation, damage } = open;
  const subject = { uri, text, tree: xml?.tree, loader, validation };
  const found = validation.enabled ? open.result().problems : [];
  const byRules = lastFindings(open);
  const report = toReport(subject, byRules.length > 0 ? inOrder(found.concat(byRules)) : found);
  if (!damage) return report;
  return { ...report, own: [{ ...toDiagnostic(subject, damage), data: ENCODING_DAMAGE }, ...report.own] };
}
