import { formatDouble } from "../../datatypes/values/floating";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail, quoted } from "../errors";
import { numberValue } from "../model/cast";
import type { Run } from "../model/context";
import type { NodeItem } from "../model/node";
import { FN } from "../namespaces";
import { escapeCharacter, escapeJson } from "./reader";

/** An object or array whose members are still being written. */
interface Open {
  readonly members: NodeId[];
  next: number;
  readonly keys: Set<string> | undefined;
}

/** F&O 3.1 §17.5.4, fn:xml-to-json. */
export function xmlToJson({ tree, id, kind }: NodeItem, indents: boolean, run: Run): string {
  const roots = kind === "document" ? elementsIn(tree, id) : kind === "element" ? [id] : [];
  if (roots.length !== 1) invalid("it must be one element");
  const open: Open[] = [{ members: roots, next: 0, keys: undefined }];
  const lineBreak = (): string => (indents ? `\n${"  ".repeat(open.length - 1)}` : "");
  let json = "";
  while (open[0].next === 0 || open.length > 1) {
    run.tick();
    const parent = open[open.length - 1];
    if (parent.next === parent.members.length) {
      open.pop();
      json += (parent.next > 0 ? lineBreak() : "") + (parent.keys ? "}" : "]");
      continue;
    }
    if (open.length > 1) json += (parent.next > 0 ? "," : "") + lineBreak();
    const element = parent.members[parent.next++];
    const name = checkedName(tree, element);
    if (parent.keys) json += `${keyOf(tree, element, parent.keys)}:`;
    if (name === "map" || name === "array") {
      json += name === "map" ? "{" : "[";
      open.push({ members: elementsIn(tree, element), next: 0, keys: name === "map" ? new Set() : undefined });
    } else {
      json += scalar(tree, element, name);
    }
  }
  return json;
}

function invalid(reason: string): never {
  return fail("FOJS0006", `This is not the XML form of JSON: ${reason}.`);
}

function elementsIn(tree: Tree, parent: NodeId): NodeId[] {
  const children = tree.children(parent);
  const text = children.find((child) => tree.kind(child) === Kind.Text && collapseWhiteSpace(tree.value(child)) !== "");
  if (text !== undefined) invalid(`the text ${quoted(tree.value(text))} stands outside a value`);
  return children.filter((child) => tree.kind(child) === Kind.Element);
}

function checkedName(tree: Tree, element: NodeId): string {
  const { uri, local } = tree.name(element);
  if (uri !== FN) invalid(`<${local}> is not in the namespace ${FN}`);
  for (const attribute of tree.attributes(element)) {
    const name = tree.name(attribute);
    const isKnown = name.uri === "" ? ["key", "escaped-key", "escaped"].includes(name.local) : name.uri !== FN;
    if (!isKnown) invalid(`<${local}> cannot have the attribute ${name.qualified}`);
  }
  return local;
}

function truth(text: string): boolean {
  const word = collapseWhiteSpace(text);
  return /^(true|false|0|1)$/.test(word)
    ? word === "true" || word === "1"
    : invalid(`${quoted(text)} is not true or false`);
}

/** `marker` is the attribute that says whether the text has JSON's escapes already. */
function jsonString(text: string, tree: Tree, element: NodeId, marker: string): string {
  const attribute = tree.attribute(element, marker);
  if (attribute === NONE || !truth(tree.value(attribute))) return `"${escapeJson(text)}"`;
  const escaped = text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|["\\/\p{Cc}]/gu, (found) => {
    if (found === "\\") fail("FOJS0007", `${quoted(text)} has an escape that JSON does not know.`);
    return found.length > 1 ? found : escapeCharacter(found);
  });
  return `"${escaped}"`;
}

function keyOf(tree: Tree, element: NodeId, seen: Set<string>): string {
  const attribute = tree.attribute(element, "key");
  if (attribute === NONE) invalid("a member of <map> has no key");
  const key = jsonString(tree.value(attribute), tree, element, "escaped-key");
  if (seen.size === seen.add(JSON.parse(key) as string).size) invalid(`<map> has the key ${key} twice`);
  return key;
}

function scalar(tree: Tree, element: NodeId, name: string): string {
  if (tree.children(element).some((child) => tree.kind(child) === Kind.Element))
    invalid(`<${name}> cannot hold elements`);
  const text = tree.value(element);
  if (name === "string") return jsonString(text, tree, element, "escaped");
  if (name === "boolean") return String(truth(text));
  if (name === "null") return collapseWhiteSpace(text) === "" ? name : invalid("<null> must be empty");
  if (name !== "number") invalid(`<${name}> is not a kind of value`);
  const number = numberValue(text);
  return Number.isFinite(number) ? formatDouble(number) : invalid(`${quoted(text)} is not a finite number`);
}
