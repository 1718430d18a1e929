/** XInclude 1.0 for validation: the included nodes are checked in the place of `xi:include`, and in their own file. */
import { type XmlDocument, readDocument } from "../../syntax/document";
import { decodeResource } from "../../syntax/encoding/decode";
import { loadFault } from "../../syntax/external";
import { type Loader, LoadError } from "../../syntax/loader";
import { type Name, XML_NAMESPACE } from "../../syntax/names";
import { isSyntaxError } from "../../syntax/problem";
import { decodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Substitution, Validator } from "./validator";

const XINCLUDE_NAMESPACE = "http://www.w3.org/2001/XInclude";
/** Files that include each other several times over can multiply without end. */
const MOST_NESTED_NODES = 20_000_000;
const MOST_DEPTH = 64;

class Failure extends Error {}

/** It keeps the files that it has read: make a new one when one of them changes. */
export class XIncludes implements Substitution {
  private readonly documents = new Map<string, XmlDocument>();
  private readonly open: string[] = [];
  private nestedNodes = 0;

  constructor(private readonly loader: Loader) {}

  applies({ local, uri }: Name): boolean {
    return local === "include" && uri === XINCLUDE_NAMESPACE;
  }

  run(element: NodeId, validator: Validator): void {
    const { context } = validator;
    const { tree } = context;
    if (this.open.length === 0) this.nestedNodes = 0;
    try {
      this.include(tree, element, validator);
    } catch (error) {
      if (!(error instanceof LoadError || error instanceof Failure)) throw error;
      const fallback = tree.children(element).find((child) => isFallback(tree.name(child)));
      if (fallback !== undefined && !(error instanceof LoadError && error.reason === "refused")) {
        return validator.insert(tree, tree.afterAttributes(fallback), tree.after(fallback));
      }
      const href = tree.attribute(element, "href");
      const place = href === NONE ? context.place(element, "name") : context.place(href, "value");
      const { message } = error;
      const fault = error instanceof LoadError ? loadFault(error, "unavailable-include", true) : undefined;
      context.add({ severity: "error", source: "schema", code: "bad-include", message, ...fault, ...place });
      validator.insertUnknown();
    }
  }

  private include(tree: Tree, element: NodeId, validator: Validator): void {
    const attribute = (local: string): string | undefined => {
      const node = tree.attribute(element, local);
      return node === NONE ? undefined : tree.value(node);
    };
    const [location, pointer, parse = "xml"] = ["href", "xpointer", "parse"].map(attribute);
    if (parse !== "xml" && parse !== "text") throw new Failure('parse must be "xml" or "text".');
    if (!location && (pointer === undefined || parse === "text")) throw new Failure("This include needs an href.");
    const resource = location
      ? this.loader.load({ location, base: baseOf(tree, element), purpose: "data" })
      : undefined;
    if (resource && parse === "text") {
      return validator.insertText(decodeUtf8(decodeResource(resource, attribute("encoding") ?? "UTF-8").utf8), element);
    }
    let source = tree;
    if (resource) {
      if (!this.documents.has(resource.uri))
        this.documents.set(resource.uri, readDocument(resource, { loader: this.loader }));
      const { tree: file, problems } = this.documents.get(resource.uri)!;
      for (const problem of problems) {
        const related = problem.related?.map((other) => ({ file, ...other }));
        validator.context.add({ file, ...problem, related });
      }
      if (problems.some(isSyntaxError)) return validator.insertUnknown();
      source = file;
    }
    const node = pointer === undefined ? source.root : pointed(source, pointer);
    if (node === undefined) {
      const message = "Only an ID or element() is followed as a pointer, so this include is not checked.";
      const place = validator.context.place(tree.attribute(element, "xpointer"), "value");
      validator.context.add({ severity: "warning", source: "schema", code: "unchecked-include", message, ...place });
      return validator.insertUnknown();
    }
    if (node === NONE) throw new Failure(`The pointer "${pointer}" finds no element.`);
    const key = `${source.uri} ${node}`;
    if (this.open.includes(key) || (source.uri === tree.uri && node <= element && element < tree.after(node))) {
      throw new Failure("This include leads back to itself.");
    }
    if (this.open.length === MOST_DEPTH || (this.nestedNodes += source.sizes[node] + 1000) > MOST_NESTED_NODES) {
      throw new Failure("The includes nest too deeply, or repeat too often.");
    }
    this.open.push(key);
    validator.insert(source, node, source.after(node));
    this.open.pop();
  }
}

function isFallback({ local, uri }: Name): boolean {
  return local === "fallback" && uri === XINCLUDE_NAMESPACE;
}

function baseOf(tree: Tree, element: NodeId): string | undefined {
  const bases: string[] = [];
  for (let node = element; node > DOCUMENT; node = tree.parent(node)) {
    const base = tree.attribute(node, "base", XML_NAMESPACE);
    if (base !== NONE) bases.unshift(tree.value(base));
  }
  return bases.reduce<string | undefined>(
    (outer, base) => (URL.canParse(base, outer) ? new URL(base, outer).href : outer),
    tree.uri,
  );
}

/** `id`, `element(id/2/1)` or `element(/1/3)`. Nothing for any other scheme. */
function pointed(tree: Tree, pointer: string): NodeId | undefined {
  const parts = /^element\(([^/()]*)((?:\/\d+)*)\)$/.exec(pointer) ?? /^([^/()]+)()$/.exec(pointer);
  if (!parts) return undefined;
  let node = parts[1] === "" ? DOCUMENT : elementById(tree, parts[1]);
  for (const position of parts[2].split("/").slice(1)) {
    if (node !== NONE)
      node = tree.children(node).filter((child) => tree.kind(child) === Kind.Element)[Number(position) - 1] ?? NONE;
  }
  return node === DOCUMENT ? NONE : node;
}

function elementById(tree: Tree, id: string): NodeId {
  for (let node = DOCUMENT; node < tree.count; node++) {
    if (tree.kind(node) !== Kind.Attribute) continue;
    const isId = tree.name(node).local === "id" || tree.attributeType(node) === "ID";
    if (isId && tree.value(node).trim() === id) return tree.parent(node);
  }
  return NONE;
}
