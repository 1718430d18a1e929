/** xsi:type and xsi:nil: XSD 1.1 part 1 §3.3.4.3, clauses 3 and 4. */
import { nearMiss } from "../../../datatypes/nearest";
import { parseQName } from "../../../datatypes/values/qname";
import { collapseWhiteSpace } from "../../../datatypes/values/white-space";
import type { NodeId } from "../../../syntax/tree/node";
import type { ValidationContext } from "../../grammar";
import { Derivation, type ElementDeclaration, type TypeDefinition, typeWords } from "../components";
import { blockOf, isDerived } from "../derivation";
import { namespaceWords, type XsdName } from "../names";
import type { XsdGrammar } from "./grammar";
import { link, nodeWords, prefixesAt, reportInvalid } from "./values";

/** The attribute's text, if it is of its built-in type. */
function validText(
  attribute: NodeId,
  name: XsdName,
  grammar: XsdGrammar,
  context: ValidationContext,
): string | undefined {
  const { tree } = context;
  const { type } = grammar.schema.attributes.get(name)!;
  const value = { type, text: tree.value(attribute), resolvePrefix: prefixesAt(tree, attribute) };
  if (type.accepts(value.text, value.resolvePrefix)) return collapseWhiteSpace(value.text);
  reportInvalid(attribute, value, undefined, context);
  return undefined;
}

/** The type that the attribute names, if there is one. It is given even if it may not replace the declared one. */
export function readXsiType(
  attribute: NodeId,
  declaration: ElementDeclaration | undefined,
  declared: TypeDefinition,
  grammar: XsdGrammar,
  context: ValidationContext,
): TypeDefinition | undefined {
  const { tree } = context;
  const text = validText(attribute, grammar.xsiType, grammar, context);
  if (text === undefined) return undefined;
  const { namespace, local } = parseQName(text, prefixesAt(tree, attribute))!;
  const type = grammar.typeNamed(namespace, local);
  if (type && isDerived(type, declared, (declaration?.block ?? Derivation.None) | blockOf(declared))) return type;

  const element = tree.parent(attribute);
  let message: string;
  if (!type) {
    const known = [...grammar.schema.types].filter(([, each]) => isDerived(each, declared)).map(([name]) => name);
    const locals = known.map((name) => name.local);
    const meant = known[locals.indexOf(locals.includes(local) ? local : (nearMiss(local, locals) ?? ""))];
    const hint = meant ? ` Did you mean ${context.spell(meant, element, "element")}?` : "";
    message = `There is no type ${local} in ${namespaceWords(namespace)}.${hint}`;
  } else if (isDerived(type, declared)) {
    message = `The schema blocks ${text} as a replacement for the type of ${nodeWords(tree, element)}.`;
  } else
    message = `${text} is not derived from ${typeWords(declared)}, which ${nodeWords(tree, element)} is declared with.`;
  const code = type ? "invalid-xsi-type" : "unknown-type";
  context.report(context.place(attribute, "value"), { code, message, related: link(declaration?.source) });
  return type;
}

/** Whether the element is nil. One that may not be is still taken at its word, so that its content is not missed. */
export function readXsiNil(
  attribute: NodeId,
  declaration: ElementDeclaration | undefined,
  grammar: XsdGrammar,
  context: ValidationContext,
): boolean {
  const { tree } = context;
  const text = validText(attribute, grammar.xsiNil, grammar, context);
  if (!declaration || text === undefined) return false;
  const isNil = text === "true" || text === "1";
  if (declaration.isNillable && !(isNil && declaration.value?.kind === "fixed")) return isNil;
  const reason = declaration.isNillable ? "its value is fixed" : "it is not nillable";
  const message = `${nodeWords(tree, tree.parent(attribute))} cannot have ${nodeWords(tree, attribute)}, as ${reason}.`;
  context.report(context.place(attribute, "name"), {
    code: "not-nillable",
    message,
    related: link(declaration.source),
  });
  return isNil;
}
