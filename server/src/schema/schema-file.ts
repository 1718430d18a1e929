/** Checks a file that is itself a schema. Its faults are findings, not a failure to do the job. */
import { parseDtdFile } from "../syntax/dtd/dtd-file";
import type { Place, Problem, SourceFile } from "../syntax/problem";
import { schemaProblem } from "./binding/bind";
import { KIND_NAMES, type SchemaKind } from "./binding/schema-kind";
import type { CheckOptions } from "./assess";
import { ambiguityWarnings, declarationProblems } from "./dtd/declarations";
import { compileRelaxNg } from "./relaxng/compile";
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
  if (kind === "schematron") {
    const message = `Only the XML of this file is checked: ${KIND_NAMES[kind]} is not supported.`;
    return [
      schemaProblem(options.requireSchema ? "error" : "info", "unsupported-schema", message, { start: 0, end: 0 }),
    ];
  }
  const { loader, xsdVersion: version } = options;
  const resource = { uri: uri!, content: text.toString() };
  const { problems } =
    kind === "relaxng"
      ? yield* compileRelaxNg(resource, { loader, isSubject: true })
      : yield* compileXsd([resource], { loader, version, mayBePart: true });
  const own = <T extends Place>(place: T): T => (place.file?.uri === uri ? { ...place, file: undefined } : place);
  return problems.map((problem) => ({
    ...own(problem),
    related: problem.file?.uri === uri ? problem.related?.map(own) : problem.related,
    incomplete: problem.code === "read-refused",
  }));
}
