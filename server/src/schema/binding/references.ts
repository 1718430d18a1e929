/** What a document says about its own schemas. */
import { splitList } from "../../datatypes/values/white-space";
import type { ResourceRequest } from "../../syntax/loader";
import type { Span } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../syntax/tree/node";
import { valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { attributeValue } from "../../syntax/values";
import { XSI_NAMESPACE } from "../xsd/names";

export interface SchemaReference {
  readonly request: ResourceRequest;
  /** Where a message about it belongs. */
  readonly place: Span;
  /** For its Schematron. */
  readonly phases?: readonly string[];
}

export interface Hints {
  /** The first for each namespace. That of `xsi:noNamespaceSchemaLocation` has the namespace "". */
  readonly references: readonly (SchemaReference & { readonly namespace: string })[];
  /** An `xsi:schemaLocation` whose last namespace has no location, or the reverse. */
  readonly unpaired: readonly Span[];
}

/** `<?xml-model href="…"?>` before the root. */
export function modelReferences(tree: Tree): SchemaReference[] {
  const references: SchemaReference[] = [];
  for (let node = DOCUMENT + 1, { root } = tree; node < root; node = tree.after(node)) {
    if (tree.kind(node) !== Kind.Instruction || tree.name(node).qualified !== "xml-model") continue;
    const [href, group, phase] = ["href", "group", "phase"].map((name) => pseudoAttribute(tree.value(node), name));
    if (href === undefined || group) continue;
    const request = {
      location: attributeValue(href, tree.dialect, false),
      base: tree.uri,
      purpose: "grammar",
    } as const;
    references.push({ request, place: placeOf(tree, node, href), phases: splitList(phase ?? "") });
  }
  return references;
}

function pseudoAttribute(content: string, name: string): string | undefined {
  const written = [...content.matchAll(/([^\s=]+)\s*=\s*(["'])(.*?)\2/gs)];
  return written.find((match) => match[1] === name)?.[3];
}

/** The `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` attributes, in document order. */
export function hintAttributes(tree: Tree): NodeId[] {
  const nodes: NodeId[] = [];
  const used = tree.nameIds.subarray(0, tree.count);
  for (const { id, uri, local } of tree.names.all) {
    if (uri !== XSI_NAMESPACE || (local !== "schemaLocation" && local !== "noNamespaceSchemaLocation")) continue;
    for (let node = used.indexOf(id); node >= 0; node = used.indexOf(id, node + 1)) {
      if (tree.kind(node) === Kind.Attribute && !tree.has(node, Flag.Broken)) nodes.push(node);
    }
  }
  return nodes.sort((a, b) => a - b);
}

export function schemaHints(tree: Tree): Hints {
  const references = new Map<string, Hints["references"][number]>();
  const unpaired: Span[] = [];
  const seen = new Set<string>();
  const add = (node: NodeId, namespace: string, location: string): void => {
    if (references.has(namespace) || location === "") return;
    const request = { location, base: tree.uri, purpose: "grammar", ...(namespace && { namespace }) } as const;
    references.set(namespace, { namespace, request, place: placeOf(tree, node, location) });
  };
  for (const node of hintAttributes(tree)) {
    const value = tree.value(node);
    if (tree.name(node).local !== "schemaLocation") add(node, "", value.trim());
    else if (seen.size < seen.add(value).size) {
      const items = splitList(value);
      // One namespace and a path with spaces in it.
      const isSpacedPath = items.length > 2 && items.slice(1, -1).every((item) => !/\.xsd$|^\w{2,}:/i.test(item));
      if (isSpacedPath && /\.xsd$/i.test(value.trim())) add(node, items[0], value.trim().slice(items[0].length).trim());
      else {
        for (let index = 1; index < items.length; index += 2) add(node, items[index - 1], items[index]);
        if (items.length % 2 === 1) unpaired.push(placeOf(tree, node, items[items.length - 1]));
      }
    }
  }
  return { references: [...references.values()], unpaired };
}

/** Where a part of a node's value is written; else the whole value. */
function placeOf(tree: Tree, node: NodeId, part: string): Span {
  const whole = valueSpan(tree, node);
  const source = tree.text.slice(whole.start, whole.end);
  // One address may be the end of another.
  const standsAlone = (at: number): boolean => !/[^\s"']/.test(source.charAt(at - 1) + source.charAt(at + part.length));
  let index = source.lastIndexOf(part);
  while (index > 0 && !standsAlone(index)) index = source.lastIndexOf(part, index - 1);
  if (index < 0 || part === "") return whole;
  const start = whole.start + encodeUtf8(source.slice(0, index)).length;
  return { start, end: start + encodeUtf8(part).length };
}
