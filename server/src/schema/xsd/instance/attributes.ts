/** Element Locally Valid (Complex Type), XSD 1.1 part 1 §3.4.4.2, clauses 2 and 3. */
import { Flag, Kind, type NodeId } from "../../../syntax/tree/node";
import type { ValidationContext } from "../../grammar";
import { isId } from "../build/properties";
import type { AttributeDeclaration } from "../components";
import { namespaceWords, XSI_NAMESPACE, type XsdName } from "../names";
import { allowsAttribute } from "../wildcards";
import type { Plan } from "./plan";
import { checkFixed, link, noteIds, prefixesFor, reportInvalid, type Value } from "./values";

/** An attribute as it was judged. */
export interface SeenAttribute {
  readonly name: XsdName;
  /** For a default, the element. */
  readonly node: NodeId;
  /** Undefined if it was skipped, or has none. */
  readonly declaration: AttributeDeclaration | undefined;
  /** Undefined unless it is declared and valid. */
  readonly value: Value | undefined;
}

/**
 * Says whether the right attributes are there, whatever their values. `seen`, if given, receives them with the
 * defaults. `ids` is as for {@link noteIds}.
 */
export function checkAttributes(
  element: NodeId,
  end: NodeId,
  plan: Plan,
  seen: SeenAttribute[] | undefined,
  ids: Set<string> | undefined,
  context: ValidationContext,
): boolean {
  const { tree } = context;
  const { grammar } = plan;
  let required = 0;
  let unexpected: NodeId[] | undefined;
  for (let node = element + 1; node < end; node++) {
    if (tree.kinds[node] !== Kind.Attribute) continue;
    const name = grammar.nameOf(tree, node);
    const use = plan.attributes.get(name);
    if (use?.isRequired) required++;
    if (!use && isInstanceAttribute(name)) {
      seen?.push(seeInstanceAttribute(name, node, plan, context));
      continue;
    }
    if (!use && !(plan.attributeWildcard && allowsAttribute(plan.attributeWildcard, name, grammar.schema))) {
      (unexpected ??= []).push(node);
      continue;
    }
    const declaration = use ?? matchWildcard(node, name, plan, context);
    if (declaration?.type.hasIds && grammar.schema.version === "1.1") ids ??= new Set();
    const text = declaration && checkAttribute(node, declaration, ids, context);
    if (!seen) continue;
    const type = declaration?.type;
    const value = type && text !== undefined ? { type, text, resolvePrefix: prefixesFor(type, tree, node) } : undefined;
    seen.push({ name, node, declaration, value });
  }
  const isSound = !unexpected && required >= plan.requiredCount;
  if (!isSound) reportAttributes(element, plan, unexpected ?? [], context);
  if (seen) addDefaults(element, plan, seen, ids, context);
  return isSound;
}

/** The four that every element may have. */
function isInstanceAttribute({ uri, local }: XsdName): boolean {
  return uri === XSI_NAMESPACE && /^(type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(local);
}

/** Whoever acts on one of them reports its faults. */
function seeInstanceAttribute(
  name: XsdName,
  node: NodeId,
  { grammar }: Plan,
  { tree }: ValidationContext,
): SeenAttribute {
  const declaration = grammar.schema.attributes.get(name)!;
  const { type } = declaration;
  const value = { type, text: tree.value(node), resolvePrefix: prefixesFor(type, tree, node) };
  return { name, node, declaration, value: type.accepts(value.text, value.resolvePrefix) ? value : undefined };
}

/** The text, if it is valid. */
function checkAttribute(
  node: NodeId,
  declaration: AttributeDeclaration,
  ids: Set<string> | undefined,
  context: ValidationContext,
): string | undefined {
  const { tree } = context;
  if (tree.has(node, Flag.Broken)) return undefined;
  const { type, value } = declaration;
  const text = tree.value(node);
  const resolvePrefix = prefixesFor(type, tree, node);
  if (!type.accepts(text, resolvePrefix)) {
    reportInvalid(node, { type, text, resolvePrefix }, declaration.source, context);
    return undefined;
  }
  if (value?.kind === "fixed") checkFixed(node, type, text, value, context);
  if (type.hasIds) noteIds(node, { type, text, resolvePrefix }, ids, context);
  return text;
}

function matchWildcard(
  node: NodeId,
  name: XsdName,
  plan: Plan,
  context: ValidationContext,
): AttributeDeclaration | undefined {
  const { process, source } = plan.attributeWildcard!;
  const { schema } = plan.grammar;
  const declaration = process === "skip" ? undefined : schema.attributes.get(name);
  const { qualified, uri } = context.tree.name(node);
  if (!declaration && process === "strict") {
    const reason = schema.namespaces.has(uri) ? "is not declared" : `needs a schema for ${namespaceWords(uri)}`;
    const fault = {
      code: "undeclared-attribute",
      message: `The attribute ${qualified} ${reason}.`,
      related: link(source),
    };
    context.report(context.place(node, "name"), fault);
  }
  if (declaration && schema.version === "1.0" && isId(declaration.type) && hasOtherId(node, plan, context)) {
    const message = `${qualified} is an ID, and in XSD 1.0 an element may have only one ID attribute.`;
    context.report(context.place(node, "name"), { code: "second-id", message });
  }
  return declaration;
}

function hasOtherId(node: NodeId, { attributes, grammar }: Plan, { tree }: ValidationContext): boolean {
  const earlier = tree.attributes(tree.parent(node)).filter((other) => other < node);
  const declarations = earlier
    .map((other) => grammar.nameOf(tree, other))
    .map((name) => attributes.get(name) ?? grammar.schema.attributes.get(name));
  return [...attributes.values(), ...declarations].some((declaration) => declaration && isId(declaration.type));
}

function reportAttributes(element: NodeId, plan: Plan, unexpected: NodeId[], context: ValidationContext): void {
  const { tree } = context;
  const present = new Set(tree.attributes(element).map((node) => plan.grammar.nameOf(tree, node)));
  const missing = [...plan.attributes.values()].filter(({ name, isRequired }) => isRequired && !present.has(name));
  context.reportAttributes(element, {
    unexpected,
    missing: missing.map(({ name }) => name),
    allowed: [...plan.attributes.keys()],
    declaration: plan.place,
  });
}

function addDefaults(
  element: NodeId,
  plan: Plan,
  seen: SeenAttribute[],
  ids: Set<string> | undefined,
  context: ValidationContext,
): void {
  for (const use of plan.defaults) {
    const { name, type } = use;
    if (seen.some((attribute) => attribute.name === name)) continue;
    const value = { type, text: use.value!.text, resolvePrefix: use.value!.source.resolvePrefix };
    seen.push({ name, node: element, declaration: use, value });
    if (type.hasIds) noteIds(element, value, ids, context);
  }
}
