import { isError } from "../../schema/verdict";
import type { Problem } from "../../syntax/problem";
import { Scanner } from "../../syntax/scan/scanner";
import { Columns } from "../../syntax/tree/columns";
import { Kind } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Scene } from "./scene";

/** A token with so many problems may have more than the scanner reports. */
const CROWDED = 50;

class TirelessScanner extends Scanner {
  override report(problem: Problem): void {
    this.problems.push({ token: this.token, problem });
  }
}

/** The document's own errors, with those that the scanner leaves out of a long text: each hundred would take a round. */
export function allErrors({ tree, document, check }: Scene): Problem[] {
  const counts = new Map<number, number>();
  const known = new Set<number>();
  for (const { start, file } of document.problems) {
    if (file) continue;
    const node = nodeAt(tree, start);
    const token = tree.kind(node) === Kind.Attribute ? tree.parent(node) : node;
    counts.set(token, (counts.get(token) ?? 0) + 1);
    known.add(start);
  }
  const unreported = [...counts].flatMap(([token, count]) => {
    if (count < CROWDED || (tree.kind(token) !== Kind.Text && tree.kind(token) !== Kind.Element)) return [];
    const scanner = new TirelessScanner(tree, new Columns(64));
    scanner.at = tree.starts[token];
    scanner.scanUntil(scanner.at + 1);
    return scanner.problems.map(({ problem }) => problem).filter(({ start }) => !known.has(start));
  });
  return check
    .result()
    .problems.concat(unreported)
    .filter((problem) => isError(problem) && !problem.file);
}
