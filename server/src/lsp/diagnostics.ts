import { type Diagnostic, DiagnosticSeverity, type Location } from "vscode-languageserver";
import { validationSettings } from "../features/settings/validation";
import { displayName } from "../resources/locations";
import type { Place, Problem, Severity } from "../syntax/problem";
import type { Span } from "../syntax/text/text-buffer";
import { DOCUMENT, Kind } from "../syntax/tree/node";
import { nameSpan } from "../syntax/tree/spans";
import type { OpenDocument } from "./open-document";
import { problemsOf } from "./problems";
import { ENCODING_DAMAGE } from "./protocol";
import { toRange } from "./ranges";
import type { Session } from "./session";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/**
 * The connection hands over one waiting message in each turn of the event loop, after a few turns to read it.
 * So many turns without a change mean that none is waiting; they take microseconds.
 */
const QUIET_TURNS = 6;

/** Publishes a document's diagnostics after each change, once for all the changes that are already waiting. */
export function publishDiagnostics({ connection, documents, client }: Session): void {
  const withRelated = client.textDocument?.publishDiagnostics?.relatedInformation === true;
  const due = new Set<OpenDocument>();
  let quietTurns = 0;
  let waiting = false;

  const turn = (): void => {
    const [open] = due;
    waiting = open !== undefined;
    if (!waiting) return;
    setImmediate(turn);
    if (++quietTurns < QUIET_TURNS) return;
    // One document a turn, so that a change to many does not hold up typing.
    due.delete(open);
    const diagnostics = diagnose(documents.get(open.uri)!, withRelated);
    void connection.sendDiagnostics({ uri: open.uri, version: open.version, diagnostics });
    documents.awaitDownloads(open);
  };

  documents.listen({
    changed(open) {
      due.add(open);
      quietTurns = 0;
      if (!waiting) setImmediate(turn);
      waiting = true;
    },
    closed(open) {
      due.delete(open);
      void connection.sendDiagnostics({ uri: open.uri, diagnostics: [] });
    },
  });
}

function diagnose(open: OpenDocument, withRelated: boolean): Diagnostic[] {
  const { damage } = open;
  const problems = problemsOf(open);
  const limit = validationSettings(open.settings, open.place).maxProblems;
  const shown = problems.length > limit ? [...problems.slice(0, limit), limitNote(problems, limit)] : problems;
  const diagnostics = shown.map((problem) => toDiagnostic(open, problem, withRelated));
  return damage ? [{ ...toDiagnostic(open, damage, withRelated), data: ENCODING_DAMAGE }, ...diagnostics] : diagnostics;
}

/** It stands on the first problem that is left out. */
function limitNote(problems: readonly Problem[], limit: number): Problem {
  const [shown, all] = [limit, problems.length].map((count) => count.toLocaleString("en"));
  const message = `Only the first ${shown} of ${all} problems are shown. The setting xylem.validation.maxProblems allows more.`;
  return { ...problems[limit], severity: "info", code: "too-many-problems", message, related: undefined };
}

function toDiagnostic(open: OpenDocument, problem: Problem, withRelated: boolean): Diagnostic {
  const { severity, source, code, file } = problem;
  const related = [...(problem.related ?? [])];
  let { message } = problem;
  let span: Span = problem;
  if (file && file.text !== open.text) {
    const { line } = file.text.lines.positionAt(problem.start);
    related.unshift({ ...problem, message: "The problem is here." });
    message = `In ${displayName(file.uri ?? open.uri)}, line ${line + 1}: ${message}`;
    span = wayToOtherFiles(open);
  }
  const diagnostic = { range: toRange(open.text, span), severity: SEVERITIES[severity], source, code, message };
  if (!withRelated || related.length === 0) return diagnostic;
  const relatedInformation = related.map((place) => ({ location: locate(open, place), message: place.message }));
  return { ...diagnostic, relatedInformation };
}

function locate(open: OpenDocument, place: Place): Location {
  return { uri: place.file?.uri ?? open.uri, range: toRange(place.file?.text ?? open.text, place) };
}

/** Where a problem in another file is shown: on the DOCTYPE that leads there, or else on the root's name. */
function wayToOtherFiles({ xml }: OpenDocument): Span {
  for (let node = DOCUMENT + 1; xml && node < xml.tree.count; node++) {
    const start = xml.tree.starts[node];
    if (xml.tree.kind(node) === Kind.Doctype) return { start, end: start + "<!DOCTYPE".length };
    if (xml.tree.kind(node) === Kind.Element) return nameSpan(xml.tree, node);
  }
  return { start: 0, end: 0 };
}
