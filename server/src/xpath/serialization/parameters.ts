import { parseQName, type QName, qNameKey } from "../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../datatypes/values/white-space";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail, quoted } from "../errors";
import { Options } from "../functions/options";
import { type Atomic, atomic, atomicString, valueOf } from "../model/atomic";
import type { Run } from "../model/context";
import { describeItem, type Item, type Sequence } from "../model/items";
import { type MapEntry, MapItem } from "../model/map";
import { NodeItem } from "../model/node";
import { one } from "../model/sequence-type";

const OUTPUT = "http://www.w3.org/2010/xslt-xquery-serialization";

const METHODS = ["xml", "html", "xhtml", "text", "json", "adaptive"] as const;
export type Method = (typeof METHODS)[number];

const FLAGS = [
  "allow-duplicate-names",
  "byte-order-mark",
  "escape-uri-attributes",
  "include-content-type",
  "indent",
  "omit-xml-declaration",
  "standalone",
  "undeclare-prefixes",
];
const NAME_LISTS = ["cdata-section-elements", "suppress-indentation"];
const TEXTS = [
  "doctype-public",
  "doctype-system",
  "encoding",
  "item-separator",
  "json-node-output-method",
  "media-type",
  "method",
  "normalization-form",
  "version",
];

/** Serialization 3.1 §3. The sets hold names as `qNameKey` writes them. */
export interface Parameters {
  readonly method: Method;
  readonly jsonNodeMethod: Method;
  readonly allowsDuplicateNames: boolean;
  readonly cdataElements: ReadonlySet<string>;
  readonly characterMap: ReadonlyMap<string, string>;
  readonly doctypePublic: string | undefined;
  readonly doctypeSystem: string | undefined;
  readonly encoding: string;
  readonly escapesUris: boolean;
  readonly htmlVersion: number;
  readonly includesContentType: boolean;
  readonly indents: boolean;
  readonly itemSeparator: string | undefined;
  readonly mediaType: string | undefined;
  readonly normalization: string;
  readonly omitsDeclaration: boolean;
  readonly standalone: boolean | undefined;
  readonly unindented: ReadonlySet<string>;
  readonly version: string | undefined;
}

/** The second argument of fn:serialize: a map, or an `output:serialization-parameters` element. */
export function readParameters(given: Item | undefined, run: Run): Parameters {
  const options = new Options(given === undefined || given instanceof MapItem ? given : elementAsMap(given), run);
  const values = (name: string, type: string, occurs: "?" | "*" = "?"): readonly Atomic[] =>
    (options.get(name, { item: { kind: "atomic", name: type }, occurs }) ?? []) as Atomic[];
  const text = (name: string, type = "string"): string | undefined => values(name, type).map(atomicString).at(0);
  const names = (name: string): Set<string> =>
    new Set(values(name, "QName", "*").map((each) => qNameKey(valueOf(each) as QName)));
  const flags = new Map(FLAGS.map((name) => [name, values(name, "boolean").at(0) as boolean | undefined]));
  const method = (name: string): Method => {
    const chosen = text(name, "anyAtomicType") ?? "xml";
    return METHODS.find((each) => each === chosen) ?? fail("SEPM0016", `${quoted(chosen)} is not an output method.`);
  };
  return {
    method: method("method"),
    jsonNodeMethod: method("json-node-output-method"),
    allowsDuplicateNames: flags.get("allow-duplicate-names") ?? false,
    cdataElements: names("cdata-section-elements"),
    characterMap: characterMap(options),
    doctypePublic: text("doctype-public") || undefined,
    doctypeSystem: text("doctype-system") || undefined,
    encoding: text("encoding") ?? "UTF-8",
    escapesUris: flags.get("escape-uri-attributes") ?? true,
    htmlVersion: Number(text("html-version", "decimal") ?? 5),
    includesContentType: flags.get("include-content-type") ?? true,
    indents: flags.get("indent") ?? false,
    itemSeparator: text("item-separator"),
    mediaType: text("media-type"),
    normalization: text("normalization-form") ?? "none",
    omitsDeclaration: flags.get("omit-xml-declaration") ?? true,
    standalone: flags.get("standalone"),
    unindented: names("suppress-indentation"),
    version: text("version"),
  };
}

