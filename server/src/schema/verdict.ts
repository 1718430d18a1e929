/** Puts together what the parser, the binding and the grammars say about one document. */
import { displayName } from "../resources/locations";
import { byPlace, isSyntaxError, type Problem, type Severity } from "../syntax/problem";
import type { Span } from "../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import { nodeAt } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { type Binding, type BoundSchema, schemaProblem } from "./binding/bind";
import type { Validation } from "./validation/validate";

export interface Verdict {
  readonly problems: readonly Problem[];
  /** The schemas that count: of a list with fallbacks, the first that the document satisfies, else the first. */
  readonly schemas: readonly BoundSchema[];
}

export function isError({ severity }: Problem): boolean {
  return severity === "error";
}

/** `validate` is asked only about schemas that have a grammar. */
export function judge(binding: Binding, validate: (schema: BoundSchema) => readonly Problem[]): Verdict {
  let problems = [...binding.problems];
  const schemas = binding.entries.map((choices) => {
    const problemsOf = (schema: BoundSchema): Problem[] =>
      schema.problems.concat(schema.grammar ? validate(schema) : []);
    const first = problemsOf(choices[0]);
    for (const fallback of first.some(isError) ? choices.slice(1) : []) {
      const found = problemsOf(fallback);
      if (found.some(isError) || !fallback.grammar) continue;
      const message = `The document is valid by the fallback ${displayName(fallback.uri!)}, not by ${displayName(choices[0].uri!)}.`;
      problems = problems.concat(found, schemaProblem("info", "fallback-schema", message, fallback.place));
      return fallback;
    }
    problems = problems.concat(first);
    return choices[0];
  });
  return { problems, schemas };
}

export function noSchemaProblem(severity: Severity, root: Span): Problem {
  const advice =
    "Name one with xsi:schemaLocation, xml-model or a DOCTYPE, or map it in a catalog or a file association.";
  return schemaProblem(severity, "no-schema", `No schema applies to this document. ${advice}`, root);
}

/** Sorted, with those of other files first, and each only once, though several schemas or includes may find it. */
export function inOrder(problems: readonly Problem[]): Problem[] {
  const uriOf = ({ file }: Problem): string => (file ? `a${file.uri}` : "b");
  const compare = (a: Problem, b: Problem): number =>
    (a.file === b.file ? 0 : uriOf(a).localeCompare(uriOf(b))) || byPlace(a, b) || a.message.localeCompare(b.message);
  return problems
    .toSorted(compare)
    .filter((problem, index, all) => index === 0 || compare(all[index - 1], problem) !== 0);
}

/** In a malformed document, drops what may only be an echo of a syntax error. */
export function withoutEchoes({ problems, dangling }: Validation, tree: Tree, syntax: readonly Problem[]): Problem[] {
  const errors = syntax.filter(isSyntaxError);
  if (errors.length === 0) return problems.concat(dangling);
  if (errors.some(({ file, code }) => file || /encoding|undecodable/.test(code))) return [];
  const elementAt = (offset: number): NodeId => {
    const node = nodeAt(tree, offset);
    return tree.kind(node) <= Kind.Element ? node : tree.parent(node);
  };
  const faulty = new Set(errors.map(({ start }) => elementAt(start)));
  // The children of these may belong elsewhere, or one of them may be misnamed.
  const unsure = new Set([DOCUMENT]);
  for (const element of faulty) {
    const isGuess =
      tree.has(element, Flag.Unclosed) || (tree.name(element).uri === "" && tree.name(element).qualified.includes(":"));
    if (element !== DOCUMENT && isGuess) unsure.add(element).add(tree.parent(element));
  }
  return problems.filter((problem) => {
    if (problem.file) return true;
    const element = elementAt(problem.start);
    if (faulty.has(element)) return false;
    const isStructural = /^(missing|unexpected)-(element|text)$|^wrong-namespace$/.test(problem.code);
    return !isStructural || !(unsure.has(element) || unsure.has(tree.parent(element)));
  });
}
