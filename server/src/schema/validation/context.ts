import type { Place, Problem, ProblemSource } from "../../syntax/problem";
import { Kind, type NodeId } from "../../syntax/tree/node";
import { nameSpan, trimmed, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import type { AttributeFaults, DeclaredName, Fault, ValidationContext } from "../grammar";
import { toProblem } from "./findings";
import type { KeyFacts } from "./keys";
import { attributeFaults, spell } from "./messages";

/** Where a grammar's findings go. */
export class Context implements ValidationContext {
  problems: Problem[] = [];
  /** Counts every error so far, wherever it went. */
  errors = 0;
  /** Turns a range of `tree` into a place of the whole: it may be a window on the document, or an included file. */
  locate: (span: Place) => Place = (span) => span;

  constructor(
    private readonly source: ProblemSource,
    public tree: Tree,
    public keys: KeyFacts,
  ) {}

  place(node: NodeId, part: "name" | "value"): Place {
    const { tree } = this;
    if (part === "name") return this.locate(nameSpan(tree, node));
    const kind = tree.kind(node);
    const whole = valueSpan(tree, node);
    if (kind === Kind.Attribute) {
      return this.locate(whole.start < whole.end ? whole : { start: whole.start - 1, end: whole.end + 1 });
    }
    const span = trimmed(tree, whole);
    return this.locate(span.start < span.end ? span : nameSpan(tree, node));
  }

  report(place: Place, fault: Fault): void {
    this.add(toProblem(this.source, place, fault));
  }

  add(problem: Problem): void {
    if (problem.severity === "error") this.errors++;
    this.problems.push(problem);
  }

  reportAttributes(element: NodeId, faults: AttributeFaults): void {
    for (const node of faults.unexpected) this.keys.excuse(this.tree.value(node).trim());
    for (const [node, fault] of attributeFaults(this.tree, element, faults))
      this.report(this.place(node, "name"), fault);
  }

  spell(name: DeclaredName, element: NodeId, kind: "element" | "attribute"): string {
    return spell(this.tree, name, element, kind);
  }
}