function characterMap(options: Options): Map<string, string> {
  const item = { kind: "map", key: "string", value: one({ kind: "atomic", name: "string" }) } as const;
  const map = options.get("use-character-maps", { item, occurs: "?" })?.at(0) as MapItem | undefined;
  const pairs = (map?.entries() ?? []).map(
    ({ key, value }) => [atomicString(key), atomicString(value[0] as Atomic)] as const,
  );
  const long = pairs.find(([key]) => [...key].length !== 1);
  if (long) fail("SEPM0016", `A character map replaces single characters, not ${quoted(long[0])}.`);
  return new Map(pairs);
}

function invalid(tree: Tree, element: NodeId): never {
  return fail("SEPM0017", `<${tree.name(element).qualified}> is not a valid serialization parameter.`);
}

function elementsIn(tree: Tree, parent: NodeId): NodeId[] {
  return tree.children(parent).filter((child) => tree.kind(child) === Kind.Element);
}

/** The values of exactly these attributes. Others must be in a namespace. */
function attributesOf(tree: Tree, element: NodeId, names: readonly string[]): string[] {
  const found = names.map((name) => tree.attribute(element, name));
  const plain = tree.attributes(element).filter((attribute) => tree.name(attribute).uri === "");
  if (found.includes(NONE) || plain.length > names.length) invalid(tree, element);
  return found.map((attribute) => tree.value(attribute));
}

/** Serialization 3.1 §3.1. */
function elementAsMap(item: Item): MapItem {
  if (
    !(item instanceof NodeItem) ||
    item.name?.namespace !== OUTPUT ||
    item.name.local !== "serialization-parameters"
  ) {
    fail("XPTY0004", `The parameters must be a map or output:serialization-parameters, but are ${describeItem(item)}.`);
  }
  const { tree, id } = item;
  attributesOf(tree, id, []);
  const entries = elementsIn(tree, id).map((element): MapEntry => {
    const { uri, local } = tree.name(element);
    if (uri === "") invalid(tree, element);
    return uri === OUTPUT
      ? { key: local, value: parameterValue(tree, element, local) }
      : { key: `{${uri}}${local}`, value: [] };
  });
  return new MapItem(entries, ({ key }) => fail("SEPM0019", `The parameter ${atomicString(key)} is given twice.`));
}

function parameterValue(tree: Tree, element: NodeId, name: string): Sequence {
  if (name === "use-character-maps") {
    attributesOf(tree, element, []);
    const entries = elementsIn(tree, element).map((child) => {
      const [key, value] = attributesOf(tree, child, ["character", "map-string"]);
      const { uri, local } = tree.name(child);
      return uri === OUTPUT && local === "character-map" && [...key].length === 1
        ? { key, value: [value] }
        : invalid(tree, child);
    });
    return [new MapItem(entries, ({ key }) => fail("SEPM0018", `${quoted(atomicString(key))} is mapped twice.`))];
  }
  const [written] = attributesOf(tree, element, ["value"]);
  const text = collapseWhiteSpace(written);
  if (TEXTS.includes(name)) return [name === "item-separator" ? written : text];
  if (name === "html-version" && /^\d+(\.0*)?$/.test(text)) return [BigInt(parseInt(text))];
  if (name === "standalone" && text === "omit") return [];
  if (FLAGS.includes(name) && /^(yes|no|true|false|0|1)$/.test(text)) return [/^(yes|true|1)$/.test(text)];
  if (!NAME_LISTS.includes(name)) invalid(tree, element);
  const scope = tree.namespacesInScope(element);
  return splitList(text).map((word) => {
    const [, namespace, local] = /^Q\{(.*)\}(.+)$/.exec(word) ?? [];
    const parsed = local ? { prefix: "", namespace, local } : parseQName(word, (prefix) => scope.get(prefix));
    return atomic("QName", parsed ?? invalid(tree, element));
  });
}
