import type { ClientCapabilities, Connection, Diagnostic } from "vscode-languageserver";
import { canonicalUri } from "../resources/locations";
import type { Documents } from "./documents";
import { NO_PROBLEMS, type Report } from "./report";

interface Entry {
  readonly report: Report;
  /** Of the open document that it is about. */
  readonly version: number | undefined;
}

/**
 * All that is published. The protocol has one list for a file, but several checks may have something to say about it:
 * its own, and that of each file which includes it.
 */
export class ProblemBoard {
  private readonly entries = new Map<string, Entry>();
  /** By the file that has them, and then by the file whose check found them. */
  private readonly visiting = new Map<string, Map<string, Diagnostic[]>>();
  private readonly withRelated: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    client: ClientCapabilities,
  ) {
    this.withRelated = client.textDocument?.publishDiagnostics?.relatedInformation === true;
    // An edit moves what others have found in a file. They check it again when typing stops.
    documents.listen({ changed: (open, edits) => edits?.length && this.visiting.delete(open.canonicalUri) });
  }

  /** Replaces all that the check of this file has found. */
  set(given: string, report: Report, version?: number): void {
    const uri = canonicalUri(given);
    const before = this.entries.get(uri);
    const isEmpty = version === undefined && report.own.length + report.elsewhere.size === 0;
    if (isEmpty) this.entries.delete(uri);
    else this.entries.set(uri, { report, version });
    if (before || !isEmpty) this.publish(uri, given);
    for (const other of new Set([...(before?.report.elsewhere.keys() ?? []), ...report.elsewhere.keys()])) {
      if (this.visit(other, uri, report.elsewhere.get(other))) this.publish(other);
    }
  }

  clear(uri: string): void {
    this.set(uri, NO_PROBLEMS);
  }

  /** Returns whether that is news. */
  private visit(uri: string, finder: string, diagnostics: Diagnostic[] | undefined): boolean {
    const visitors = this.visiting.get(uri) ?? new Map<string, Diagnostic[]>();
    if (JSON.stringify(visitors.get(finder)) === JSON.stringify(diagnostics)) return false;
    if (diagnostics) visitors.set(finder, diagnostics);
    else visitors.delete(finder);
    if (visitors.size > 0) this.visiting.set(uri, visitors);
    else this.visiting.delete(uri);
    return true;
  }

  private publish(uri: string, spelling = uri): void {
    const open = this.documents.peek(uri);
    const { report = NO_PROBLEMS, version } = this.entries.get(uri) ?? {};
    // The document's own check is on its way, and publishes all.
    if (open && open.version !== version) return;
    const visitors = this.visiting.get(uri);
    const all = visitors ? withoutDoubles([report.own, ...visitors.values()].flat()) : report.own;
    const diagnostics = this.withRelated ? all : all.map((each) => ({ ...each, relatedInformation: undefined }));
    void this.connection.sendDiagnostics({ uri: open?.uri ?? spelling, version, diagnostics });
  }
}

function withoutDoubles(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter(({ range, message }) => seen.size < seen.add(JSON.stringify([range, message])).size);
}
