/** The definitions that a schema file can refer to: its own, and those of what it includes and imports. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import type { DocumentCheck } from "../../schema/check";
import type { DeclaredName } from "../../schema/grammar";
import { Assembly } from "../../schema/xsd/documents/assembly";
import { type Definitions, type Space, spaceOf } from "../../schema/xsd/documents/definitions";
import { SchemaFiles } from "../../schema/xsd/documents/files";
import { SchemaNode } from "../../schema/xsd/documents/schema-node";
import { atOnce } from "../../schema/steps";
import { Faults } from "../../schema/xsd/faults";
import { escapeAttribute } from "../../syntax/serialize";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { GuidedDocument } from "./items";

export interface Definition {
  readonly name: DeclaredName;
  readonly node: SchemaNode;
}

/** What an attribute of a schema file refers to. Keys are named apart from the rest. */
export type Referent = Space | "simpleType" | "key";

const REFERRING_KINDS = ["include", "redefine", "override", "import"];

/** A check is made anew when another file changes, and till then only the references can. */
const assembled = new WeakMap<DocumentCheck, { references: string; definitions: Definitions }>();

/** The `xs:schema` around an element, or the element itself. It need not be the root, as in WSDL. */
export function schemaAround(tree: Tree, element: NodeId): NodeId {
  for (let node = element; node > DOCUMENT; node = tree.parent(node)) {
    if (tree.name(node).local === "schema" && tree.name(node).uri === XSD_NAMESPACE) return node;
  }
  return NONE;
}

export function referentOf(tree: Tree, element: NodeId, attribute: string): Referent | undefined {
  const kind = tree.name(element).local;
  const parent = tree.name(tree.parent(element)).local;
  switch (attribute) {
    case "type":
      return kind === "attribute" ? "simpleType" : "type";
    case "base":
      return parent === "simpleType" ? "simpleType" : "type";
    case "itemType":
    case "memberTypes":
      return "simpleType";
    case "substitutionGroup":
      return "element";
    case "defaultAttributes":
      return "attributeGroup";
    case "refer":
      return "key";
    case "ref":
      return spaceOf({ kind }) ?? "key";
    default:
      return undefined;
  }
}

/** The file's own come first. They are read from its tree, which may be half typed. */
export function definitionsInScope(guided: GuidedDocument, schema: NodeId, referent: Referent): Definition[] {
  const { tree } = guided.document;
  const uri = valueOf(tree, schema, "targetNamespace") ?? "";
  const document = { tree, targetNamespace: uri, isChameleon: false, imports: new Set<string>(), faults: new Faults() };
  const isWanted = (kind: string): boolean =>
    referent === "key" ? kind === "key" || kind === "unique" : kind === referent || spaceOf({ kind }) === referent;
  const own: Definition[] = [];
  for (let node = schema + 1; node < tree.after(schema); node++) {
    const name = tree.name(node);
    if (tree.kind(node) !== Kind.Element || name.uri !== XSD_NAMESPACE || !isWanted(name.local)) continue;
    const isGlobal = tree.parent(node) === schema || REFERRING_KINDS.includes(tree.name(tree.parent(node)).local);
    const local = isGlobal || referent === "key" ? valueOf(tree, node, "name") : undefined;
    if (local)
      own.push({ name: { uri, local }, node: new SchemaNode(document, node, name.local, undefined, new Map()) });
  }
  if (referent === "key") return own;
  const imports = childrenNamed(tree, schema, ["import"]).map((node) => valueOf(tree, node, "namespace") ?? "");
  const visible = new Set([uri, ...imports]);
  const others = [...otherFiles(guided, schema).in(referent === "simpleType" ? "type" : referent)]
    .filter(([name, node]) => visible.has(name.uri) && isWanted(node.kind))
    .map(([name, node]) => ({ name, node }));
  return [...own, ...others];
}

/** Assembles a stand-in for the file that has only its references, and so is well-formed while the file is not. */
function otherFiles({ document: { tree }, check, options }: GuidedDocument, schema: NodeId): Definitions {
  const copy = (element: NodeId, attribute: string): string => {
    const value = valueOf(tree, element, attribute);
    return value ? ` ${attribute}="${escapeAttribute(value)}"` : "";
  };
  const tags = childrenNamed(tree, schema, REFERRING_KINDS).map((node) => {
    const kind = tree.name(node).local === "import" ? "import" : "include";
    return `<${kind}${copy(node, "namespace")}${copy(node, "schemaLocation")}/>`;
  });
  const references = `<schema xmlns="${XSD_NAMESPACE}"${copy(schema, "targetNamespace")}>${tags.join("")}</schema>`;
  let known = assembled.get(check);
  if (known?.references !== references) {
    const root = { uri: tree.uri ?? "", content: references };
    const { definitions } = atOnce(Assembly.of([root], new SchemaFiles(options.loader), "1.1"));
    assembled.set(check, (known = { references, definitions }));
  }
  return known.definitions;
}

function childrenNamed(tree: Tree, parent: NodeId, kinds: readonly string[]): NodeId[] {
  return tree
    .children(parent)
    .filter((node) => tree.name(node).uri === XSD_NAMESPACE && kinds.includes(tree.name(node).local));
}

function valueOf(tree: Tree, element: NodeId, name: string): string | undefined {
  const attribute = tree.attribute(element, name);
  return attribute === NONE ? undefined : tree.value(attribute).trim();
}
