import { isNCName } from "../../syntax/text/characters";
import { quoted } from "../errors";
import { CONSTRUCTED_TYPES, isAbstractType, isAtomicType, isSchemaType } from "../model/type-names";
import { XS } from "../namespaces";
import { ANY_NODE, ANY_SEQUENCE, type ItemType, type NodeKind, type NodeTest, type SequenceType } from "./ast";
import { elementNamespaces, type TokenStream } from "./token-stream";

export const KIND_TESTS: ReadonlyMap<string, NodeKind | undefined> = new Map([
  ["node", undefined],
  ["text", "text"],
  ["comment", "comment"],
  ["processing-instruction", "processing-instruction"],
  ["element", "element"],
  ["attribute", "attribute"],
  ["document-node", "document"],
  ["namespace-node", "namespace"],
  ["schema-element", "element"],
  ["schema-attribute", "attribute"],
]);

/** [79] SequenceType */
export function parseSequenceType(tokens: TokenStream): SequenceType {
  if (tokens.word === "empty-sequence" && tokens.nextWord === "(") {
    openTest(tokens);
    tokens.expect(")");
    return { item: { kind: "item" }, occurs: "0" };
  }
  const item = parseItemType(tokens);
  const occurs = (["?", "*", "+"] as const).find((indicator) => tokens.accept(indicator));
  return { item, occurs: occurs ?? "1" };
}

/** The type's name in [77] SingleType. */
export function parseCastTarget(tokens: TokenStream): string {
  const { token } = tokens;
  const name = parseTypeName(tokens);
  if (isAbstractType(name)) {
    tokens.report("XPST0080", `Nothing can be cast to xs:${name}, which is abstract.`, token);
  } else if (!CONSTRUCTED_TYPES.includes(name)) {
    tokens.report("XQST0052", unknownType(tokens, token.start, "a simple"), token);
  }
  return name;
}

/** [83] KindTest */
export function parseKindTest(tokens: TokenStream): NodeTest {
  const { start } = tokens.token;
  const word = openTest(tokens);
  const nodeKind = KIND_TESTS.get(word);
  let test: NodeTest = nodeKind ? { kind: "node", nodeKind } : ANY_NODE;
  if (word.startsWith("schema-")) {
    const { local } = tokens.name("");
    tokens.report("XPST0008", `No schema is imported, so ${local} has no declaration.`, tokens.from(start));
  } else if (tokens.word !== ")") {
    test = { ...test, ...parseKindArguments(tokens, nodeKind) };
  }
  tokens.expect(")");
  return test;
}

function parseKindArguments(tokens: TokenStream, nodeKind: NodeKind | undefined): Partial<NodeTest> {
  if (nodeKind === "processing-instruction") return { local: parseTarget(tokens) };
  if (nodeKind === "document" && KIND_TESTS.get(tokens.word) === "element") {
    return { rootElement: parseKindTest(tokens) };
  }
  if (nodeKind !== "element" && nodeKind !== "attribute") return {};
  let name: Partial<NodeTest> = {};
  if (!tokens.accept("*")) {
    const isDefaulted = nodeKind === "element" && tokens.word !== "";
    const { uri, local } = tokens.name("");
    name = { local, uris: isDefaulted ? elementNamespaces(tokens.options) : [uri] };
  }
  if (!tokens.accept(",")) return name;
  const { token } = tokens;
  const annotation = parseTypeName(tokens);
  if (!isSchemaType(annotation)) tokens.report("XPST0008", unknownType(tokens, token.start, "a known"), token);
  if (nodeKind === "element") tokens.accept("?");
  return { ...name, annotation };
}

function parseTarget(tokens: TokenStream): string {
  const { token } = tokens;
  if (token.type !== "string" && !isNCName(tokens.word)) tokens.unexpected("a target name");
  const target = tokens.next().value.trim();
  if (!isNCName(target)) tokens.report("XPTY0004", `${quoted(target)} cannot be an instruction's target.`, token);
  return target;
}

/** Takes `word (`. */
function openTest(tokens: TokenStream): string {
  const { value } = tokens.next();
  tokens.expect("(");
  return value;
}

/** [81] ItemType */
function parseItemType(tokens: TokenStream): ItemType {
  if (tokens.accept("(")) {
    const inner = parseItemType(tokens);
    tokens.expect(")");
    return inner;
  }
  const { word } = tokens;
  if (tokens.nextWord === "(") {
    if (KIND_TESTS.has(word)) return parseKindTest(tokens);
    if (word === "function") return parseFunctionTest(tokens);
    if (word === "item" || word === "map" || word === "array") {
      openTest(tokens);
      const type = word === "item" ? ANY_SEQUENCE.item : word === "map" ? parseMapTest(tokens) : parseArrayTest(tokens);
      tokens.expect(")");
      return type;
    }
  }
  return { kind: "atomic", name: parseAtomicType(tokens) };
}

function parseFunctionTest(tokens: TokenStream): ItemType {
  openTest(tokens);
  if (tokens.accept("*")) {
    tokens.expect(")");
    return { kind: "function" };
  }
  const parameters = tokens.list(")", () => parseSequenceType(tokens));
  tokens.expect("as");
  return { kind: "function", signature: { parameters, result: parseSequenceType(tokens) } };
}

function parseMapTest(tokens: TokenStream): ItemType {
  if (tokens.accept("*")) return { kind: "map", key: "anyAtomicType", value: ANY_SEQUENCE };
  const key = parseAtomicType(tokens);
  tokens.expect(",");
  return { kind: "map", key, value: parseSequenceType(tokens) };
}

function parseArrayTest(tokens: TokenStream): ItemType {
  return { kind: "array", member: tokens.accept("*") ? ANY_SEQUENCE : parseSequenceType(tokens) };
}

function parseAtomicType(tokens: TokenStream): string {
  const { token } = tokens;
  const name = parseTypeName(tokens);
  if (!isAtomicType(name)) tokens.report("XPST0051", unknownType(tokens, token.start, "an atomic"), token);
  return name;
}

/** A type's local name, or nothing if it is not in XML Schema's namespace. */
function parseTypeName(tokens: TokenStream): string {
  const { uri, local } = tokens.name(tokens.options.defaultElementNamespace ?? "");
  return uri === XS ? local : "";
}

function unknownType(tokens: TokenStream, start: number, wanted: string): string {
  const written = tokens.text.slice(start, tokens.end);
  return `${written} is not ${wanted} type.${isAtomicType(written) ? ` Did you mean xs:${written}?` : ""}`;
}
