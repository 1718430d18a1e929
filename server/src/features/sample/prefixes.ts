/** Writes a grammar's names with the prefixes in force at a place, and makes up those that are lacking. */
import type { DeclaredName } from "../../schema/grammar";
import type { Scope } from "../../syntax/scope";
import { USUAL_NAMESPACES } from "../fixes/usual-namespaces";

/** Nothing if no prefix in scope will do. A qualified name in a value is written like an element's. */
export function spellIn(scope: Scope, { uri, local }: DeclaredName, kind: "element" | "attribute"): string | undefined {
  if (uri === undefined || uri === (kind === "element" ? (scope.get("") ?? "") : "")) return local;
  for (const [prefix, bound] of scope) if (bound === uri && prefix !== "") return `${prefix}:${local}`;
  return undefined;
}

/** A prefix that is not in scope: the usual one or else one after the namespace's last word. */
export function newPrefix(scope: Scope, uri: string): string {
  const word =
    uri
      .replace(/\.\w+$/, "")
      .match(/[A-Za-z]{2,}/g)
      ?.at(-1) ?? "ns";
  const short = word.length <= 8 ? word : (word.match(/^.|[A-Z]/g) ?? []).join("");
  const fitting = short.length > 1 ? short : word.slice(0, 3);
  const usual = [...USUAL_NAMESPACES].find(([, uris]) => uris.includes(uri))?.[0];
  const stem = usual ?? (/^xml/i.test(fitting) ? "ns" : fitting.toLowerCase());
  let prefix = stem;
  for (let count = 2; scope.has(prefix); count++) prefix = stem + count;
  return prefix;
}
