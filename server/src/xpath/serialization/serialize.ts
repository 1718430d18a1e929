import { escapeText } from "../../syntax/serialize";
import { fail, quoted } from "../errors";
import { escapeCharacter, escapeJson } from "../json/reader";
import { atomicString, isAtomic, isNumeric, toDouble, valueOf } from "../model/atomic";
import type { Run } from "../model/context";
import { adaptive, nodeMarkup } from "../model/display";
import { ArrayItem, concatMap, describeItem, flatten, FunctionItem, type Sequence } from "../model/items";
import { NodeItem } from "../model/node";
import { expand } from "./characters";
import { type MarkupName, sendNode } from "./events";
import { Indentation } from "./layout";
import { MarkupWriter } from "./markup";
import type { Parameters } from "./parameters";
import { Pieces } from "./pieces";

/** XSLT and XQuery Serialization 3.1, as far as a string: the caller encodes it. */
export function serialize(items: Sequence, parameters: Parameters, run: Run): string {
  const { method, itemSeparator } = parameters;
  if (method === "json") return json(items, parameters, run, parameters.indents ? "\n" : undefined);
  if (method === "adaptive") {
    const writeNode = (node: NodeItem): string =>
      isInTag(node) ? nodeMarkup(node) : serialize([node], { ...parameters, method: "xml" }, run);
    return items.map((item) => adaptive(item, run, writeNode)).join(itemSeparator ?? "\n");
  }
  const parts = normalize(items, itemSeparator, run);
  if (method === "text") {
    const texts = parts.map((part) =>
      typeof part === "string" ? part : /^(element|text)$/.test(part.kind) ? part.value : "",
    );
    return expand(texts.join(""), parameters, String, (each) =>
      fail("SERE0008", `${parameters.encoding} has no ${each}.`),
    );
  }
  const root = parts.find((part) => typeof part !== "string" && part.kind === "element") as NodeItem | undefined;
  const written = parts.map((part) => {
    if (typeof part === "string") return expand(part, parameters, escapeText);
    return (part === root ? doctype(part.tree.name(part.id), parameters) : "") + markup(part, parameters, run);
  });
  return declaration(parameters) + written.join("");
}

function markup({ tree, id }: NodeItem, parameters: Parameters, run: Run): string {
  run.tick(tree.sizes[id]);
  const pieces = new Pieces();
  const writer = new MarkupWriter(pieces, parameters, parameters.indents ? new Indentation(pieces, true) : undefined);
  sendNode(tree, id, [...tree.namespacesInScope(id)], writer);
  return pieces.toString();
}

function isInTag({ kind }: NodeItem): boolean {
  return kind === "attribute" || kind === "namespace";
}

/** §2: the children of the document that the items make. */
function normalize(items: Sequence, separator: string | undefined, run: Run): (string | NodeItem)[] {
  const flat = flatten(items, run);
  return concatMap(flat, (item, index) => {
    const gap = index === 0 ? "" : (separator ?? (isAtomic(item) && isAtomic(flat[index - 1]) ? " " : ""));
    if (isAtomic(item)) return [gap + atomicString(item)];
    if (!(item instanceof NodeItem) || isInTag(item)) fail("SENR0001", `A document cannot hold ${describeItem(item)}.`);
    return item.kind === "document"
      ? [gap, ...item.tree.children(item.id).map((child) => new NodeItem(item.tree, child))]
      : [gap, item];
  });
}

export function declaration(
  { method, omitsDeclaration, standalone, version = "1.0", encoding }: Parameters,
  namesEncoding = true,
): string {
  if (method === "html") return "";
  if (omitsDeclaration && standalone !== undefined)
    fail("SEPM0009", "standalone needs the XML declaration, which is omitted.");
  if (version !== "1.0" && version !== "1.1") fail("SESU0013", `There is no XML ${version}.`);
  const alone = standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`;
  return omitsDeclaration
    ? ""
    : `<?xml version="${version}"${namesEncoding ? ` encoding="${encoding}"` : ""}${alone}?>`;
}

export function doctype(
  { qualified, local }: MarkupName,
  { method, doctypePublic, doctypeSystem, htmlVersion }: Parameters,
): string {
  const ids = [doctypePublic, doctypeSystem].flatMap((each) =>
    each === undefined ? [] : [each.includes('"') ? `'${each}'` : `"${each}"`],
  );
  if (doctypeSystem === undefined && (method !== "html" || doctypePublic === undefined)) {
    return method !== "xml" && htmlVersion >= 5 && local.toLowerCase() === "html" ? "<!DOCTYPE html>" : "";
  }
  return `<!DOCTYPE ${method === "html" ? "html" : qualified} ${doctypePublic === undefined ? "SYSTEM" : "PUBLIC"} ${ids.join(" ")}>`;
}

/** §9. `indent` starts a line at this depth. */
function json(items: Sequence, parameters: Parameters, run: Run, indent: string | undefined): string {
  run.tick();
  if (items.length > 1) fail("SERE0023", `JSON has no sequences, but this one has ${items.length} items.`);
  if (items.length === 0) return "null";
  const [item] = items;
  const string = (text: string): string => `"${expand(text, parameters, escapeJson, escapeCharacter)}"`;
  if (item instanceof FunctionItem) fail("SERE0021", "JSON has no functions.");
  if (item instanceof NodeItem)
    return string(
      serialize(
        [item],
        { ...parameters, method: parameters.jsonNodeMethod, omitsDeclaration: true, indents: false },
        run,
      ),
    );
  if (isAtomic(item)) {
    const text = atomicString(item);
    if (typeof valueOf(item) === "number" && !Number.isFinite(toDouble(item))) fail("SERE0020", `JSON has no ${text}.`);
    return typeof item === "boolean" || isNumeric(item) ? text : string(text);
  }
  const inner = indent && `${indent}  `;
  const list = (parts: string[]): string =>
    parts.map((part) => (inner ?? "") + part).join(",") + (parts.length > 0 ? (indent ?? "") : "");
  if (item instanceof ArrayItem) return `[${list(item.members.map((member) => json(member, parameters, run, inner)))}]`;
  const seen = new Set<string>();
  const entries = item.entries().map(({ key, value }) => {
    const name = atomicString(key);
    if (seen.size === seen.add(name).size && !parameters.allowsDuplicateNames)
      fail("SERE0022", `Two keys would be written ${quoted(name)}.`);
    return `${string(name)}:${json(value, parameters, run, inner)}`;
  });
  return `{${list(entries)}}`;
}
