/** Descriptions of elements. Each part is made when it is first read, as a list of names needs few of them. */
import { builtinType, builtinTypeNames } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { AttributeDescription, ElementDescription, KeyField, Subtype } from "../../description";
import type { DeclaredName } from "../../grammar";
import {
  ANY_TYPE,
  type AttributeDeclaration,
  type AttributeUse,
  Derivation,
  type IdentityConstraint,
  type PathPoint,
  type TypeDefinition,
} from "../components";
import { blockOf, isDerived } from "../derivation";
import { XSI_NAMESPACE } from "../names";
import { allowsAttribute } from "../wildcards";
import { describeValue, documented, sourceOfType } from "./describe-value";
import type { Frame } from "./frame";
import type { XsdGrammar } from "./grammar";
import { isAtAttribute, isAtField, tableOf } from "./keys";
import { Plan } from "./plan";

/** A field of a keyref, with how far its paths have come at an element. */
interface Reference extends KeyField {
  readonly points: readonly PathPoint[];
}

export function describeGlobal(grammar: XsdGrammar, { uri = "", local }: DeclaredName): ElementDescription | undefined {
  const { elements, names } = grammar.schema;
  return grammar.ruleOf(elements.get(names.find(uri, local))).describe();
}

export function describeOpen({ plan, selection, watch }: Frame): ElementDescription | undefined {
  if (!plan.declaration && plan.type === ANY_TYPE) return undefined;
  const reference = ({ refers }: IdentityConstraint, field: number, points: readonly PathPoint[]): Reference[] =>
    refers ? [{ key: tableOf(refers), field, points }] : [];
  return describeElement(plan, [
    ...selection.targets.flatMap(({ constraint }) =>
      constraint.fields.flatMap(({ paths }, field) => reference(constraint, field, paths)),
    ),
    ...(watch?.cursors ?? []).flatMap(({ tuple, field, points }) => reference(tuple.constraint, field, points)),
  ]);
}

export function describeElement(plan: Plan, references: readonly Reference[] = []): ElementDescription {
  const { grammar, declaration, type, simple } = plan;
  const { schema } = grammar;
  let attributes: AttributeDescription[] | undefined;
  let subtypes: Subtype[] | undefined;
  const hasValue = simple !== undefined || (declaration?.value !== undefined && !plan.isNil);
  return documented([declaration?.source, sourceOfType(schema, type)], {
    typeName: type.name,
    content: plan.content,
    text: plan.text,
    value: hasValue ? describeValue(schema, simple, declaration?.value, references.find(isAtField)) : undefined,
    isAbstract: isAbstract(type),
    isNillable: declaration?.isNillable,
    get attributes() {
      return (attributes ??= describeAttributes(plan, references));
    },
    get subtypes() {
      return (subtypes ??= listSubtypes(plan));
    },
  });
}

function describeAttributes(plan: Plan, references: readonly Reference[]): AttributeDescription[] {
  const { schema } = plan.grammar;
  const { attributes, attributeWildcard } = plan;
  const foreign = [...(attributeWildcard ? schema.attributes.values() : [])].filter(
    ({ name }) =>
      name.uri !== XSI_NAMESPACE && !attributes.has(name) && allowsAttribute(attributeWildcard!, name, schema),
  );
  return [...attributes.values(), ...foreign].map((attribute: AttributeUse | AttributeDeclaration) => {
    const { name, source, type, value } = attribute;
    const use = "declaration" in attribute ? attribute : undefined;
    const declared = use?.declaration.source ?? source;
    const refers = references.find(({ points }) => isAtAttribute(points, name));
    return documented(
      [source, declared, sourceOfType(schema, type)],
      {
        name,
        isRequired: use?.isRequired ?? false,
        isForeign: !use,
        value: describeValue(schema, type, value, refers),
      },
      declared,
    );
  });
}

function listSubtypes({ grammar, declaration }: Plan): Subtype[] {
  const { schema } = grammar;
  const declared = declaration?.type ?? ANY_TYPE;
  const blocked = (declaration?.block ?? Derivation.None) | blockOf(declared);
  const builtins = builtinTypeNames(schema.version)
    .filter((local) => local !== "error")
    .map((local) => [{ uri: XSD_NAMESPACE, local }, builtinType(local, schema.version)!] as const);
  return [...schema.types, ...builtins]
    .filter(([, type]) => !isAbstract(type) && isDerived(type, declared, blocked))
    .map(([{ uri, local }, type]) =>
      documented([sourceOfType(schema, type)], {
        uri,
        local,
        describe: () => describeElement(new Plan(grammar, declaration, type, false)),
      }),
    );
}

function isAbstract(type: TypeDefinition): boolean {
  return type.variety === "complex" && type.isAbstract;
}
