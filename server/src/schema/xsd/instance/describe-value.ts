/** Descriptions of values, and the documentation of any component. */
import type { SimpleType, TypedValue } from "../../../datatypes/simple-type";
import type { QName } from "../../../datatypes/values/qname";
import type { Choice, Documented, KeyField, ValueDescription } from "../../description";
import { sourceOfFacet } from "../build/simple-types";
import type { Schema, TypeDefinition, ValueConstraint } from "../components";
import { BUILT_IN_SCHEME } from "../documents/built-in";
import type { SchemaNode } from "../documents/schema-node";
import { valueKey } from "../../../datatypes/typed-value";

export function sourceOfType(schema: Schema, type: TypeDefinition): SchemaNode | undefined {
  return type.variety === "complex" ? type.source : schema.simpleTypeSources.get(type);
}

/** Adds, to be read when asked for, the documentation of the first source that has any, and the declaration's place. */
export function documented<Target extends object>(
  sources: readonly (SchemaNode | undefined)[],
  target: Target,
  declared = sources.find((source) => source !== undefined),
): Target & Documented {
  const isBuiltIn = declared?.document.tree.uri?.startsWith(BUILT_IN_SCHEME);
  return Object.defineProperties(target, {
    documentation: { enumerable: true, get: () => sources.map((source) => source?.documentationText).find(Boolean) },
    declaration: { enumerable: true, get: () => (isBuiltIn ? undefined : declared?.namePlace) },
  });
}

/** With no type, it is the text of mixed content. */
export function describeValue(
  schema: Schema,
  type: SimpleType | undefined,
  constraint: ValueConstraint | undefined,
  refers: KeyField | undefined,
): ValueDescription {
  const fixed = constraint?.kind === "fixed" ? constraint : undefined;
  let choices: Choice[] | undefined;
  return {
    typeName: type && nearestName(type),
    types: type ? [type] : [],
    default: constraint?.text,
    isFixed: fixed !== undefined,
    refers,
    get choices() {
      return (choices ??= fixed ? [{ text: fixed.text, name: nameIn(fixed.value) }] : type ? listChoices(type) : []);
    },
    accepts(text, resolvePrefix) {
      if (!type) return !fixed || text === fixed.text;
      if (!type.accepts(text, resolvePrefix)) return false;
      return !fixed?.value || type.key(text, resolvePrefix) === valueKey(fixed.value);
    },
  };
}

function nearestName(type: SimpleType): string | undefined {
  let named: SimpleType | undefined = type;
  while (named && named.name === undefined) named = named.base;
  // Every list and union derives from xs:anySimpleType, which says nothing about it.
  return named === type || named?.base ? named?.name : undefined;
}

/** Those of a union's members too, and for a list those of one item. */
function listChoices(type: SimpleType): Choice[] {
  const { enumeration } = type.facets;
  if (enumeration) {
    // A later step's facets may rule out a value that is inherited.
    return enumeration
      .filter(({ facet }) => type.accepts(facet.value, facet.resolvePrefix))
      .map(({ facet, value }) => {
        const source = sourceOfFacet(facet);
        const choice = { text: value.text, name: nameIn(value), declaration: source?.place("value") };
        return Object.defineProperty(choice, "documentation", {
          enumerable: true,
          get: () => source?.documentationText,
        });
      });
  }
  if (type.variety === "list") return listChoices(type.itemType);
  if (type.variety === "atomic") return [];
  return type.memberTypes.flatMap(listChoices).filter(({ text, name }) => name !== undefined || type.accepts(text));
}

function nameIn(value: TypedValue | undefined): Choice["name"] {
  if (value?.type.variety !== "atomic" || !value.type.usesPrefixes) return undefined;
  const { namespace, local } = value.atoms[0].value as QName;
  return { uri: namespace, local };
}
