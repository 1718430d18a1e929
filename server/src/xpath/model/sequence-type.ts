import { Kind } from "../../syntax/tree/node";
import { ANY_SEQUENCE, type ItemType, type NodeTest, type SequenceType, type Signature } from "../grammar/ast";
import { isAtomic, typeOf } from "./atomic";
import { ArrayItem, FunctionItem, type Item, type Sequence } from "./items";
import { MapItem } from "./map";
import { NodeItem } from "./node";
import { derivesFrom } from "./type-names";

export function one(item: ItemType): SequenceType {
  return { item, occurs: "1" };
}

function allowsNone({ occurs }: SequenceType): boolean {
  return occurs !== "1" && occurs !== "+";
}

export function allowsMany({ occurs }: SequenceType): boolean {
  return occurs === "*" || occurs === "+";
}

export function allowsLength(type: SequenceType, length: number): boolean {
  return length === 0 ? allowsNone(type) : length === 1 ? type.occurs !== "0" : allowsMany(type);
}

/** XPath 3.1 §2.5.5. */
export function matchesSequence(items: Sequence, type: SequenceType): boolean {
  if (!allowsLength(type, items.length)) return false;
  return type.item.kind === "item" || items.every((item) => matchesItem(item, type.item));
}

export function matchesItem(item: Item, type: ItemType): boolean {
  switch (type.kind) {
    case "item":
      return true;
    case "atomic":
      return isAtomic(item) && derivesFrom(typeOf(item), type.name);
    case "node":
      return item instanceof NodeItem && matchesNode(item, type);
    case "map":
      if (!(item instanceof MapItem)) return false;
      return (
        (type.key === "anyAtomicType" && type.value === ANY_SEQUENCE) ||
        item
          .entries()
          .every(({ key, value }) => derivesFrom(typeOf(key), type.key) && matchesSequence(value, type.value))
      );
    case "array":
      if (!(item instanceof ArrayItem)) return false;
      return type.member === ANY_SEQUENCE || item.members.every((member) => matchesSequence(member, type.member));
    case "function":
      return matchesFunction(item, type.signature);
  }
}

function matchesFunction(item: Item, signature: Signature | undefined): boolean {
  if (item instanceof FunctionItem) return !signature || isSubsignature(item.signature, signature);
  if (!(item instanceof MapItem || item instanceof ArrayItem)) return false;
  if (!signature) return true;
  const { parameters, result } = signature;
  const values = item instanceof MapItem ? [[], ...item.entries().map(({ value }) => value)] : item.members;
  const key = item instanceof MapItem ? MAP_KEY : ARRAY_INDEX;
  return (
    parameters.length === 1 && isSubtype(parameters[0], key) && values.every((each) => matchesSequence(each, result))
  );
}

export const MAP_KEY = one({ kind: "atomic", name: "anyAtomicType" });
export const ARRAY_INDEX = one({ kind: "atomic", name: "integer" });

export function matchesName(test: NodeTest, uri: string, local: string): boolean {
  return (test.local === undefined || test.local === local) && (test.uris?.includes(uri) ?? true);
}

export function matchesNode(node: NodeItem, test: NodeTest): boolean {
  if (test.nodeKind === undefined) return true;
  if (node.kind !== test.nodeKind) return false;
  const { name, tree } = node;
  if (!matchesName(test, name?.namespace ?? "", name?.local ?? "")) return false;
  if (test.annotation && !derivesFrom(node.kind === "element" ? "untyped" : "untypedAtomic", test.annotation))
    return false;
  if (!test.rootElement) return true;
  const content = tree.children(node.id).filter((child) => tree.kind(child) <= Kind.Text);
  return content.length === 1 && matchesNode(new NodeItem(tree, content[0]), test.rootElement);
}

/** XPath 3.1 §2.5.6. */
function isSubtype(sub: SequenceType, type: SequenceType): boolean {
  const hasNoItems = sub.item.kind === "atomic" && sub.item.name === "error";
  if (sub.occurs === "0" || hasNoItems) return allowsNone(type) || !allowsNone(sub);
  if (type.occurs === "0" || (allowsNone(sub) && !allowsNone(type)) || (allowsMany(sub) && !allowsMany(type)))
    return false;
  return isItemSubtype(sub.item, type.item);
}

function isSubsignature(sub: Signature, { parameters, result }: Signature): boolean {
  if (sub.parameters.length !== parameters.length || !isSubtype(sub.result, result)) return false;
  return parameters.every((parameter, index) => isSubtype(parameter, sub.parameters[index]));
}

function isItemSubtype(sub: ItemType, type: ItemType): boolean {
  switch (type.kind) {
    case "item":
      return true;
    case "atomic":
      return sub.kind === "atomic" && derivesFrom(sub.name, type.name);
    case "node":
      return sub.kind === "node" && isNodeSubtype(sub, type);
    case "map":
      return sub.kind === "map" && derivesFrom(sub.key, type.key) && isSubtype(sub.value, type.value);
    case "array":
      return sub.kind === "array" && isSubtype(sub.member, type.member);
    case "function": {
      if (sub.kind !== "function" && sub.kind !== "map" && sub.kind !== "array") return false;
      const signature = signatureOf(sub);
      return !type.signature || (signature !== undefined && isSubsignature(signature, type.signature));
    }
  }
}

function signatureOf(type: Extract<ItemType, { kind: "function" | "map" | "array" }>): Signature | undefined {
  if (type.kind === "function") return type.signature;
  if (type.kind === "array") return { parameters: [ARRAY_INDEX], result: type.member };
  return { parameters: [MAP_KEY], result: { item: type.value.item, occurs: allowsMany(type.value) ? "*" : "?" } };
}

function isNodeSubtype(sub: NodeTest, type: NodeTest): boolean {
  if (type.nodeKind === undefined) return true;
  if (sub.nodeKind !== type.nodeKind || (type.local !== undefined && sub.local !== type.local)) return false;
  if (type.uris && !sub.uris?.every((uri) => type.uris!.includes(uri))) return false;
  if (type.annotation && !derivesFrom(sub.annotation ?? "anyType", type.annotation)) return false;
  return !type.rootElement || (sub.rootElement !== undefined && isNodeSubtype(sub.rootElement, type.rootElement));
}

export function describeType({ item, occurs }: SequenceType): string {
  return occurs === "0" ? "empty-sequence()" : describeItemType(item) + (occurs === "1" ? "" : occurs);
}

function describeItemType(type: ItemType): string {
  switch (type.kind) {
    case "item":
      return "item()";
    case "atomic":
      return `xs:${type.name}`;
    case "node": {
      const suffix = type.nodeKind === "document" || type.nodeKind === "namespace" ? "-node" : "";
      return `${type.nodeKind ?? "node"}${suffix}(${type.local ?? ""})`;
    }
    case "map":
      return type.value === ANY_SEQUENCE ? "map(*)" : `map(xs:${type.key}, ${describeType(type.value)})`;
    case "array":
      return type.member === ANY_SEQUENCE ? "array(*)" : `array(${describeType(type.member)})`;
    case "function":
      return type.signature ? `function${describeSignature(type.signature)}` : "function(*)";
  }
}

export function describeSignature({ parameters, result }: Signature): string {
  return `(${parameters.map(describeType).join(", ")}) as ${describeType(result)}`;
}
