import { Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

/** What a document declares anywhere, which a query on it may use without binding it. */
export interface DocumentNamespaces {
  /** Each prefix with the namespace of its first declaration. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Every namespace that is the default somewhere. */
  readonly defaults: ReadonlySet<string>;
}

const known = new WeakMap<Tree, DocumentNamespaces & { readonly revision: number }>();

export function documentNamespaces(tree: Tree): DocumentNamespaces {
  const cached = known.get(tree);
  if (cached?.revision === tree.revision) return cached;

  const prefixes = new Map<string, string>();
  const defaults = new Set<string>();
  const kinds = tree.kinds.subarray(0, tree.count);
  for (let node = 0; (node = kinds.indexOf(Kind.NamespaceDeclaration, node + 1)) > 0;) {
    const prefix = tree.name(node).declares!;
    if (prefixes.has(prefix)) continue;
    const uri = tree.value(node);
    if (uri === "") continue;
    if (prefix === "") defaults.add(uri);
    else prefixes.set(prefix, uri);
  }
  const found = { prefixes, defaults, revision: tree.revision };
  known.set(tree, found);
  return found;
}
