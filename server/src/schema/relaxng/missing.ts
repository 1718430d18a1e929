/** Says what a schema refers to but does not define, with one message for a file that is only a module. */
import { listAlternatives, nearMiss } from "../../datatypes/nearest";
import type { Faults } from "./faults";
import type { MissingDefinition } from "./simplify";
import { type PatternNode, START } from "./source/nodes";

/** A grammar with no start that defines or uses this many names is not just unfinished. */
const SIGNS_OF_A_PART = 3;
/** Past this many unknown names they are not misspellings, and one message lists them. */
const MOST_SINGLE_FAULTS = 5;

/** Returns whether the file was taken for a module, which it can be only if it `mayBePart`. */
export function reportMissing(
  all: readonly MissingDefinition[],
  root: PatternNode,
  mayBePart: boolean,
  faults: Faults,
): boolean {
  const start = all.find(({ name, place }) => name === START && place === root.place);
  const references = all.filter(({ name }) => name !== START);
  const names = [...new Set(references.map(({ name }) => name))];
  const listed = listAlternatives(names, 4).replace(/ or (?=\S+$|\d+ more$)/, " and ");
  const isPart = mayBePart && start !== undefined && start.defined!.size + names.length >= SIGNS_OF_A_PART;
  for (const { name, place } of all) {
    if (name === START && !(isPart && place === root.place)) {
      faults.error(place, "missing-start", "The grammar has no start, which says what its root element is.");
    }
  }
  if (isPart) {
    const lacks = names.length > 0 ? `, and uses definitions that it lacks: ${listed}` : "";
    const message = `This file seems to be part of a larger schema: it has no start${lacks}. To have it checked in full, validate the schema that includes it.`;
    faults.report("warning", start.place, "partial-schema", message);
  } else if (names.length > MOST_SINGLE_FAULTS) {
    const message = `${names.length} definitions are missing: ${listed}. If this file is part of a larger schema, validate the one that includes it.`;
    faults.error(references[0].place, "undefined-component", message);
  } else for (const reference of references) reportReference(reference, faults);
  return isPart;
}

function reportReference({ name, place, defined }: MissingDefinition, faults: Faults): void {
  const meant = defined && nearMiss(name, defined.keys());
  let advice = meant ? ` Did you mean ${meant}?` : "";
  if (!defined) advice = " There is no grammar around this reference in which to look for it.";
  faults.error(place, "undefined-component", `There is no definition of ${name}.${advice}`);
}
