/** The one order in which a parsed document is checked, however its grammars are run. Schematron follows: see rules.ts. */
import type { XmlDocument } from "../syntax/document";
import { isSyntaxError, type Problem, type Severity } from "../syntax/problem";
import type { Span } from "../syntax/text/text-buffer";
import { NONE } from "../syntax/tree/node";
import { nameSpan } from "../syntax/tree/spans";
import { embeddedXPathProblems } from "../xslt/embedded-xpath";
import { asGrammarFailure, bind, type Binding, type BindOptions, type BoundSchema } from "./binding/bind";
import { kindByName } from "./binding/schema-kind";
import type { Grammar } from "./grammar";
import { checkSchema } from "./schema-file";
import type { Outcome } from "./schematron/schematron";
import { atOnce, type Steps } from "./steps";
import { NO_GRAMMAR } from "./validation/anything";
import type { Validation } from "./validation/validate";
import type { WalkOptions } from "./validation/validator";
import { XIncludes } from "./validation/xinclude";
import { inOrder, judge, noSchemaProblem, withoutEchoes } from "./verdict";

export interface CheckOptions extends BindOptions {
  /** Skips validation. */
  readonly wellFormed?: boolean;
  /** How to report a document that has no schema. By default it is not reported. */
  readonly noSchema?: Severity;
  readonly xInclude?: boolean;
  /** For each Schematron schema that has it. */
  readonly phase?: string;
  /** Makes the `outcomes` fit for SVRL. */
  readonly listsAllFirings?: boolean;
}

export interface CheckResult {
  /** Those of other files (a DTD, an include) come first, then the document's own in the order of the text. */
  readonly problems: readonly Problem[];
  readonly schemas: readonly BoundSchema[];
  /** The files of the schemas. With what the loader was asked for, they are what the result depends on. */
  readonly files: ReadonlySet<string>;
  /** Of the Schematron that ran. */
  readonly outcomes?: readonly Outcome[];
}

export interface Runner {
  validate(grammar: Grammar, options: WalkOptions): Validation;
  /** For a document that is itself a schema. By default the steps are taken at once. */
  compile?(start: () => Steps<Problem[]>): Problem[];
}

const NO_FILES: ReadonlySet<string> = new Set();

export function assess(document: XmlDocument, options: CheckOptions, runner: Runner): CheckResult {
  const { tree, problems } = document;
  if (options.wellFormed || tree.root === NONE) return syntaxAlone(problems);
  const kind = options.schemas?.length ? undefined : kindByName(tree.uri);
  if (kind && kind !== "dtd") {
    const start = (): Steps<Problem[]> => checkSchema(kind, tree, options);
    const faults = document.isWellFormed ? (runner.compile?.(start) ?? atOnce(start())) : [];
    const own = problems.filter(({ source }) => source === "xml");
    return { problems: inOrder(own.concat(faults)), schemas: [], files: NO_FILES };
  }

  const substitution = options.xInclude ? new XIncludes(options.loader) : undefined;
  const run = (grammar: Grammar, laxRoot?: boolean): Problem[] =>
    withoutEchoes(runner.validate(grammar, { substitution, laxRoot }), tree, problems);
  const root = nameSpan(tree, tree.root);
  const result = conclude(
    problems.concat(embeddedXPathProblems(tree)),
    { binding: bind(tree, options), root },
    options,
    run,
  );
  if (!substitution || result.schemas.some(({ grammar }) => grammar)) return result;
  return { ...result, problems: inOrder(result.problems.concat(run(NO_GRAMMAR))) };
}

export function syntaxAlone(problems: readonly Problem[]): CheckResult {
  // An entity that is not declared may leave a document well-formed.
  const eased = problems.map((problem): Problem =>
    problem.source === "dtd" ? { ...problem, severity: "warning" } : problem,
  );
  return { problems: eased, schemas: [], files: NO_FILES };
}

/** Adds what the schemas say to what the parser has found. `root` is the name of the root element. */
export function conclude(
  parsed: readonly Problem[],
  { binding, root }: { readonly binding: Binding; readonly root: Span },
  options: CheckOptions,
  run: (grammar: Grammar, laxRoot?: boolean) => readonly Problem[],
): CheckResult {
  const { schemas, problems: found } = judge(binding, ({ grammar, laxRoot }) => run(grammar!, laxRoot));
  const hasDtd = schemas.some(({ origin }) => origin === "doctype");
  const problems = (hasDtd ? parsed.map(asGrammarFailure) : parsed).concat(found);
  const severity = options.requireSchema ? "error" : options.noSchema;
  if (severity && schemas.length + binding.problems.length === 0 && !parsed.some(isSyntaxError)) {
    problems.push(noSchemaProblem(severity, root));
  }
  return { problems: inOrder(problems), schemas, files: binding.files };
}
