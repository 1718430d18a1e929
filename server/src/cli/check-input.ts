/** Validates one input, as the options and the settings say. */
import { querySettings } from "../features/settings/query";
import { isRemote } from "../resources/locations";
import { pathToUri, placeToPath } from "../resources/node/paths";
import { kindByName } from "../schema/binding/schema-kind";
import { checkFile, type CheckOptions, type InputFile } from "../schema/check";
import { outcomeAsSvrl, type SvrlPart } from "../schema/schematron/svrl";
import type { Problem, Severity, SourceFile } from "../syntax/problem";
import { nodeAt } from "../syntax/tree/spans";
import { Tree } from "../syntax/tree/tree";
import { NodePaths, subjectOf } from "../xpath/node-path";
import { bindOptions, settingsFor } from "./binding";
import { kindOfFile } from "./documents";
import { type Finding, toFinding } from "./findings";
import { inPieces, type Input, readInput } from "./inputs";
import type { ValidateOptions } from "./options";
import type { Project, Projects } from "./project";
import { CommandError } from "./status";
import { counted } from "./terminal";

export interface Checked {
  /** Of all problems, listed or not. */
  readonly counts: Readonly<Record<Severity, number>>;
  readonly isIncomplete: boolean;
  readonly findings: readonly Finding[];
  readonly unlisted: number;
  /** It is a document, and only its syntax could be checked. */
  readonly lacksSchema: boolean;
  /** How many fixes were applied before it was checked. */
  readonly fixes: number;
  /** Only for that format. */
  readonly svrl: readonly SvrlPart[];
}

/** Plain data, as it may come from another thread. */
export type Outcome =
  { readonly checked: Checked | undefined } | { readonly failure: string; readonly excerpt: string };

export async function outcomeOf(input: Input, projects: Projects, options: ValidateOptions): Promise<Outcome> {
  try {
    return { checked: await checkInput(input, await projects.of(input.file), options) };
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return { failure: error.message, excerpt: error.excerpt };
  }
}

/** `undefined` for a file that is not XML, or that the settings leave out. */
async function checkInput(input: Input, project: Project, options: ValidateOptions): Promise<Checked | undefined> {
  const settings = settingsFor(input, project);
  const isAskedFor = options.schema !== undefined || options.wellFormed === true || options.requireSchema === true;
  // A filter must pass on even what it has nothing to say about.
  const isFilter = options.fix === true && input.file === undefined;
  if (!settings.enabled && !isAskedFor && !isFilter) return undefined;
  const { source, head } = open(input, options.encoding);
  const kind = kindOfFile(input, head);
  if (kind === "other") return undefined;

  const isSchema = kind === "dtd" || kindByName(input.uri) !== undefined;
  // A search of a folder also finds the schemas in it, which `--schema` is not meant for.
  const named = isSchema && !input.isNamed ? [] : (options.schema ?? []).map(schemaUri);
  const binding = bindOptions(input, project, project.resources.loaderFor(input.uri, { allow: named }));
  const { noGrammar } = settings;
  const checkOptions: CheckOptions = {
    ...binding,
    schemas: named.map((location) => ({ location, base: undefined, purpose: "grammar" })),
    xsdVersion: options.xsdVersion ?? binding.xsdVersion,
    wellFormed: options.wellFormed,
    phase: options.phase,
    listsAllFirings: options.format === "svrl",
    requireSchema: options.requireSchema,
    xInclude: options.xinclude ?? settings.xInclude,
    noSchema: noGrammar === "ignore" ? undefined : noGrammar === "hint" ? "info" : noGrammar,
  };
  const fixed =
    options.fix && kind === "document"
      ? await (await import("./fix")).fixInput(input, source.read(), project, checkOptions, options.encoding)
      : undefined;
  const current = fixed ? { uri: source.uri, encoding: source.encoding, read: () => fixed.bytes } : source;
  const {
    problems,
    schemas,
    file,
    outcomes = [],
  } = await project.resources.complete(() => checkFile(current, checkOptions));

  const limit = options.maxProblems ?? settings.maxProblems;
  // What explains status 2 is never cut.
  const listed = problems.filter((problem, index) => index < limit || problem.incomplete);
  const unlisted = problems.length - listed.length;
  const namespaces = new Map([...querySettings(project.settings).namespaces, ...(options.ns ?? [])]);
  const shown = unlisted > 0 ? [...listed, cutAt(problems[limit], unlisted)] : listed;
  const findings = shown.length > 0 ? withPaths(shown, file!, input.name, namespaces) : [];
  const lacksSchema = schemas.length === 0 && !isSchema && !options.wellFormed;
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of problems) counts[severity]++;
  return {
    counts,
    isIncomplete: listed.some(({ incomplete }) => incomplete),
    findings,
    unlisted,
    lacksSchema,
    fixes: fixed?.count ?? 0,
    svrl: checkOptions.listsAllFirings ? outcomes.map((outcome) => outcomeAsSvrl(outcome, input.uri)) : [],
  };
}

function schemaUri(place: string): string {
  return isRemote(place) ? place : pathToUri(placeToPath(place));
}

function open(input: Input, encoding: string | undefined): { source: InputFile; head: Uint8Array } {
  const { uri } = input;
  const pieces = inPieces(input);
  const [head] = pieces?.chunks() ?? [readInput(input)];
  return { source: { uri, encoding, read: () => (pieces ? readInput(input) : head), ...pieces }, head };
}

function cutAt({ file, start, end, source }: Problem, unlisted: number): Problem {
  const message = `The list is cut here, with ${counted(unlisted, "more problem")} to come. --max-problems 0 lists all.`;
  return { file, start, end, source, severity: "info", code: "too-many-problems", message };
}

function withPaths(
  problems: readonly Problem[],
  document: SourceFile,
  name: string,
  namespaces: ReadonlyMap<string, string>,
): Finding[] {
  const paths = new Map<Tree, NodePaths>();
  return problems.map((problem) => {
    const finding = toFinding(problem, document, name);
    const tree = problem.file ?? document;
    if (problem.path !== undefined || !(tree instanceof Tree)) return { ...finding, path: problem.path };
    if (!paths.has(tree)) paths.set(tree, new NodePaths(tree, namespaces));
    return { ...finding, path: paths.get(tree)!.of(subjectOf(tree, nodeAt(tree, problem.start))) };
  });
}
