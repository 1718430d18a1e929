import { displayName } from "../../resources/locations";
import type { Problem, Severity } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";

const MOST_RELATED = 10;

export function schemaProblem(severity: Severity, code: string, message: string, { start, end }: Span): Problem {
  return { severity, source: "schema", code, message, start, end };
}

/** However many faults a schema has, the document gets one message, on its reference. */
export function faultsAsOne(
  problems: readonly Problem[],
  { uri, place, isUsable }: { readonly uri: string | undefined; readonly place: Span; readonly isUsable: boolean },
): Problem[] {
  const name = uri === undefined ? "The schema" : displayName(uri);
  const errors = problems.filter(({ severity }) => severity === "error");
  const faults = errors.length > 0 ? errors : problems;
  if (faults.length === 0) return [];
  const refusal = problems.find(({ code }) => code === "read-refused");
  const related = faults.slice(0, MOST_RELATED).map(({ file, start, end, message }) => ({ file, start, end, message }));
  const cause = `${(refusal ?? faults[0]).message}${faults.length > 1 ? ` (and ${faults.length - 1} more)` : ""}`;
  if (isUsable && !refusal) {
    return [
      { ...schemaProblem("warning", "faulty-schema", `${name} is used in spite of a fault: ${cause}`, place), related },
    ];
  }
  return [
    {
      ...schemaProblem("error", "unusable-schema", `${name} cannot be used: ${cause}`, place),
      incomplete: true,
      related,
    },
  ];
}
