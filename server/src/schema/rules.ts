/** Applies the Schematron of a document's schemas, which comes after their grammars. */
import { listAlternatives } from "../datatypes/nearest";
import { displayName } from "../resources/locations";
import type { XmlDocument } from "../syntax/document";
import type { Problem } from "../syntax/problem";
import type { CheckOptions, CheckResult } from "./assess";
import { type BoundSchema, schemaProblem } from "./binding/bind";
import { faultsAsOne } from "./binding/faults";
import type { Outcome, RunOptions } from "./schematron/schematron";
import { atOnce, type Steps } from "./steps";
import { inOrder } from "./verdict";

export interface RuleResults {
  readonly problems: readonly Problem[];
  /** One for each schema and phase that ran. */
  readonly outcomes: readonly Outcome[];
}

export function hasRules(schemas: readonly BoundSchema[]): boolean {
  return schemas.some(({ rules }) => rules);
}

/** Completes what the grammars have found. */
export function withRules(result: CheckResult, document: XmlDocument, options: CheckOptions): CheckResult {
  if (!hasRules(result.schemas) || !document.isWellFormed) return result;
  const { problems, outcomes } = atOnce(applyRules(document, result.schemas, options));
  return { ...result, problems: inOrder(result.problems.concat(problems)), outcomes };
}

/** The document must be well-formed, and stay as it is. */
export function* applyRules(
  { tree }: XmlDocument,
  schemas: readonly BoundSchema[],
  options: RunOptions & Pick<CheckOptions, "phase">,
): Steps<RuleResults> {
  const { loader, checkpoint, listsAllFirings, phase: chosen } = options;
  const ruled = schemas.filter(({ rules }) => rules);
  const takesChosen = ({ rules }: BoundSchema): boolean => chosen !== undefined && rules!.hasPhase(chosen);
  if (chosen !== undefined && !ruled.some(takesChosen))
    return { problems: [unknownPhase(chosen, ruled)], outcomes: [] };
  const problems: (readonly Problem[])[] = [];
  const outcomes: Outcome[] = [];
  for (const schema of ruled) {
    for (const phase of takesChosen(schema) ? [chosen] : schema.phases?.length ? schema.phases : [undefined]) {
      if (phase !== undefined && !schema.rules!.hasPhase(phase)) {
        problems.push([unknownPhase(phase, [schema])]);
        continue;
      }
      const result = yield* schema.rules!.check(tree, { loader, checkpoint, listsAllFirings, phase });
      problems.push(faultsAsOne(result.faults, { ...schema, isUsable: schema.kind !== "schematron" }), result.problems);
      if (result.outcome) outcomes.push(result.outcome);
    }
  }
  return { problems: problems.flat(), outcomes };
}

function unknownPhase(phase: string, schemas: readonly BoundSchema[]): Problem {
  const [{ uri, place }] = schemas;
  const subject = schemas.length > 1 ? "No schema has the" : `${displayName(uri!)} has no`;
  const known = listAlternatives([...new Set(schemas.flatMap(({ rules }) => rules!.phases)), "#ALL"]);
  const message = `${subject} phase "${phase}". Choose ${known}.`;
  return { ...schemaProblem("error", "unknown-phase", message, place), incomplete: true };
}
