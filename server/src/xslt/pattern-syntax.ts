import { unparenthesized } from "../xpath/compile/analysis";
import { fail } from "../xpath/errors";
import type { Axis, Expression } from "../xpath/grammar/ast";

const AXES: readonly Axis[] = ["child", "attribute", "descendant", "descendant-or-self", "self", "namespace"];
const FUNCTIONS = ["id", "key", "doc", "root", "element-with-id"];

/** Throws unless the expression is a pattern of XSLT 3.0 §5.5.2, which takes in those of 1.0. */
export function checkPattern(pattern: Expression): void {
  for (const pending = [pattern]; pending.length > 0;) {
    const part = unparenthesized(pending.pop()!);
    if (part.kind === "set" || part.kind === "path") {
      pending.push(part.right, part.left);
    } else if (part.kind === "filter") {
      pending.push(part.base);
    } else if (part.kind === "step") {
      if (!AXES.includes(part.axis)) {
        fail("XTSE0340", `A pattern cannot use the ${part.axis} axis, except in a predicate.`, part);
      }
    } else if (part.kind === "call") {
      if (!FUNCTIONS.includes(part.name.local)) {
        fail("XTSE0340", `A pattern cannot call ${part.name.local}(), except in a predicate.`, part);
      }
    } else if (part.kind !== "root" && part.kind !== "context" && part.kind !== "variable") {
      fail("XTSE0340", "A pattern is a path, or several joined by |. Put a condition in a predicate: a[b = 1].", part);
    }
  }
}
