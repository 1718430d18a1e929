/** The places where a file names another. Nothing is read or downloaded. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { isFileUri, isRemote, readingsOf } from "../../resources/locations";
import { hintAttributes, schemaHints } from "../../schema/binding/references";
import type { ResourceRequest } from "../../syntax/loader";
import { XML_NAMESPACE } from "../../syntax/names";
import type { SourceFile } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { trimmed, valueSpan } from "../../syntax/tree/spans";
import { Tree } from "../../syntax/tree/tree";
import { attributeValue } from "../../syntax/values";
import { externalIdOf } from "./dtd/declarations";
import { readDtdText } from "./dtd/files";
import { CATALOG, RELAX_NG, SCHEMATRON, WSDL, XINCLUDE, XSLT } from "./namespaces";
import { attributeText, Passage } from "./passage";
import type { NavigationContext } from "./subject";

export interface Link extends Span {
  /** A URI, after catalogs. The file may be missing. */
  readonly target: string;
}

interface Reference {
  readonly span: Span;
  readonly request: Omit<ResourceRequest, "purpose">;
  /** A catalog's own entries are not looked up again. */
  readonly isFinal?: boolean;
}

const MOST_LINKS = 5000;

/** `namespace element` to the attribute that holds a location. */
const LOCATIONS = new Map(
  [
    [XSD_NAMESPACE, "include import redefine override", "schemaLocation"],
    [XINCLUDE, "include", "href"],
    [XSLT, "include import", "href"],
    [XSLT, "import-schema", "schema-location"],
    [RELAX_NG, "include externalRef", "href"],
    [SCHEMATRON, "include extends", "href"],
    [WSDL, "import", "location"],
    [CATALOG, "public system uri systemSuffix uriSuffix", "uri"],
    [CATALOG, "nextCatalog delegatePublic delegateSystem delegateURI", "catalog"],
  ].flatMap(([uri, elements, attribute]) =>
    elements.split(" ").map((local) => [`${uri} ${local}`, attribute] as const),
  ),
);

export function links({ file, loader }: NavigationContext): Link[] {
  const inTree = file instanceof Tree ? [...inInstructions(file), ...inHints(file), ...inElements(file)] : [];
  const found = [...inDeclarations(file), ...inTree].slice(0, MOST_LINKS).flatMap(({ span, request, isFinal }) => {
    const target = isFinal
      ? readingsOf(request.location!, request.base).at(0)
      : loader.resolve({ ...request, purpose: "grammar" });
    const { start, end } = span;
    return start < end && target !== undefined && isSafe(target, file) ? { start, end, target } : [];
  });
  return found.sort((a, b) => a.start - b.start);
}

/** A click on a `command:` or `vscode:` link would do more than open a file. */
function isSafe(target: string, { uri }: SourceFile): boolean {
  return isFileUri(target) || isRemote(target) || target.split(":")[0] === uri?.split(":")[0];
}

function inDeclarations(file: SourceFile): Reference[] {
  return readDtdText(file).declarations.flatMap((declaration) => {
    const id = externalIdOf(declaration);
    return id
      ? { span: id.location, request: { location: id.location.text, publicId: id.publicId, base: file.uri } }
      : [];
  });
}

function inInstructions(tree: Tree): Reference[] {
  const references: Reference[] = [];
  for (let node = DOCUMENT + 1; node < tree.count && tree.kind(node) !== Kind.Element; node++) {
    if (tree.kind(node) !== Kind.Instruction || !/^xml-(model|stylesheet)$/.test(tree.name(node).qualified)) continue;
    const content = Passage.of(tree.text, valueSpan(tree, node));
    for (const { 0: whole, 1: name, 2: literal, index } of content.text.matchAll(/([\w-]+)\s*=\s*("[^"]*"|'[^']*')/g)) {
      const span = content.part(index + whole.length - literal.length + 1, index + whole.length - 1);
      const location = attributeValue(span.text, tree.dialect, false);
      if (name === "href" && !location.startsWith("#"))
        references.push({ span, request: { location, base: tree.uri } });
    }
  }
  return references;
}

function inHints(tree: Tree): Reference[] {
  const base = tree.uri;
  const attributes = hintAttributes(tree).slice(0, MOST_LINKS);
  return attributes.flatMap((node): Reference[] => {
    if (tree.has(node, Flag.Derived)) return [];
    const span = trimmed(tree, valueSpan(tree, node));
    if (tree.name(node).local !== "schemaLocation") return [{ span, request: { location: tree.value(node), base } }];
    const written = Passage.of(tree.text, span).words();
    const spaced = written.length > 2 && node === attributes[0] ? spacedPathIn(tree, span) : undefined;
    const items = written.map(({ text }) => attributeValue(text, tree.dialect, false));
    const pairs = written.map((word, index) => ({
      span: word,
      request: { location: items[index], namespace: items[index - 1], base },
    }));
    return spaced ? [spaced] : pairs.filter((_, index) => index % 2 === 1);
  });
}

/** Validation takes a namespace and a path with spaces in it for one pair. */
function spacedPathIn(tree: Tree, { start, end }: Span): Reference | undefined {
  const hint = schemaHints(tree).references.find(({ place }) => place.start >= start && place.end <= end);
  return hint && /\s/.test(hint.request.location!) ? { span: hint.place, request: hint.request } : undefined;
}

/** Looks at the names first: most documents have none of these elements, and are not walked at all. */
function inElements(tree: Tree): Reference[] {
  const attributes = tree.names.all.map(({ uri, local }) =>
    uri === "" ? undefined : LOCATIONS.get(`${uri} ${local}`),
  );
  const references: Reference[] = [];
  if (attributes.every((attribute) => attribute === undefined)) return references;
  for (let node = DOCUMENT + 1; node < tree.count && references.length < MOST_LINKS; node++) {
    const name = attributes[tree.nameIds[node]];
    const reference = name !== undefined && tree.kind(node) === Kind.Element && inElement(tree, node, name);
    if (reference) references.push(reference);
  }
  return references;
}

function inElement(tree: Tree, element: NodeId, locationName: string): Reference | undefined {
  const { uri } = tree.name(element);
  const namespace = attributeText(tree, element, "namespace");
  const location = attributeText(tree, element, locationName);
  // An import without a location leads where a catalog says.
  const attribute = tree.attribute(element, location === undefined ? "namespace" : locationName);
  if (attribute === NONE || tree.has(attribute, Flag.Derived) || location?.startsWith("#")) return undefined;
  const base = uri === XSD_NAMESPACE ? tree.uri : baseOf(tree, element);
  const isFinal = uri === CATALOG && location !== undefined;
  return { span: trimmed(tree, valueSpan(tree, attribute)), request: { location, namespace, base }, isFinal };
}

function baseOf(tree: Tree, element: NodeId): string | undefined {
  const bases: string[] = [];
  for (let node = element; node > DOCUMENT; node = tree.parent(node)) {
    const attribute = tree.attribute(node, "base", XML_NAMESPACE);
    if (attribute !== NONE) bases.push(tree.value(attribute));
  }
  return bases.reduceRight((outer, base) => readingsOf(base, outer).at(0) ?? outer, tree.uri);
}
