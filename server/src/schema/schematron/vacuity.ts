/**
 * Most assertions of an invoice's rules forbid something, as `not(cac:Party/cbc:Fax)` does. Knowing from the document's
 * names that they hold, without running their code, spares EN 16931 hundreds of evaluations for each invoice.
 */
import { unparenthesized } from "../../xpath/compile/analysis";
import type { Expression } from "../../xpath/grammar/ast";
import { FN } from "../../xpath/namespaces";

/** Local names, of which a document that fails the test has every one. */
export function namesNeededToFail(written: Expression): string[] {
  const test = unparenthesized(written);
  if (test.kind === "logical" && test.operator === "or") return namesNeededToFail(test.operands[0]);
  const isAtMost = test.kind === "generalComparison" && test.operator === "le" && test.right.kind === "number";
  const nodes = isAtMost ? argumentOf(test.left, "count") : (argumentOf(test, "not") ?? argumentOf(test, "empty"));
  return (nodes && namesOnPath(nodes)) ?? [];
}

function argumentOf(call: Expression, local: string): Expression | undefined {
  return call.kind === "call" && call.name.uri === FN && call.name.local === local ? call.args[0] : undefined;
}

/** The last step's first, as it is the likeliest to be absent. Nothing for what may lead to another tree, or to values. */
function namesOnPath(written: Expression): string[] | undefined {
  const path = unparenthesized(written);
  if (path.kind === "root") return [];
  if (path.kind === "step") return path.axis === "namespace" ? undefined : path.test.local ? [path.test.local] : [];
  if (path.kind !== "path" && path.kind !== "set") return undefined;
  const [left, right] = [namesOnPath(path.left), namesOnPath(path.right)];
  return left && right && (path.kind === "path" ? [...right, ...left] : []);
}
