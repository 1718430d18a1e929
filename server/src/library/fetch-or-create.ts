import { matchesStep, nameToCreate, parseCreatablePath, type PathStep } from "../edit/path-steps";
import { Kind } from "../syntax/tree/node";
import { AmbiguousTreeError } from "./errors";
import type { Cell } from "./model/cell";
import { insert, newElement } from "./model/change";
import { findAttribute, rename, setAttribute } from "./model/naming";
import { row } from "./model/walk";
import type { NamespaceOptions } from "./query-options";
import { locationPath } from "./query/location-path";
import { namesAt } from "./query/names";
import { reportingFaults } from "./query/select";
import { refuse } from "./refusals";

export function fetchOrCreate(context: Cell, expression: string, { namespaces }: NamespaceOptions): Cell {
  const path = reportingFaults(expression, () => parseCreatablePath(expression, namesAt(context, namespaces)));
  if (path.attribute || (path.base !== "" && path.base !== "/")) {
    refuse(`Each step of ${expression} must name a child element, with attributes if any: item[@type='a'].`);
  }
  const { top } = context;
  const isAbsolute = path.base === "/";
  const steps = path.steps.slice(isAbsolute ? 1 : 0);
  const start = isAbsolute ? rootMatching(top, path.steps[0], expression) : context;

  // Several branches may start alike, as long as only one goes all the way.
  const levels = [[start]];
  for (const step of steps) {
    const found = levels.at(-1)!.flatMap((parent) => childrenMatching(parent, step));
    if (found.length === 0) break;
    levels.push(found);
  }
  const missing = steps.slice(levels.length - 1);
  const [deepest, other] = (missing.length > 0 && levels.find((level) => level.length > 1)) || levels.at(-1)!;
  if (other) {
    throw new AmbiguousTreeError(`${expression} leads to both ${locationPath(deepest)} and ${locationPath(other)}.`);
  }
  return missing.reduce((parent, step) => create(parent, step, namespaces?.[""]), deepest);
}

function matches(cell: Cell, step: PathStep): boolean {
  return matchesStep(step, cell.name, (name) => findAttribute(cell, name)?.value);
}

function childrenMatching(parent: Cell, step: PathStep): Cell[] {
  return [...row(parent.first, "next", step.local)].filter((cell) => matches(cell, step));
}

function rootMatching(top: Cell, step: PathStep, expression: string): Cell {
  const root = top.kind === Kind.Document ? childrenMatching(top, step).at(0) : matches(top, step) ? top : undefined;
  return root ?? refuse(`${expression} does not start at the root, and a second root cannot be created.`);
}

function create(parent: Cell, step: PathStep, chosenDefault: string | undefined): Cell {
  const element = newElement(parent);
  rename(element, nameToCreate(step, chosenDefault ?? parent.scope.get("") ?? ""));
  for (const attribute of step.attributes) setAttribute(element, attribute, attribute.value ?? "");
  insert(parent, element, undefined);
  return element;
}
