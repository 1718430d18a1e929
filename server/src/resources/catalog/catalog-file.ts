/** Reads the entries of one OASIS catalog file. */
import { readDocument } from "../../syntax/document";
import type { Resource } from "../../syntax/loader";
import { XML_NAMESPACE } from "../../syntax/names";
import { isSyntaxError } from "../../syntax/problem";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { displayName, readingsOf } from "../locations";
import { normalisePublicId, normaliseSystemId } from "./identifiers";

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

export type IdentifierKind = "public" | "system" | "uri";
export type Action = "map" | "rewrite" | "suffix" | "delegate";

export interface Entry {
  readonly kind: IdentifierKind;
  readonly action: Action;
  /** The identifier, or its start or end, normalised. */
  readonly key: string;
  /** The absolute URI of the file, the new prefix or the other catalog. */
  readonly target: string;
  /** Whether a public entry also applies to a reference that has a system identifier. */
  readonly prefersPublic: boolean;
}

export interface CatalogFile {
  readonly entries: Entry[];
  readonly nextCatalogs: string[];
  /** Whole sentences. */
  readonly faults: string[];
}

type EntryForm = readonly [kind: IdentifierKind, action: Action, keyAttribute: string, targetAttribute: string];

const ENTRY_FORMS = new Map<string, EntryForm>([
  ["public", ["public", "map", "publicId", "uri"]],
  ["delegatePublic", ["public", "delegate", "publicIdStartString", "catalog"]],
  ["system", ["system", "map", "systemId", "uri"]],
  ["rewriteSystem", ["system", "rewrite", "systemIdStartString", "rewritePrefix"]],
  ["systemSuffix", ["system", "suffix", "systemIdSuffix", "uri"]],
  ["delegateSystem", ["system", "delegate", "systemIdStartString", "catalog"]],
  ["uri", ["uri", "map", "name", "uri"]],
  ["rewriteURI", ["uri", "rewrite", "uriStartString", "rewritePrefix"]],
  ["uriSuffix", ["uri", "suffix", "uriSuffix", "uri"]],
  ["delegateURI", ["uri", "delegate", "uriStartString", "catalog"]],
]);

interface Scope {
  readonly base: string;
  readonly prefersPublic: boolean;
}

export function brokenCatalog(fault: string): CatalogFile {
  return { entries: [], nextCatalogs: [], faults: [fault] };
}

/** The parser gets no loader, so the catalog's DTD is never read. */
export function readCatalogFile(resource: Resource): CatalogFile {
  const { tree, problems } = readDocument(resource);
  const error = problems.find(isSyntaxError);
  if (error) return brokenCatalog(`${place(tree, error.start)} is not well-formed: ${error.message}`);
  const { local, uri, qualified } = tree.name(tree.root);
  // A catalog may leave its namespace to the DTD.
  if (local !== "catalog" || (uri !== CATALOG_NAMESPACE && uri !== "")) {
    const expected = `Expected <catalog xmlns="${CATALOG_NAMESPACE}">.`;
    const found = `<${qualified}>${uri && ` in the namespace ${uri}`}`;
    return brokenCatalog(`${displayName(resource.uri)} is not a catalog: its root is ${found}. ${expected}`);
  }
  const catalog: CatalogFile = { entries: [], nextCatalogs: [], faults: [] };
  const outermost: Scope = { base: resource.uri, prefersPublic: true };
  const scopes = new Map<NodeId, Scope>();
  for (let node = tree.root, end = tree.after(node); node < end;) {
    // §6.5: an element of another namespace is ignored with all that it holds.
    if (tree.kind(node) !== Kind.Element || tree.name(node).uri !== uri) {
      node = tree.after(node);
      continue;
    }
    const scope = scopeOf(tree, node, scopes.get(tree.parent(node)) ?? outermost);
    scopes.set(node, scope);
    addEntry(catalog, tree, node, scope);
    node++;
  }
  return catalog;
}

function scopeOf(tree: Tree, element: NodeId, outer: Scope): Scope {
  const base = attributeOf(tree, element, "base", XML_NAMESPACE);
  const prefer = attributeOf(tree, element, "prefer");
  return {
    base: (base === undefined ? undefined : readingsOf(base, outer.base).at(0)) ?? outer.base,
    prefersPublic: prefer === undefined ? outer.prefersPublic : prefer !== "system",
  };
}

function addEntry(catalog: CatalogFile, tree: Tree, element: NodeId, { base, prefersPublic }: Scope): void {
  const { local } = tree.name(element);
  const complain = (fault: string): void => {
    catalog.faults.push(`${place(tree, tree.starts[element])} has an entry that is ignored: <${local}> ${fault}.`);
  };
  const required = (name: string): string | undefined => {
    const value = attributeOf(tree, element, name);
    if (value === undefined) complain(`needs the attribute ${name}`);
    return value;
  };
  const requiredUri = (name: string): string | undefined => {
    const value = required(name);
    if (value === undefined) return undefined;
    const uri = readingsOf(value, base).at(0);
    if (uri === undefined) complain(`has "${value}" as its ${name}, which is not a URI`);
    return uri;
  };

  const form = ENTRY_FORMS.get(local);
  if (form) {
    const [kind, action, keyAttribute, targetAttribute] = form;
    const written = required(keyAttribute);
    const target = requiredUri(targetAttribute);
    if (written === undefined || target === undefined) return;
    const key = kind === "public" ? normalisePublicId(written) : normaliseSystemId(written);
    catalog.entries.push({ kind, action, key, target, prefersPublic });
  } else if (local === "nextCatalog") {
    const next = requiredUri("catalog");
    if (next !== undefined) catalog.nextCatalogs.push(next);
  } else if (local !== "catalog" && local !== "group") {
    complain("is not an element of OASIS catalogs");
  }
}

function attributeOf(tree: Tree, element: NodeId, local: string, uri?: string): string | undefined {
  const attribute = tree.attribute(element, local, uri);
  return attribute === NONE ? undefined : tree.value(attribute);
}

function place(tree: Tree, offset: number): string {
  return `The catalog ${displayName(tree.uri ?? "")}:${tree.text.lines.positionAt(offset).line + 1}`;
}
