import { listAlternatives, nearMiss } from "../../datatypes/nearest";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import type { Name } from "../../syntax/names";
import type { Language } from "../compiled";
import { quoted } from "../errors";
import type { Expression, Syntax } from "../grammar/ast";
import { display } from "../model/display";
import { matchesName } from "../model/sequence-type";
import type { NameCount, NamedKind, Probe } from "./probe";
import { prefixFor, spell } from "./spelling";

/** Beyond this many candidates, the search for a misspelling would cost more than the query. */
const MAX_COMPARED = 2000;

function thereAre(count: number): string {
  return count === 1 ? "there is 1" : `there are ${count.toLocaleString("en")}`;
}

/** Why a name test finds no node on its axis. */
export function missingName(
  probe: Probe,
  lost: Syntax<"step">,
  kind: NamedKind,
  local: string,
  language: Language,
): string {
  const { axis, test } = lost;
  const written = (name: Name, as = kind): string => {
    const text = spell(name, as, language, probe.statics);
    return as === "element" ? text : language === "css" ? `[${text}]` : `@${text}`;
  };
  const matching = (names: NameCount[]): NameCount | undefined =>
    names.find(({ name }) => matchesName(test, name.uri, name.local));
  const here = probe.names(axis, kind);
  const none = `No ${kind === "attribute" ? "attribute " : ""}${quoted(local)} here`;

  const namesake = here.find(({ name }) => name.local === local)?.name;
  if (namesake) return `${quoted(local)} is in ${namespaceOf(namesake, probe)}. Write ${written(namesake)}.`;

  const otherKind = kind === "element" ? "attribute" : "element";
  const otherAxis = axis === "attribute" ? "child" : axis === "descendant" ? "descendant-attribute" : "attribute";
  const other = probe.names(otherAxis, otherKind).find(({ name }) => name.local === local)?.name;
  if (other) return `${none}; it is an ${otherKind}. Write ${written(other, otherKind)}.`;

  const deeper = matching(probe.names(kind === "element" ? "descendant" : "descendant-attribute", kind));
  if (deeper) {
    const advice =
      language === "css"
        ? axis === "child"
          ? " Use a space in place of >."
          : ""
        : axis === "child" || axis === "attribute"
          ? " Use // to look at any depth."
          : "";
    return `${none}; ${thereAre(deeper.count)} further down.${advice}`;
  }

  const near = nearMiss(
    local,
    here.slice(0, MAX_COMPARED).map(({ name }) => name.local),
  );
  const similar = here.find(({ name }) => name.local === near);
  if (similar)
    return `${none}; ${thereAre(similar.count)} ${quoted(spell(similar.name, kind, language, probe.statics))}.`;

  if (here.length === 0) return `${none}, nor any other ${kind}.`;
  return `${none}. Try ${listAlternatives([...new Set(here.map(({ name }) => written(name)))], 6)}.`;
}

function namespaceOf(name: Name, { statics }: Probe): string {
  const prefix = prefixFor(name, statics);
  if (name.uri === "") return "no namespace";
  return prefix === undefined ? `the namespace ${name.uri}` : `the namespace of prefix ${quoted(prefix)}`;
}

/** What `subject` has in place of the text that was asked for: a sentence, or nothing. */
export function nearValue(probe: Probe, subject: Expression, wanted: string): string {
  const values = [...new Set(probe.items(subject).map(display))];
  const spaced = values.find((value) => value !== wanted && collapseWhiteSpace(value) === wanted);
  if (spaced !== undefined)
    return ` One value is ${quoted(wanted)} but for white space: compare its normalize-space().`;
  const folded = wanted.toLowerCase();
  const near =
    values.find((value) => value !== wanted && value.toLowerCase() === folded) ??
    nearMiss(wanted, values.slice(0, MAX_COMPARED));
  if (near !== undefined) return ` The nearest value is ${quoted(near)}.`;
  return values.length === 0
    ? ""
    : ` The value is ${listAlternatives(
        values.map((value) => quoted(value)),
        4,
      )}.`;
}
