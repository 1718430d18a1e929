import { byPlace, type Place, type Problem, type Related, type SourceFile } from "../../syntax/problem";

/** For each fault of a schema: whether documents can be validated in spite of it. */
const IS_TOLERABLE = {
  "not-a-schema": false,
  "too-complex": false,
  "unexpected-element": false,
  "misplaced-element": true,
  "missing-element": false,
  "unexpected-text": true,
  "unexpected-attribute": false,
  "missing-attribute": false,
  "invalid-value": false,
  "conflicting-properties": true,
  "duplicate-id": true,
  "wrong-target-namespace": false,
  "invalid-import": true,
  "not-imported": true,
  "undefined-component": false,
  "duplicate-component": true,
  "circular-definition": false,
  "invalid-redefinition": true,
  "wrong-kind-of-type": false,
  "final-type": true,
  "invalid-extension": true,
  "invalid-restriction": true,
  "invalid-occurrence": false,
  "invalid-all-group": true,
  "ambiguous-content": true,
  "inconsistent-elements": true,
  "invalid-wildcard": true,
  "duplicate-attribute": true,
  "invalid-id-use": true,
  "invalid-notation-use": true,
  "reserved-name": true,
  "invalid-default": true,
  "invalid-substitution": true,
  "invalid-alternative": true,
  "invalid-xpath": false,
  "invalid-keyref": false,
  "facet-not-applicable": true,
  "duplicate-facet": true,
  "invalid-facet-value": false,
  "invalid-pattern": false,
  "fixed-facet": true,
  "facet-widens-base": true,
  "conflicting-facets": true,
  "invalid-item-type": false,
  "invalid-member-type": false,
};

export type FaultCode = keyof typeof IS_TOLERABLE;

/** The problems of one compilation. A fault in a part that is used many times is kept once. */
export class Faults {
  isUsable = true;
  /** Set when a file uses or asks for XSD 1.1. */
  wantsVersion11 = false;
  private readonly byFile = new Map<SourceFile | undefined, Map<string, Problem>>();

  report(place: Place, code: FaultCode, message: string, related?: Related): void {
    const problem: Problem = { ...place, severity: "error", source: "xsd", code, message };
    this.add(related ? { ...problem, related: [related] } : problem, IS_TOLERABLE[code]);
  }

  add(problem: Problem, isTolerable = problem.severity !== "error"): void {
    if (!isTolerable) this.isUsable = false;
    let problems = this.byFile.get(problem.file);
    if (!problems) this.byFile.set(problem.file, (problems = new Map<string, Problem>()));
    const key = `${problem.start} ${problem.code}`;
    if (!problems.has(key)) problems.set(key, problem);
  }

  /** File by file, in the order of their text. */
  list(): Problem[] {
    return [...this.byFile.values()].flatMap((problems) => [...problems.values()].sort(byPlace));
  }
}
