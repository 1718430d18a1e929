/** RELAX NG §6.1: the sets of names that an element or attribute pattern takes. */
import { listAlternatives } from "../../datatypes/nearest";

export interface ExpandedName {
  readonly uri: string;
  readonly local: string;
}

export type NameClass =
  | ({ readonly kind: "name" } & ExpandedName)
  | { readonly kind: "nsName"; readonly uri: string; readonly except?: NameClass }
  | { readonly kind: "anyName"; readonly except?: NameClass }
  | { readonly kind: "choice"; readonly members: readonly NameClass[] };

export type SimpleNameClass = Exclude<NameClass, { kind: "choice" }>;
export type Wildcard = Exclude<SimpleNameClass, { kind: "name" }>;

/** No name and no namespace can be spelt so. */
const UNHEARD_OF = "\0";

export function contains(names: NameClass, name: ExpandedName): boolean {
  if (names.kind === "name") return names.local === name.local && names.uri === name.uri;
  if (names.kind === "choice") return names.members.some((member) => contains(member, name));
  return (names.kind === "anyName" || names.uri === name.uri) && !(names.except && contains(names.except, name));
}

export function alternativesOf(names: NameClass): SimpleNameClass[] {
  return names.kind === "choice" ? names.members.flatMap(alternativesOf) : [names];
}

/** The alternatives, and those of their exceptions. */
export function partsOf(names: NameClass): SimpleNameClass[] {
  return alternativesOf(names).flatMap((part) =>
    part.kind !== "name" && part.except ? [part, ...partsOf(part.except)] : [part],
  );
}

export function listedNames(names: NameClass): ExpandedName[] {
  return alternativesOf(names).flatMap((part) => (part.kind === "name" ? { uri: part.uri, local: part.local } : []));
}

export function isInfinite(names: NameClass): boolean {
  return alternativesOf(names).some(({ kind }) => kind !== "name");
}

/** If two classes share a name, they share one of those that stand for their parts. */
export function overlap(first: NameClass, second: NameClass): boolean {
  if (first.kind === "name") return contains(second, first);
  if (second.kind === "name") return contains(first, second);
  return [...partsOf(first), ...partsOf(second)]
    .map((part) => ({ uri: UNHEARD_OF, local: UNHEARD_OF, ...part }))
    .some((name) => contains(first, name) && contains(second, name));
}

export function nameKey({ uri, local }: ExpandedName): string {
  return `${local} ${uri}`;
}

/** `<title>`, `the attribute "id"`, `an element of another namespace`. */
export function nameClassWords(names: NameClass, kind: "element" | "attribute"): string {
  const words = alternativesOf(names).map((part) => {
    if (part.kind !== "name") return wildcardWords(part, kind);
    return kind === "element" ? `<${part.local}>` : `the attribute "${part.local}"`;
  });
  return listAlternatives(words);
}

export function wildcardWords(wildcard: Wildcard, kind: "element" | "attribute"): string {
  if (wildcard.kind === "nsName") {
    return `an ${kind} ${wildcard.uri === "" ? "in no namespace" : `of the namespace "${wildcard.uri}"`}`;
  }
  if (!wildcard.except) return `any ${kind}`;
  return isInfinite(wildcard.except) ? `an ${kind} of another namespace` : `an ${kind} of another name`;
}
