import { XML_NAMESPACE } from "../../syntax/names";
import type { Scope } from "../../syntax/scope";
import type { DocumentNamespaces } from "../../xpath/query/document-namespaces";
import type { Cell } from "./cell";

/** Scopes are never changed in place, so that two can be compared by identity. */
export const BASE_SCOPE: Scope = new Map([
  ["xml", XML_NAMESPACE],
  ["", ""],
]);

/** The namespaces of a node: those that it was written under, and then those of the place where it is now. */
export function scopeAt(cell: Cell): Scope {
  let { scope } = cell;
  for (let inner = cell; inner.parent; inner = inner.parent) {
    if (inner.isDisplaced) scope = new Map([...inner.parent.scope, ...scope]);
  }
  return scope;
}

export function declaredIn(scope: Scope): DocumentNamespaces {
  const bound = [...scope].filter(([prefix, uri]) => prefix !== "xml" && uri !== "");
  return {
    prefixes: new Map(bound.filter(([prefix]) => prefix !== "")),
    defaults: new Set(bound.filter(([prefix]) => prefix === "").map(([, uri]) => uri)),
  };
}

/** A query may use whatever its document declares anywhere, so what comes into a tree is told to all above it. */
export function announce(cell: Cell, declared: DocumentNamespaces): void {
  if (declared.prefixes.size + declared.defaults.size === 0) return;
  for (let above: Cell | undefined = cell; above; above = above.parent) {
    above.source.declared = united(above.source.declared, declared);
  }
}

function united(known: DocumentNamespaces, more: DocumentNamespaces): DocumentNamespaces {
  if (known === more) return known;
  const prefixes = [...more.prefixes].filter(([prefix]) => !known.prefixes.has(prefix));
  const defaults = [...more.defaults].filter((uri) => !known.defaults.has(uri));
  if (prefixes.length + defaults.length === 0) return known;
  return { prefixes: new Map([...known.prefixes, ...prefixes]), defaults: new Set([...known.defaults, ...defaults]) };
}
