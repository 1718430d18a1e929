import { parseQName, type PrefixResolver } from "../../datatypes/values/qname";
import { Scopes } from "../../edit/namespaces";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { remembered } from "../navigation/graph";

/** There is one object for each, so `===` compares them. */
export interface ExpandedName {
  readonly uri: string;
  readonly local: string;
}

/** The names of all the documents, whatever their prefixes. */
export class Names {
  /** By namespace, the first prefix that a document gives it. */
  readonly prefixes = new Map<string, string>();
  private readonly namespaces = new Map<string, Map<string, ExpandedName>>();
  private readonly scopes = new Map<Tree, Scopes>();

  intern(uri: string, local: string, prefix = ""): ExpandedName {
    if (prefix !== "" && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    const locals = remembered(this.namespaces, uri, () => new Map<string, ExpandedName>());
    return remembered(locals, local, () => ({ uri, local }));
  }

  /** By the tree's name ids. */
  of(tree: Tree): ExpandedName[] {
    return tree.names.all.map(({ uri, local, prefix }) => this.intern(uri, local, uri && prefix));
  }

  prefixesAt(tree: Tree, element: NodeId): PrefixResolver {
    const scopes = remembered(this.scopes, tree, () => new Scopes(tree));
    return (prefix) => scopes.inside(element).get(prefix);
  }

  /** What an element's `xsi:type` names. Null if that is no name, or its prefix is not declared. */
  typeOf(tree: Tree, element: NodeId): ExpandedName | null | undefined {
    const attribute = tree.attribute(element, "type", XSI_NAMESPACE);
    if (attribute === NONE) return undefined;
    const name = parseQName(tree.value(attribute).trim(), this.prefixesAt(tree, element));
    return name ? this.intern(name.namespace, name.local, name.prefix) : null;
  }
}
