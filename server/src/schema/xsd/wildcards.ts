/** Wildcards as sets of names: XSD 1.1 part 1 §3.10.6. */
import { listAlternatives } from "../../datatypes/nearest";
import { XML_NAMESPACE } from "../../syntax/names";
import type { Schema, Wildcard } from "./components";
import { namespaceWords, type XsdName } from "./names";

export function allowsNamespace(wildcard: Wildcard, uri: string): boolean {
  return wildcard.namespaces.has(uri) !== wildcard.isNegated;
}

/** `defined` has the global declarations of the wildcard's kind. `##definedSibling` is left to the caller. */
export function allowsName(wildcard: Wildcard, name: XsdName, defined?: ReadonlyMap<XsdName, unknown>): boolean {
  if (!allowsNamespace(wildcard, name.uri) || wildcard.notNames.has(name)) return false;
  return !(wildcard.notDefined && defined?.has(name));
}

/** The attributes of the xml namespace are always known, but count as `##defined` only where it is imported. */
export function allowsAttribute(wildcard: Wildcard, name: XsdName, { attributes, namespaces }: Schema): boolean {
  return allowsName(wildcard, name, name.uri !== XML_NAMESPACE || namespaces.has(name.uri) ? attributes : undefined);
}

export function isSubset(part: Wildcard, whole: Wildcard): boolean {
  if ((part.isNegated && !whole.isNegated) || (whole.notDefined && !part.notDefined)) return false;
  if (whole.notSiblings && !part.notSiblings) return false;
  return (
    [...part.namespaces, ...whole.namespaces].every(
      (uri) => !allowsNamespace(part, uri) || allowsNamespace(whole, uri),
    ) && [...whole.notNames].every((name) => !allowsName(part, name))
  );
}

/** Takes `process` from the first, as {@link intersection} does. */
export function union(first: Wildcard, second: Wildcard): Wildcard {
  return combine(first, second, (a, b) => a || b);
}

export function intersection(first: Wildcard, second: Wildcard): Wildcard {
  return combine(first, second, (a, b) => a && b);
}

function combine(first: Wildcard, second: Wildcard, allows: (first: boolean, second: boolean) => boolean): Wildcard {
  const isNegated = allows(first.isNegated, second.isNegated);
  const namespaces = [...first.namespaces, ...second.namespaces].filter(
    (uri) => allows(allowsNamespace(first, uri), allowsNamespace(second, uri)) !== isNegated,
  );
  const notNames = [...first.notNames, ...second.notNames].filter(
    (name) => !allows(allowsName(first, name), allowsName(second, name)),
  );
  return {
    ...first,
    isNegated,
    namespaces: new Set(namespaces),
    notNames: new Set(notNames),
    notDefined: !allows(!first.notDefined, !second.notDefined),
    notSiblings: !allows(!first.notSiblings, !second.notSiblings),
  };
}

export function overlap(first: Wildcard, second: Wildcard): boolean {
  const common = intersection(first, second);
  return common.isNegated || common.namespaces.size > 0;
}

/** XSD 1.0 can exclude at most one namespace, and then excludes names in no namespace too. */
export function fitsVersion10({ isNegated, namespaces }: Wildcard): boolean {
  return !isNegated || namespaces.size === 0 || (namespaces.size <= 2 && namespaces.has(""));
}

const STRENGTH = { skip: 0, lax: 1, strict: 2 };

/** Whether it checks what it matches less than the other does. */
export function isWeaker(wildcard: Wildcard, other: Wildcard): boolean {
  return STRENGTH[wildcard.process] < STRENGTH[other.process];
}

/** `any element`, `an element of another namespace`. */
export function wildcardWords({ isNegated, namespaces, source }: Wildcard): string {
  const listed = [...namespaces];
  if (!isNegated) return `an element in ${listAlternatives(listed.map(namespaceWords)) || "none of the namespaces"}`;
  if (listed.length === 0) return "any element";
  if (source?.value("namespace") === "##other") return "an element of another namespace";
  return `an element that is not in ${listAlternatives(listed.map(namespaceWords))}`;
}
