/** Where the scanner gives up: what lies beyond a limit is not read, so a refusal is quick and takes no memory. */
import { type LimitName, type Limits, pastLimit } from "../limits";
import type { Problem } from "../problem";
import { Kind, type NodeId } from "../tree/node";
import { ancestorsOf } from "../tree/spans";
import type { Tree } from "../tree/tree";

/** A problem that is yet to be placed. */
export type Refusal = Omit<Problem, "start" | "end">;

/** Thrown within a token, and caught by the scanner. */
export class Stop extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}

export const ENTITY_LIMIT = "entity-limit";

/** Errors and unpaired tags. Each is an object, so they would fill the heap long before the text fills the memory. */
export const MOST_FAULTS = 100_000;

export const TOO_MANY_FAULTS: Refusal = {
  severity: "error",
  source: "xml",
  code: "too-many-errors",
  message: "The rest is not read: there are more than 100,000 errors and unpaired tags before this place.",
};

function refusal(code: string, limits: Limits, name: LimitName, excess: (value: string) => string): Refusal {
  return { severity: "error", source: "xml", code, message: pastLimit(limits, name, excess), incomplete: true };
}

export function tooDeep(limits: Limits): Refusal {
  return refusal("depth-limit", limits, "depth", (most) => `Elements nest more than ${most} deep`);
}

export function tooManyAttributes(limits: Limits): Refusal {
  return refusal("attribute-limit", limits, "attributes", (most) => `This element has more than ${most} attributes`);
}

export function expandsTooFar(limits: Limits, what = "entities"): Refusal {
  return refusal(ENTITY_LIMIT, limits, "entityMegabytes", (most) => `The ${what} expand to more than ${most} MB`);
}

export function isRefusal({ code }: Problem): boolean {
  return code.endsWith("-limit");
}

/** Where scanning has stopped, the end tags may well follow. */
export function isAboutMissingEnd({ code }: Problem): boolean {
  return code === "unclosed-element" || code === "missing-slash";
}

/** Whether an element in `[from, to)` lies more than `most` deep. It skips each subtree that is too small for that. */
export function nestsDeeperThan(most: number, tree: Tree, from: NodeId, to: NodeId): boolean {
  if (from >= to) return false;
  const { kinds, sizes } = tree;
  const ends = ancestorsOf(tree, from).map((element) => tree.after(element));
  ends.reverse();
  for (let node = from; node < to;) {
    while (ends.length > 0 && ends[ends.length - 1] <= node) ends.pop();
    if (ends.length + sizes[node] <= most || kinds[node] !== Kind.Element) node += sizes[node];
    else if (ends.push(node + sizes[node++]) > most) return true;
  }
  return false;
}
