/** What each element of a schema file may hold: the schema for schema documents, XSD 1.1 part 1 appendix A. */
import { VALUE_KINDS, type ValueKind } from "./value-kinds";

export interface AttributeRule {
  readonly name: string;
  readonly kind: ValueKind;
  readonly isRequired: boolean;
  readonly isVersion11: boolean;
}

export interface ChildRule {
  readonly role: string;
  /** The index of its slot in {@link Role.slots}. */
  readonly slot: number;
  readonly isVersion11: boolean;
}

/** A place in the order of an element's children. */
export interface Slot {
  readonly kinds: readonly string[];
  readonly isRequired: boolean;
  readonly repeats: boolean;
}

/** An element in one kind of place: `element.local` differs from `element.global`. */
export interface Role {
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly requiredAttributes: readonly string[];
  readonly slots: readonly Slot[];
  readonly children: ReadonlyMap<string, readonly ChildRule[]>;
}

const OCCURS = "minOccurs maxOccurs";
const WILDCARD = "namespace:namespaces +notNamespace processContents";
const ATTRIBUTES = "attribute.local|attributeGroup.ref* anyAttribute?";
const MODEL = "+openContent? group.ref|all|choice|sequence?";
const NESTED = "annotation? element.local|group.ref|choice|sequence|any*";
const ALL = "annotation? element.local|+any|+group.ref*";
const LOCAL_TYPE = "simpleType.local|complexType.local?";
const ELEMENT = `annotation? ${LOCAL_TYPE} +alternative* unique|key|keyref*`;
const COMPLEX_TYPE = `annotation? simpleContent|complexContent? ${MODEL} ${ATTRIBUTES} +assert*`;
const SIMPLE_TYPE = "annotation? restriction|list|union";
const REDEFINABLE = "annotation|simpleType.global|complexType.global|group.global|attributeGroup.global";
const GLOBAL = `${REDEFINABLE}|element.global|attribute.global|notation`;
const IDENTITY = "annotation? selector? field*";
const XPATH = "+xpathDefaultNamespace";
const FIXABLE_FACETS = [
  ...["minExclusive", "minInclusive", "maxExclusive", "maxInclusive", "totalDigits", "fractionDigits"],
  ...["length", "minLength", "maxLength", "whiteSpace"],
];
const FACETS = `simpleType.local? ${FIXABLE_FACETS.join("|")}|enumeration|pattern|+assertion|+explicitTimezone*`;
const FIXABLE_FACET = ["value! fixed:boolean", "annotation?"] as const;

/**
 * Each role's attributes, besides `id`, and its children. `+` marks what came with XSD 1.1, `!` a required
 * attribute, and `:` a kind of value that is not named like its attribute.
 */
