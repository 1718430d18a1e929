/** The properties that several kinds of component read alike. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { SimpleType } from "../../../datatypes/simple-type";
import { splitList } from "../../../datatypes/values/white-space";
import { Derivation, type TypeDefinition, typeWords, type ValueConstraint } from "../components";
import type { SchemaNode } from "../documents/schema-node";
import { describeFault } from "../messages";
import type { XsdName } from "../names";
import type { Builder } from "./builder";

const DERIVATIONS: Readonly<Record<string, Derivation>> = {
  extension: Derivation.Extension,
  restriction: Derivation.Restriction,
  substitution: Derivation.Substitution,
  list: Derivation.List,
  union: Derivation.Union,
};

/** The node's `block` or `final`, else the default of its file. */
export function derivationSet(node: SchemaNode, attribute: "block" | "final"): Derivation {
  const text = node.value(attribute) ?? node.schema.value(`${attribute}Default`);
  if (text === undefined) return Derivation.None;
  const words = text === "#all" ? Object.keys(DERIVATIONS) : splitList(text);
  return words.reduce((set: Derivation, word) => set | DERIVATIONS[word], Derivation.None);
}

/** `node` is the `extension`, `restriction`, `list` or `union` that builds on the type. */
export function checkNotFinal(builder: Builder, type: TypeDefinition, node: SchemaNode, attribute: string): void {
  const source = type.variety === "complex" ? type.source : builder.schema.simpleTypeSources.get(type);
  if (!source || !(derivationSet(source, "final") & DERIVATIONS[node.kind])) return;
  const message = `No ${node.kind} may be derived from ${typeWords(type)}, which is final.`;
  node.report("final-type", message, attribute, source.related("Defined here"));
}

/** The name of an element or attribute declaration: XSD 1.1 part 1 §3.2.3 and §3.3.3. */
export function declaredName(builder: Builder, node: SchemaNode): XsdName {
  const { targetNamespace } = node.document;
  const own = node.value("targetNamespace");
  if (own !== undefined) {
    node.forbid(["form"], "together with targetNamespace");
    if (own !== targetNamespace && !isInRestriction(builder, node)) {
      const message = `A local ${node.kind} may be in another namespace only within the restriction of a complex type.`;
      node.report("conflicting-properties", message, "targetNamespace");
    }
  }
  const form = node.isGlobal ? "qualified" : (node.value("form") ?? node.schema.value(`${node.kind}FormDefault`));
  return builder.schema.names.intern(own ?? (form === "qualified" ? targetNamespace : ""), node.value("name") ?? "");
}

function isInRestriction(builder: Builder, node: SchemaNode): boolean {
  for (let outer = node.parent; outer && outer.kind !== "complexType"; outer = outer.parent) {
    if (outer.kind !== "restriction") continue;
    const base = builder.definitions.resolve(outer, outer.value("base") ?? "");
    return base.uri !== XSD_NAMESPACE || base.local !== "anyType";
  }
  return false;
}

/** The node's `default` or `fixed`. With no type, any text will do. */
export function valueConstraint(
  builder: Builder,
  node: SchemaNode,
  type: SimpleType | undefined,
): ValueConstraint | undefined {
  const kind = node.has("fixed") ? "fixed" : "default";
  const text = node.value(kind);
  if (text === undefined) return undefined;
  if (kind === "fixed") node.forbid(["default"], "together with fixed");
  const fault = type?.check(text, node.resolvePrefix);
  if (fault) node.report("invalid-default", describeFault(fault, `${kind} value`), kind);
  else if (builder.version === "1.0" && type && isId(type)) {
    node.report("invalid-id-use", `In XSD 1.0, an ID cannot have a ${kind} value.`, kind);
  }
  return { kind, text, value: type?.parse(text, node.resolvePrefix), source: node };
}

export function isId(type: SimpleType): boolean {
  return type.variety === "atomic" && type.idKind === "ID";
}

/** The namespace of the unprefixed element names in the node's XPath expression. */
export function xpathDefaultNamespace(node: SchemaNode): string {
  const holder = node.has("xpathDefaultNamespace") ? node : node.schema;
  const text = holder.value("xpathDefaultNamespace") ?? "##local";
  if (text === "##defaultNamespace") return node.prefixes.get("") ?? "";
  if (text === "##targetNamespace") return node.document.targetNamespace;
  return text === "##local" ? "" : text;
}
