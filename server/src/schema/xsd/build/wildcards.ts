/** XSD 1.1 part 1 §3.10.2. */
import type { Wildcard } from "../components";
import type { SchemaNode } from "../documents/schema-node";
import { namespaceWords, type XsdName } from "../names";
import { allowsNamespace } from "../wildcards";
import type { Builder } from "./builder";

export function buildWildcard(builder: Builder, node: SchemaNode): Wildcard {
  const { targetNamespace } = node.document;
  const hasNot = node.has("notNamespace");
  if (hasNot) node.forbid(["namespace"], "together with notNamespace");
  const text = hasNot ? undefined : (node.value("namespace") ?? "##any");
  const isKeyword = text === "##any" || text === "##other";
  let words = node.list(hasNot ? "notNamespace" : "namespace");
  if (isKeyword) words = text === "##any" ? [] : ["##targetNamespace", "##local"];
  const namespaces = words.map((word) =>
    word === "##local" ? "" : word === "##targetNamespace" ? targetNamespace : word,
  );
  for (const uri of namespaces) builder.schema.names.intern(uri, "");

  const excluded = node.list("notQName");
  const notNames = new Set<XsdName>();
  const wildcard: Wildcard = {
    kind: "wildcard",
    source: node,
    process: (node.value("processContents") ?? "strict") as Wildcard["process"],
    isNegated: hasNot || isKeyword,
    namespaces: new Set(namespaces),
    notNames,
    notDefined: excluded.includes("##defined"),
    notSiblings: excluded.includes("##definedSibling"),
  };
  for (const word of excluded.filter((each) => !each.startsWith("##"))) {
    const name = builder.definitions.resolve(node, word);
    notNames.add(name);
    if (allowsNamespace(wildcard, name.uri)) continue;
    const message = `${word} is in ${namespaceWords(name.uri)}, which this wildcard does not allow anyway.`;
    node.report("invalid-wildcard", message, node.place("notQName", word));
  }
  return wildcard;
}