const DEFINITIONS: Record<string, readonly [attributes: string, children: string]> = {
  schema: [
    `targetNamespace:uri version elementFormDefault:form attributeFormDefault:form blockDefault:block finalDefault +defaultAttributes:qName ${XPATH}`,
    `include|import|redefine|+override|annotation* +defaultOpenContent? ${GLOBAL}*`,
  ],
  include: ["schemaLocation!", "annotation?"],
  import: ["namespace:uri schemaLocation", "annotation?"],
  redefine: ["schemaLocation!", `${REDEFINABLE}*`],
  override: ["schemaLocation!", `${GLOBAL}*`],
  annotation: ["", "appinfo|documentation*"],
  appinfo: ["source:uri", ""],
  documentation: ["source:uri", ""],
  notation: ["name! public system:uri", "annotation?"],
  "element.global": [
    "name! type:qName substitutionGroup:qNames default fixed nillable:boolean abstract:boolean block final:derivations",
    ELEMENT,
  ],
  "element.local": [
    `name ref:qName type:qName ${OCCURS} default fixed nillable:boolean block form +targetNamespace:uri`,
    ELEMENT,
  ],
  alternative: [`test type:qName ${XPATH}`, `annotation? ${LOCAL_TYPE}`],
  "attribute.global": ["name! type:qName default fixed +inheritable:boolean", "annotation? simpleType.local?"],
  "attribute.local": [
    "name ref:qName type:qName use default fixed form +targetNamespace:uri +inheritable:boolean",
    "annotation? simpleType.local?",
  ],
  "attributeGroup.global": ["name!", `annotation? ${ATTRIBUTES}`],
  "attributeGroup.ref": ["ref:qName!", "annotation?"],
  anyAttribute: [`${WILDCARD} +notQName:notAttributes`, "annotation?"],
  "complexType.global": [
    "name! mixed:boolean abstract:boolean block:derivations final:derivations +defaultAttributesApply:boolean",
    COMPLEX_TYPE,
  ],
  "complexType.local": ["mixed:boolean +defaultAttributesApply:boolean", COMPLEX_TYPE],
  simpleContent: ["", "annotation? restriction.simple|extension.simple"],
  "restriction.simple": ["base:qName!", `annotation? ${FACETS} ${ATTRIBUTES} +assert*`],
  "extension.simple": ["base:qName!", `annotation? ${ATTRIBUTES} +assert*`],
  complexContent: ["mixed:boolean", "annotation? restriction.complex|extension.complex"],
  "restriction.complex": ["base:qName!", `annotation? ${MODEL} ${ATTRIBUTES} +assert*`],
  "extension.complex": ["base:qName!", `annotation? ${MODEL} ${ATTRIBUTES} +assert*`],
  openContent: ["mode", "annotation? any.open?"],
  defaultOpenContent: ["mode:defaultMode appliesToEmpty:boolean", "annotation? any.open"],
  assert: [`test! ${XPATH}`, "annotation?"],
  "group.global": ["name!", "annotation? all.named|choice.named|sequence.named"],
  "group.ref": [`ref:qName! ${OCCURS}`, "annotation?"],
  all: [OCCURS, ALL],
  "all.named": ["", ALL],
  choice: [OCCURS, NESTED],
  "choice.named": ["", NESTED],
  sequence: [OCCURS, NESTED],
  "sequence.named": ["", NESTED],
  any: [`${WILDCARD} +notQName:notElements ${OCCURS}`, "annotation?"],
  "any.open": [`${WILDCARD} +notQName:notElements`, "annotation?"],
  unique: ["name +ref:qName", IDENTITY],
  key: ["name +ref:qName", IDENTITY],
  keyref: ["name +ref:qName refer:qName", IDENTITY],
  selector: [`xpath! ${XPATH}`, "annotation?"],
  field: [`xpath! ${XPATH}`, "annotation?"],
  "simpleType.global": ["name! final:simpleFinal", SIMPLE_TYPE],
  "simpleType.local": ["", SIMPLE_TYPE],
  restriction: ["base:qName", `annotation? ${FACETS}`],
  list: ["itemType:qName", "annotation? simpleType.local?"],
  union: ["memberTypes:qNames", "annotation? simpleType.local*"],
  ...Object.fromEntries(FIXABLE_FACETS.map((facet) => [facet, FIXABLE_FACET])),
  explicitTimezone: FIXABLE_FACET,
  enumeration: ["value!", "annotation?"],
  pattern: ["value!", "annotation?"],
  assertion: [`test! ${XPATH}`, "annotation?"],
};

const roles = new Map<string, Role>();

export function roleNamed(name: string): Role {
  let role = roles.get(name);
  if (!role) roles.set(name, (role = readRole(name)));
  return role;
}

/** Whether the role's content is free, and no part of the schema. */
export function holdsAnything(role: string): boolean {
  return role === "appinfo" || role === "documentation";
}

function readRole(name: string): Role {
  const [attributeText, childText] = DEFINITIONS[name];
  const attributes = new Map<string, AttributeRule>();
  for (const word of `${attributeText} ${holdsAnything(name) ? "" : "id:name"}`.match(/\S+/g) ?? []) {
    const [attribute, kind = attribute] = word.replace(/[+!]/g, "").split(":");
    const isVersion11 = word.startsWith("+");
    attributes.set(attribute, {
      name: attribute,
      kind: VALUE_KINDS[kind],
      isRequired: word.endsWith("!"),
      isVersion11,
    });
  }
  const children = new Map<string, ChildRule[]>();
  const slots = (childText.match(/\S+/g) ?? []).map((word, slot) => {
    const kinds = word.split("|").map((choice) => {
      const role = choice.replace(/[+?*]/g, "");
      const [kind] = role.split(".");
      children.set(kind, [...(children.get(kind) ?? []), { role, slot, isVersion11: choice.startsWith("+") }]);
      return kind;
    });
    return { kinds, isRequired: !/[?*]$/.test(word), repeats: word.endsWith("*") };
  });
  const requiredAttributes = [...attributes.keys()].filter((attribute) => attributes.get(attribute)!.isRequired);
  return { attributes, requiredAttributes, slots, children };
}
