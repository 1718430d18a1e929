/** Turns a file's problems into diagnostics: its own, and those of the files that it includes. */
import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { ValidationSettings } from "../features/settings/validation";
import { canonicalUri, isFileUri } from "../resources/locations";
import type { Resolver } from "../resources/resolver";
import { BUILT_IN_SCHEME } from "../schema/xsd/documents/built-in";
import type { Problem, Severity, SourceFile } from "../syntax/problem";
import type { TextBuffer } from "../syntax/text/text-buffer";
import type { Tree } from "../syntax/tree/tree";
import { waysToFiles } from "./inclusions";
import { toRange } from "./ranges";

export interface Report {
  readonly own: Diagnostic[];
  /** By canonical URI. */
  readonly elsewhere: ReadonlyMap<string, Diagnostic[]>;
}

export interface Subject {
  readonly uri: string;
  readonly text: TextBuffer;
  readonly tree: Tree | undefined;
  readonly loader: Resolver;
  readonly validation: ValidationSettings;
}

export const NO_PROBLEMS: Report = { own: [], elsewhere: new Map() };

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** Whether a problem says that a download is under way: a document's schema, or a part of the schema at hand. */
export function isPending({ code }: Pick<Diagnostic, "code">): boolean {
  return code === "downloading" || code === "schema-pending";
}

export function toReport(subject: Subject, problems: readonly Problem[]): Report {
  const { own, byFile } = sortByFile(subject, problems);
  const convert = (list: readonly Problem[]): Diagnostic[] =>
    capped(list, subject.validation.maxProblems).map((problem) => toDiagnostic(subject, problem));
  const wayTo = byFile.size > 0 ? waysToFiles(subject.tree, subject.loader) : undefined;
  const pointers = [...byFile].map(([uri, list]) => ({ ...summary(uri, list), ...wayTo!(uri) }));
  const local = [...byFile].filter(([uri]) => isFileUri(uri));
  return { own: convert([...pointers, ...own]), elsewhere: new Map(local.map(([uri, list]) => [uri, convert(list)])) };
}

/** For a file that could not be checked, which must not look valid. */
export function unchecked(code: string, message: string): Report {
  const start = { line: 0, character: 0 };
  const range = { start, end: start };
  return { ...NO_PROBLEMS, own: [{ range, severity: DiagnosticSeverity.Error, source: "xml", code, message }] };
}

export function toDiagnostic(subject: Subject, problem: Problem): Diagnostic {
  const { source, code, message, file, related = [] } = problem;
  const isHint = code === "no-schema" && subject.validation.noGrammar === "hint";
  const severity = isHint ? DiagnosticSeverity.Hint : SEVERITIES[problem.severity];
  const diagnostic = { range: toRange(file?.text ?? subject.text, problem), severity, source, code, message };
  const relatedInformation = related
    .filter((place) => !place.file?.uri?.startsWith(BUILT_IN_SCHEME))
    .map((place) => ({
      location: { uri: place.file?.uri ?? subject.uri, range: toRange(place.file?.text ?? subject.text, place) },
      message: place.message,
    }));
  return relatedInformation.length > 0 ? { ...diagnostic, relatedInformation } : diagnostic;
}

function sortByFile(
  subject: Subject,
  problems: readonly Problem[],
): { own: Problem[]; byFile: Map<string, Problem[]> } {
  const own: Problem[] = [];
  const byFile = new Map([[canonicalUri(subject.uri), own]]);
  const lists = new Map<SourceFile | undefined, Problem[]>([[undefined, own]]);
  for (const problem of problems) {
    const { file } = problem;
    if (!lists.has(file)) {
      const uri = canonicalUri(file?.uri ?? subject.uri);
      if (!byFile.has(uri)) byFile.set(uri, []);
      lists.set(file, byFile.get(uri)!);
    }
    lists.get(file)!.push(problem);
  }
  byFile.delete(canonicalUri(subject.uri));
  return { own, byFile };
}

/** However many problems another file has, the one that includes it gets one: the first of the gravest. */
function summary(uri: string, problems: readonly Problem[]): Problem {
  const first = problems.find(({ severity }) => severity === "error") ?? problems[0];
  const { line } = first.file!.text.lines.positionAt(first.start);
  const name = isFileUri(uri) ? decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1)) : uri;
  const more = problems.length > 1 ? ` (and ${(problems.length - 1).toLocaleString("en")} more)` : "";
  return {
    ...first,
    file: undefined,
    message: `In ${name}, line ${line + 1}: ${first.message}${more}`,
    related: [{ ...first, message: "The problem is here." }, ...(first.related ?? [])],
  };
}

/** The note stands on the first problem that is left out. */
function capped(problems: readonly Problem[], limit: number): readonly Problem[] {
  if (problems.length <= limit) return problems;
  const [shown, all] = [limit, problems.length].map((count) => count.toLocaleString("en"));
  const message = `Only the first ${shown} of ${all} problems are shown. The setting xylem.validation.maxProblems allows more.`;
  const note: Problem = { ...problems[limit], severity: "info", code: "too-many-problems", message, related: [] };
  return [...problems.slice(0, limit), note];
}
