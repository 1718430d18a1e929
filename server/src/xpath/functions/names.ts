import { parseQName, type QName, splitQName } from "../../datatypes/values/qname";
import { fail, quoted } from "../errors";
import type { NodeItem } from "../model/node";
import type { Library } from "./library";

function partsOf(text: string): { prefix: string; local: string } {
  return splitQName(text) ?? fail("FOCA0002", `${quoted(text)} is not a qualified name.`);
}

/** F&O 3.1 §10. */
export const NAMES: Library = {
  "QName(string?, string) as QName"(namespace: string = "", text: string) {
    const { prefix, local } = partsOf(text);
    if (prefix !== "" && namespace === "") fail("FOCA0002", `${quoted(text)} has a prefix, so it needs a namespace.`);
    return { prefix, namespace, local };
  },
  "resolve-QName(string?, element()) as QName?"(text: string, { tree, id }: NodeItem) {
    const { prefix } = partsOf(text);
    const scope = tree.namespacesInScope(id);
    return parseQName(text, (each) => scope.get(each)) ?? fail("FONS0004", `The element has no prefix "${prefix}".`);
  },
  "prefix-from-QName(QName?) as NCName?": ({ prefix }: QName) => prefix || undefined,
  "local-name-from-QName(QName?) as NCName?": ({ local }: QName) => local,
  "namespace-uri-from-QName(QName?) as anyURI?": ({ namespace }: QName) => namespace,
  "namespace-uri-for-prefix(string?, element()) as anyURI? total": (prefix: string = "", { tree, id }: NodeItem) =>
    tree.namespacesInScope(id).get(prefix),
  "in-scope-prefixes(element()) as string*": ({ tree, id }: NodeItem) => [...tree.namespacesInScope(id).keys()],
};
