/** The edits that make a document name its schema. A reference of the same kind is replaced, and the rest stays. */
import { splitList } from "../datatypes/values/white-space";
import { EditRefusal } from "../edit/refusal";
import { canonicalUri, isFileUri } from "../resources/locations";
import type { BoundSchema, Origin } from "../schema/binding/bind";
import { modelReferences } from "../schema/binding/references";
import { kindByName } from "../schema/binding/schema-kind";
import { XSI_NAMESPACE } from "../schema/xsd/names";
import { readDocument } from "../syntax/document";
import { type Loader, LoadError } from "../syntax/loader";
import { escapeAttribute } from "../syntax/serialize";
import type { TextEdit } from "../syntax/text/edits";
import { encodeUtf8 } from "../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../syntax/tree/node";
import { nameSpan, nodeSpan, valueSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";

export type BindMethod = "xsi" | "xml-model" | "doctype";

export interface SchemaLink {
  readonly method: BindMethod;
  /** A URI reference, as `locationFor` gives it. */
  readonly location: string;
  /** For `xsi`: the schema's target namespace. The default is the root's. */
  readonly namespace?: string;
}

/** Strongest first. */
const ORDER: readonly Origin[] = ["option", "association", "xml-model", "xsi", "doctype"];

/** The start of a DOCTYPE with its name, and then its external identifier. */
const DOCTYPE_HEAD = /^(<!DOCTYPE\s+[^\s[>]+)(\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*')){1,2})?/;

/** @throws EditRefusal */
export function bindSchema(tree: Tree, { method, location, namespace }: SchemaLink): TextEdit[] {
  const { root } = tree;
  if (root === NONE || tree.has(root, Flag.Broken)) {
    const message = "A schema can be bound only once the document has a root element with a whole start tag.";
    throw new EditRefusal("broken", Math.max(root, DOCUMENT), message);
  }
  // Neither quote nor white space may stand in a location, and a DOCTYPE has no other way to escape them.
  const reference = location.replace(/[\s"'<>]/g, (found) => (found === "'" ? "%27" : encodeURIComponent(found)));
  if (method === "xsi") return [hintEdit(tree, reference, namespace ?? tree.name(root).uri)];
  return [method === "doctype" ? doctypeEdit(tree, reference) : modelEdit(tree, reference)];
}

/** How a document names a schema: relative where both are files, so that they can move together. */
export function locationFor(schemaUri: string, documentUri: string): string {
  if (!isFileUri(schemaUri) || !isFileUri(documentUri)) return schemaUri;
  const [to, from] = [schemaUri, documentUri].map((uri) => canonicalUri(uri).split("/"));
  const shared = to.findIndex((part, index) => part !== from[index] || index >= Math.min(to.length, from.length) - 1);
  // `file:`, an empty part, the host, and the drive or the top folder.
  if (shared < 4 && from.length > 4) return canonicalUri(schemaUri).replace(/^(file:\/{3}[a-z])%3A/, "$1:");
  return "../".repeat(from.length - 1 - shared) + to.slice(shared).join("/");
}

/** `undefined` if the schema cannot be read. */
export function targetNamespaceOf(schemaUri: string, loader: Loader): string | undefined {
  try {
    const { tree } = readDocument(loader.load({ location: schemaUri, base: undefined, purpose: "grammar" }));
    if (tree.root === NONE) return undefined;
    const attribute = tree.attribute(tree.root, "targetNamespace");
    return attribute === NONE ? "" : tree.value(attribute).trim();
  } catch (error) {
    if (error instanceof LoadError) return undefined;
    throw error;
  }
}

/** The schema that would still apply instead, as it is bound in a stronger way. */
export function outranking(schemas: readonly BoundSchema[], method: BindMethod): BoundSchema | undefined {
  const stronger = ORDER.slice(0, ORDER.indexOf(method));
  return schemas.find(({ origin, kind }) => stronger.includes(origin) && kind !== "schematron");
}

function hintEdit(tree: Tree, location: string, namespace: string): TextEdit {
  const local = namespace === "" ? "noNamespaceSchemaLocation" : "schemaLocation";
  const value = namespace === "" ? location : `${namespace} ${location}`;
  const old = tree.attribute(tree.root, local, XSI_NAMESPACE);
  if (old === NONE || tree.has(old, Flag.Derived)) return newHint(tree, local, value);
  const span = valueSpan(tree, old);
  const escape = (text: string): string => escapeAttribute(text, tree.text.slice(span.end, span.end + 1));
  const written = tree.text.slice(span.start, span.end);
  const items = [...written.matchAll(/\S+/g)];
  const meant = splitList(tree.value(old));
  // A list that is not in pairs says nothing that is worth keeping.
  if (namespace === "" || items.length % 2 === 1 || items.length !== meant.length || items.length === 0) {
    return { ...span, text: escape(value) };
  }
  const pair = meant.findIndex((item, index) => index % 2 === 0 && item === namespace);
  const offsetOf = (index: number): number => span.start + encodeUtf8(written.slice(0, index)).length;
  const item = items[pair < 0 ? items.length - 1 : pair + 1];
  const end = offsetOf(item.index + item[0].length);
  if (pair < 0) return { start: end, end, text: ` ${escape(value)}` };
  return { start: offsetOf(item.index), end, text: escape(location) };
}

/** It follows the last attribute, on a line of its own if that has one. */
function newHint(tree: Tree, local: string, value: string): TextEdit {
  const { root, text } = tree;
  let last = tree.afterAttributes(root) - 1;
  while (last > root && tree.has(last, Flag.Derived)) last--;
  const { start, end } = last === root ? nameSpan(tree, root) : nodeSpan(tree, last);
  const lineStart = last === root ? -1 : text.blankLineStart(start);
  const gap = lineStart < 0 ? " " : newlineOf(tree) + text.slice(lineStart, start);
  const quote = text.slice(end - 1, end) === "'" ? "'" : '"';
  const attribute = (name: string, content: string): string =>
    `${gap}${name}=${quote}${escapeAttribute(content, quote)}${quote}`;

  const inScope = tree.namespacesInScope(root);
  const declared = [...inScope].find(([name, uri]) => name !== "" && uri === XSI_NAMESPACE)?.[0];
  let prefix = declared ?? "xsi";
  for (let number = 2; declared === undefined && inScope.has(prefix); number++) prefix = `xsi${number}`;
  const declaration = declared === undefined ? attribute(`xmlns:${prefix}`, XSI_NAMESPACE) : "";
  return { start: end, end, text: declaration + attribute(`${prefix}:${local}`, value) };
}

function modelEdit(tree: Tree, location: string): TextEdit {
  const href = escapeAttribute(location);
  const old = modelReferences(tree).find(
    ({ request }) => request.location !== "" && kindByName(request.location) === kindByName(location),
  );
  if (old) return { ...old.place, text: href };
  return lineBefore(tree, tree.root, `<?xml-model href="${href}"?>`);
}

/** The public identifier goes too: a catalog would map it to the old DTD. */
function doctypeEdit(tree: Tree, location: string): TextEdit {
  const identifier = ` SYSTEM "${location}"`;
  const doctype = doctypeOf(tree);
  if (doctype === NONE) return lineBefore(tree, tree.root, `<!DOCTYPE ${tree.name(tree.root).qualified}${identifier}>`);
  const span = nodeSpan(tree, doctype);
  const head = DOCTYPE_HEAD.exec(tree.text.slice(span.start, span.end));
  if (!head) throw new EditRefusal("broken", doctype, "The DOCTYPE has no name. Mend or remove it first.");
  const [end, start] = [head[0], head[1]].map((part) => span.start + encodeUtf8(part).length);
  return { start, end, text: identifier };
}

function doctypeOf(tree: Tree): NodeId {
  for (let node = DOCUMENT + 1; node < tree.root; node++) if (tree.kind(node) === Kind.Doctype) return node;
  return NONE;
}

function lineBefore(tree: Tree, node: NodeId, line: string): TextEdit {
  const start = tree.starts[node];
  return { start, end: start, text: line + newlineOf(tree) };
}

function newlineOf({ text }: Tree): string {
  const first = text.content.indexOf("\n".charCodeAt(0));
  return first > 0 && text.slice(first - 1, first + 1) === "\r\n" ? "\r\n" : "\n";
}
