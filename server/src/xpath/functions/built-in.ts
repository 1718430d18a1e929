import { AGGREGATES } from "./aggregates";
import { ARRAYS } from "./arrays";
import { DATES } from "./dates";
import { FORMATTING } from "./formatting";
import { HIGHER_ORDER } from "./higher-order";
import { JSON_FUNCTIONS } from "./json";
import { type Body, type Declaration, type Library, parseDeclaration } from "./library";
import { MAPS } from "./maps";
import { NAMES } from "./names";
import { NODES } from "./nodes";
import { NUMBERS } from "./numbers";
import { REGULAR_EXPRESSIONS } from "./regular-expressions";
import { RESOURCES } from "./resources";
import { SEQUENCES } from "./sequences";
import { STRINGS } from "./strings";
import { SURROUNDINGS } from "./surroundings";
import { URIS } from "./uris";

type Overloads = () => { declaration: Declaration; body: Body }[];

let byName: Map<string, Overloads> | undefined;

/** By name, with `map:`, `array:` or `math:` but not `fn:`. A declaration is parsed when it is first used. */
export function builtInFunctions(): ReadonlyMap<string, Overloads> {
  if (byName) return byName;
  const libraries: Library[] = [
    AGGREGATES,
    ARRAYS,
    DATES,
    FORMATTING,
    HIGHER_ORDER,
    JSON_FUNCTIONS,
    MAPS,
    NAMES,
    NODES,
    NUMBERS,
    REGULAR_EXPRESSIONS,
    RESOURCES,
    SEQUENCES,
    STRINGS,
    SURROUNDINGS,
    URIS,
  ];
  byName = new Map();
  for (const [text, body] of libraries.flatMap((library) => Object.entries(library))) {
    const name = text.slice(0, text.indexOf("("));
    const others = byName.get(name);
    let parsed: ReturnType<Overloads> | undefined;
    byName.set(name, () => (parsed ??= [...(others?.() ?? []), { declaration: parseDeclaration(text), body }]));
  }
  return byName;
}
