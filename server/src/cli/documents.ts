/** Reads the inputs of the commands that need a well-formed document. */
import { readForLayout } from "../features/layout";
import type { Resolver } from "../resources/resolver";
import { readDocument, type XmlDocument } from "../syntax/document";
import { type FileKind, fileKind } from "../syntax/file-kind";
import { type HtmlDocument, isHtmlFile, readHtml } from "../syntax/html/parse";
import { isSyntaxError, type Problem } from "../syntax/problem";
import { isRefusal } from "../syntax/scan/refusals";
import type { Span } from "../syntax/text/text-buffer";
import { locate, toFinding } from "./findings";
import { describeInput, type Input, readInput } from "./inputs";
import type { CommonOptions } from "./options";
import type { Project } from "./project";
import { showFinding, showSource } from "./reports/text";
import { CommandError } from "./status";
import { stderr, tell } from "./streams";
import { counted } from "./terminal";

export interface OpenDocument<Document = XmlDocument | HtmlDocument> {
  readonly input: Input;
  /** The file as it was read. */
  readonly bytes: Uint8Array;
  readonly document: Document;
  readonly loader: Resolver;
}

/** These commands are not for listing problems. */
const MOST_SHOWN = 5;
const HEAD_BYTES = 4096;

/** With its DTD and entities, or as HTML. `undefined` for a file that a search found, and that is no XML document. */
export async function openDocument(
  input: Input,
  { resources }: Project,
  { encoding, html }: CommonOptions,
): Promise<OpenDocument | undefined> {
  const isHtml = html || isHtmlFile(input.name);
  const bytes = isHtml ? readInput(input) : readDocumentBytes(input);
  if (!bytes) return undefined;
  const loader = resources.loaderFor(input.uri);
  const resource = { uri: input.uri!, content: bytes };
  const document = isHtml
    ? readHtml(resource, { encoding, limits: loader.limits })
    : await resources.complete(() => readDocument(resource, { loader, encoding }));
  const opened = { input, bytes, document, loader };
  refuseIfAny(opened, (problem) => isSyntaxError(problem) || problem.incomplete === true);
  // What is left may mean that a value is missing from the result, but does not stop the job.
  show(
    opened,
    document.problems.map((problem) => ({ ...problem, severity: "warning" })),
  );
  return opened;
}

/** For the formatter, which downloads nothing, leaves entities unread, and does without a DTD that it cannot use. */
export function openForLayout(
  input: Input,
  { resources }: Project,
  { encoding }: CommonOptions,
): OpenDocument<XmlDocument> | undefined {
  const bytes = readDocumentBytes(input);
  if (!bytes) return undefined;
  const loader = resources.loaderFor(input.uri, { localOnly: true });
  const document = readForLayout({ uri: input.uri!, content: bytes }, loader, encoding);
  const opened = { input, bytes, document, loader };
  refuseIfAny(opened, isSyntaxError);
  return opened;
}

/** An error about one place in a document. */
export function refusal({ input, document }: OpenDocument, span: Span, message: string): CommandError {
  const location = locate(span, document.tree, input.name);
  return new CommandError(
    `${input.name}:${location.line}:${location.column}: ${message}`,
    showSource(location, "red", stderr.paint),
  );
}

export function kindOfFile({ name }: Input, bytes: Uint8Array): FileKind {
  // Without its zero bytes, the markup of UTF-16 reads like any other.
  return fileKind(name, new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES).filter((byte) => byte !== 0)));
}

function readDocumentBytes(input: Input): Uint8Array | undefined {
  const bytes = readInput(input);
  const kind = kindOfFile(input, bytes);
  if (kind === "document") return bytes;
  if (input.isNamed) throw new CommandError(`${input.name} is ${kind === "dtd" ? "a DTD, " : ""}not an XML document.`);
  return undefined;
}

function refuseIfAny(opened: OpenDocument, stops: (problem: Problem) => boolean): void {
  const problems = opened.document.problems.filter(stops);
  if (problems.length === 0) return;
  show(opened, problems);
  const cause = problems.some(isRefusal)
    ? "it is past a limit"
    : problems.some(isSyntaxError)
      ? "it is not well-formed"
      : "a file that it needs cannot be had";
  throw new CommandError(`Cannot use ${describeInput(opened.input)}: ${cause}.`);
}

function show({ input, document }: OpenDocument, problems: readonly Problem[]): void {
  for (const problem of problems.slice(0, MOST_SHOWN)) {
    tell(showFinding(toFinding(problem, document.tree, input.name), stderr.paint));
  }
  if (problems.length > MOST_SHOWN) tell(`… and ${counted(problems.length - MOST_SHOWN, "more problem")}.\n`);
}
