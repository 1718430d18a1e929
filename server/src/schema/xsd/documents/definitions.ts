import type { NamePool, XsdName } from "../names";
import type { SchemaNode } from "./schema-node";

/** Each has names of its own: a type and an element may share one. */
export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

export const SPACE_WORDS: Readonly<Record<Space, string>> = {
  type: "type",
  element: "element",
  attribute: "attribute",
  group: "group",
  attributeGroup: "attribute group",
  notation: "notation",
};

/** The space of a global definition; undefined for the other children of `schema`. */
export function spaceOf({ kind }: Pick<SchemaNode, "kind">): Space | undefined {
  if (kind === "simpleType" || kind === "complexType") return "type";
  return Object.hasOwn(SPACE_WORDS, kind) ? (kind as Space) : undefined;
}

/** The global definitions of all of a schema's files, after redefinitions and overrides. */
export class Definitions {
  /** All that are to be checked: the duplicates and the redefined ones too. */
  readonly all = new Set<SchemaNode>();
  /** Inside a redefinition, the references that mean the original. */
  readonly selfReferences = new Map<SchemaNode, SchemaNode>();
  /** The redefined groups that do not refer to their original, and so must restrict it. */
  readonly restrictions = new Map<SchemaNode, SchemaNode>();
  /** The local names of definitions that could not be read. */
  readonly refusedNames = new Set<string>();
  private readonly tables = new Map<Space, Map<XsdName, SchemaNode>>();

  constructor(readonly names: NamePool) {}

  in(space: Space): Map<XsdName, SchemaNode> {
    let table = this.tables.get(space);
    if (!table) this.tables.set(space, (table = new Map<XsdName, SchemaNode>()));
    return table;
  }

  nameOf(node: SchemaNode): XsdName {
    return this.names.intern(node.document.targetNamespace, node.value("name") ?? "");
  }

  /** The name that a valid qualified name in one of the node's attributes stands for. */
  resolve(node: SchemaNode, text: string): XsdName {
    const colon = text.indexOf(":");
    const uri = node.prefixes.get(colon < 0 ? "" : text.slice(0, colon)) ?? "";
    const { isChameleon, targetNamespace } = node.document;
    return this.names.intern(uri === "" && isChameleon ? targetNamespace : uri, text.slice(colon + 1));
  }

  add(space: Space, node: SchemaNode): void {
    if (this.all.has(node)) return;
    this.all.add(node);
    if (node.value("name") === undefined) return;
    const name = this.nameOf(node);
    const first = this.in(space).get(name);
    if (first) reportDuplicate(node, first, SPACE_WORDS[space]);
    else this.in(space).set(name, node);
  }
}

export function reportDuplicate(node: SchemaNode, first: SchemaNode, what: string): void {
  const message = `The ${what} ${node.value("name")} is already defined.`;
  node.report("duplicate-component", message, "name", first.related("First defined here"));
}
