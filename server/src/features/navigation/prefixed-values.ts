/** Finds the prefixes in values. Text that only looks like a qualified name is data, and is left alone. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { VERSIONING_NAMESPACE } from "../../schema/xsd/documents/conditional";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { DOCUMENT, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { readToken } from "../../xpath/grammar/lexer";
import { describeValue, type Guides } from "./described";
import { MARKUP_COMPATIBILITY, RELAX_NG, WSDL, XSLT } from "./namespaces";
import { Passage, splitName, type Word } from "./passage";
import { hasValuesOf } from "./xsd/value-types";

/** `template` is text with XPath in braces. */
type Syntax = "names" | "prefixes" | "xpath" | "template" | "name-template";

const PREFIX_LISTS = "exclude-result-prefixes extension-element-prefixes stylesheet-prefix result-prefix";

/** By the namespace of the element, or that of the attribute if it has one. */
const SYNTAXES = new Map<string, Partial<Record<Syntax, string>>>([
  [
    XSD_NAMESPACE,
    {
      names: "type ref base itemType memberTypes substitutionGroup refer defaultAttributes notQName",
      xpath: "xpath test",
    },
  ],
  [XSI_NAMESPACE, { names: "type" }],
  [VERSIONING_NAMESPACE, { names: "typeAvailable typeUnavailable facetAvailable facetUnavailable" }],
  [
    XSLT,
    {
      names: "mode default-mode elements type use-attribute-sets cdata-section-elements use-character-maps",
      prefixes: PREFIX_LISTS,
      xpath:
        "select test match use count from value as group-by group-adjacent group-starting-with group-ending-with use-when",
      "name-template": "name",
    },
  ],
  [RELAX_NG, { names: "name" }],
  [WSDL, { names: "message type element binding arrayType" }],
  [MARKUP_COMPATIBILITY, { prefixes: "Ignorable Requires MustUnderstand", names: "ProcessContent" }],
]);

/** The prefixes in the value of an attribute or a text node. */
export function prefixesInValue(tree: Tree, node: NodeId, guides: Guides): Word[] {
  const syntax = knownSyntax(tree, node) ?? (holdsNames(tree, node, guides) ? "names" : undefined);
  if (!syntax) return [];
  const value = Passage.ofValue(tree, node);
  if (syntax === "prefixes") return value.words();
  if (syntax === "names") return value.words().flatMap((word) => splitName(word).prefix ?? []);
  if (syntax === "xpath") return prefixesInXPath(value);
  const expressions = value.words(/\{\{|\{(?:[^}"']|"[^"]*"|'[^']*')*\}/g);
  const inBraces = expressions.flatMap((expression) => prefixesInXPath(new Passage(expression)));
  return syntax === "template" ? inBraces : [...value.words(/(?<=^\s*)[^\s:{]+(?=:)/g), ...inBraces];
}

function knownSyntax(tree: Tree, node: NodeId): Syntax | undefined {
  const element = tree.parent(node);
  const owner = tree.name(element);
  if (tree.kind(node) === Kind.Text) return owner.uri === RELAX_NG && owner.local === "name" ? "names" : undefined;
  const { uri, local } = tree.name(node);
  const listed = Object.entries(SYNTAXES.get(uri || owner.uri) ?? {}).find(([, names]) =>
    names.split(" ").includes(local),
  );
  if (listed) return listed[0] as Syntax;
  if (isInStylesheet(tree)) return "template";
  return owner.uri === XSD_NAMESPACE &&
    /^(value|default|fixed)$/.test(local) &&
    hasValuesOf(tree, element, ["QName", "NOTATION"])
    ? "names"
    : undefined;
}

function isInStylesheet(tree: Tree): boolean {
  return tree.name(tree.root).uri === XSLT || tree.attribute(tree.root, "version", XSLT) > DOCUMENT;
}

function holdsNames(tree: Tree, node: NodeId, guides: Guides): boolean {
  if (!/^\s*[^\s:]+:[^\s:/]|\s[^\s:]+:[^\s:/]/.test(tree.value(node))) return false;
  return describeValue(tree, guides, node).some(({ types }) => types.some((type) => type.usesPrefixes));
}

function prefixesInXPath(expression: Passage): Word[] {
  const prefixes: Word[] = [];
  for (let token = readToken(expression.text, 0); token.type !== "end";) {
    const { type, prefix, start, end } = token;
    if (type === "name" && prefix && prefix !== "*") prefixes.push(expression.part(start, start + prefix.length));
    token = readToken(expression.text, Math.max(end, start + 1));
  }
  return prefixes;
}
