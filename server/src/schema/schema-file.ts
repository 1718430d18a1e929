/** Checks a file that is itself a schema. Its faults are findings, not a failure to do the job. */
import { parseDtdFile } from "../syntax/dtd/dtd-file";
import type { Resource } from "../syntax/loader";
import type { Place, Problem, SourceFile } from "../syntax/problem";

import type { SchemaKind } from "./binding/schema-kind";
import type { CheckOptions } from "./assess";
import { ambiguityWarnings, declarationProblems } from "./dtd/declarations";
import { compileRelaxNg } from "./relaxng/compile";
import { Schematron } from "./schematron/schematron";
import { atOnce, type Steps } from "./steps";
import { inOrder } from "./verdict";
import { compileXsd } from "./xsd/compile";

/** For a .dtd, .ent or .mod file. The last two are parts, so what they do not declare may be declared elsewhere. */
export function checkDtdFile(
  { uri, text }: SourceFile,
  { loader, wellFormed }: Pick<CheckOptions, "loader" | "wellFormed">,
): Problem[] {
  const { dtd, problems } = parseDtdFile(text, { uri, loader });
  if (wellFormed) return inOrder(problems);
  const isPart = !/\.dtd$/i.test(uri ?? "");
  const faults = declarationProblems(dtd).filter(({ code }) => !isPart || !code.startsWith("undeclared-"));
  return inOrder([...problems, ...faults, ...ambiguityWarnings(dtd)]);
}

/** For a .rnc file. It is not XML, so `wellFormed` leaves nothing to check. */
export function checkCompactFile(file: SourceFile, options: CheckOptions): Problem[] {
  return options.wellFormed ? [] : inOrder(atOnce(checkSchema("relaxng", file, options)));
}

/** For a schema that, if it is XML, is well-formed. A fault in a file that it includes names that file. */
export function* checkSchema(kind: SchemaKind, { uri, text }: SourceFile, options: CheckOptions): Steps<Problem[]> {
  const problems = yield* faultsOf(kind, { uri: uri!, content: text.toString() }, options);
  const own = <T extends Place>(place: T): T => (place.file?.uri === uri ? { ...place, file: undefined } : place);
  return problems.map((problem) => ({
    ...own(problem),
    related: problem.file?.uri === uri ? problem.related?.map(own) : problem.related,
    incomplete: problem.code === "read-refused",
  }));
}

function* faultsOf(kind: SchemaKind, resource: Resource, options: CheckOptions): Steps<readonly Problem[]> {
  const { loader, xsdVersion: version } = options;
  if (kind === "schematron") return yield* Schematron.read(resource, loader).faults();
  const { problems, embeddedSchematron } =
    kind === "relaxng"
      ? yield* compileRelaxNg(resource, { loader, isSubject: true })
      : yield* compileXsd([resource], { loader, version, mayBePart: true });
  const rules = Schematron.embedded(embeddedSchematron(), loader);
  const inRules = rules ? yield* rules.faults() : [];
  // The grammar works in spite of them, and what they lack may be in the file that includes this one.
  return [...problems, ...inRules.map((fault): Problem => ({ ...fault, severity: "warning" }))];
}
