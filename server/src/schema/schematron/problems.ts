/** What a run has found, as problems of the document. */
import { quoted } from "../../datatypes/nearest";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { loadFault } from "../../syntax/external";
import type { Place, Problem } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind } from "../../syntax/tree/node";
import { nameSpan, nodeSpan, trimmed } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import type { NodeItem } from "../../xpath/model/node";
import { NodePaths } from "../../xpath/node-path";
import { UNSUPPORTED } from "../../xslt/embedded";
import { LIMIT } from "../../xslt/errors";
import type { Assertion } from "./program";
import type { Failure, Finding, Outcome } from "./run";
import type { SchemaSource } from "./source";

export const EVALUATION_ERROR = "evaluation-error";

/** With these the fault is not in the document's values: the job could not be done. */
const INCOMPLETE = [UNSUPPORTED, LIMIT, "FODC0002", "FOUT1170", "XTDE0640", "XTDE1260", "XTDE1425"];

export function problemsOf({ firings, failures, refusals }: Outcome, document: Tree, source: SchemaSource): Problem[] {
  const paths = new Map<Tree, NodePaths>();
  const at = (node: NodeItem): Place & Pick<Problem, "path"> => {
    const { tree, id } = node;
    const place = { ...spanOf(node), ...(tree !== document && { file: tree }) };
    // The doors find a path from the place, which for these nodes would give an element's.
    if (id !== DOCUMENT && tree.kind(id) !== Kind.Text && !tree.has(id, Flag.Derived)) return place;
    if (!paths.has(tree)) paths.set(tree, new NodePaths(tree));
    return { ...place, path: paths.get(tree)!.of(id) };
  };
  const found = firings.flatMap(({ findings }) =>
    findings.map((finding): Problem => ({ source: "schematron", ...describeFinding(finding), ...at(finding.node) })),
  );
  const failed = failures
    .filter(({ error }) => !refusals.some(({ message }) => error.message.includes(message)))
    .map((failure): Problem => {
      const related = [{ ...source.inFile(failure.error.place), message: "This is the expression." }];
      return { source: "schematron", ...describeFailure(failure), ...at(failure.node), related };
    });
  const refused = refusals.map((error) => ({ ...loadFault(error, "", true), ...nameSpan(document, document.root) }));
  return [...found, ...failed, ...refused];
}

function spanOf({ tree, id }: NodeItem): Span {
  if (id === DOCUMENT) return nameSpan(tree, tree.root);
  if (tree.kind(id) === Kind.Element) return nameSpan(tree, id);
  const span = trimmed(tree, nodeSpan(tree, id));
  return span.start < span.end ? span : nodeSpan(tree, id);
}

type Description = Pick<Problem, "severity" | "code" | "message" | "incomplete">;

function describeFinding({ assertion, text, diagnostics }: Finding): Description {
  const { id, isReport, severity } = assertion;
  const texts = [text, ...diagnostics.map((note) => note.text)].filter((each) => each !== "");
  return {
    severity,
    code: id ?? (isReport ? "successful-report" : "failed-assert"),
    message: texts.length > 0 ? texts.join(" ") : `The test ${testOf(assertion)} is ${isReport}.`,
  };
}

/** Its code is not the assertion's id: nobody knows whether that would have fired. */
function describeFailure({ error, part, assertion }: Failure): Description {
  const name = assertion && (assertion.id ?? `test ${testOf(assertion)}`);
  const consequence = {
    test: assertion?.id ? `${name} cannot be checked here` : `The ${name} cannot be evaluated here`,
    message: `A part of the message of ${assertion?.id ? "" : "the "}${name} cannot be computed`,
    context: "A rule is skipped here, as its context cannot be evaluated",
    documents: "A pattern's documents cannot be read",
  }[part];
  const incomplete = part !== "message" && INCOMPLETE.includes(error.code);
  const isError = incomplete || part === "documents" || (part === "test" && assertion?.severity === "error");
  return {
    severity: isError ? "error" : "warning",
    code: EVALUATION_ERROR,
    message: `${consequence}. ${error.message} (${error.code})`,
    ...(incomplete && { incomplete }),
  };
}

function testOf({ test }: Assertion): string {
  return quoted(collapseWhiteSpace(test.source.text));
}
