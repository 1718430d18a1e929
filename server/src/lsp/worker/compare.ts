import { compareTrees } from "../../features/compare/compare";
import { displayName } from "../../resources/locations";
import { declined } from "../failure";
import type { Difference, Params, Result } from "../protocol";
import { toRange } from "../ranges";
import type { Evaluations } from "./evaluations";
import { requireWellFormed } from "./sources";

export function compare(
  { sources, supervisor }: Evaluations,
  { first, second, limit = Infinity }: Params<"xylem/compare">,
): Result<"xylem/compare"> {
  supervisor.reading();
  const [left, right] = [first, second].map(({ uri }) => {
    const { xml } = sources.get(uri);
    if (!xml) throw declined(`${displayName(uri)} is neither XML nor HTML.`, { reason: "refused" });
    requireWellFormed(xml);
    return xml.tree;
  });
  const differences: Difference[] = [];
  let count = 0;
  for (const { change, path, message, before, after } of compareTrees(left, right)) {
    supervisor.checkpoint();
    if (count++ >= limit) continue;
    differences.push({ change, path, message, before: toRange(left.text, before), after: toRange(right.text, after) });
  }
  return { count, differences };
}
