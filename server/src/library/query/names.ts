import type { Scope } from "../../syntax/scope";
import type { NameOptions } from "../../xpath/grammar/token-stream";
import type { DocumentNamespaces } from "../../xpath/query/document-namespaces";
import type { Cell } from "../model/cell";
import { registeredPrefixes } from "../model/prefixes";
import { declaredIn, scopeAt } from "../model/scope";

export interface QueryNames extends Required<Pick<NameOptions, "namespaces" | "defaultNamespaces">> {
  /** Equal for equal names. */
  readonly key: string;
}

const recent = new WeakMap<Scope, { declared: DocumentNamespaces; registered: Scope; names: QueryNames }>();

/** What names mean in a query from a node: the caller's prefixes, the node's, the document's, the registered ones. */
export function namesAt(cell: Cell, chosen?: Readonly<Record<string, string>>): QueryNames {
  const scope = scopeAt(cell);
  const { declared } = cell.top.source;
  const registered = registeredPrefixes();
  const known = recent.get(scope);
  if (!chosen && known?.declared === declared && known.registered === registered) return known.names;

  const own = declaredIn(new Map([...scope, ...Object.entries(chosen ?? {})]));
  const namespaces = new Map([...registered, ...declared.prefixes, ...own.prefixes]);
  const defaultNamespaces = [...new Set([...own.defaults, ...declared.defaults])];
  const names = { namespaces, defaultNamespaces, key: JSON.stringify([[...namespaces], defaultNamespaces]) };
  if (!chosen) recent.set(scope, { declared, registered, names });
  return names;
}
