/** Completion inside a schema file. Each function gives nothing where XSD's vocabulary has no say. */
import { builtinTypeNames } from "../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { kindByName } from "../../schema/binding/schema-kind";
import { type ChildRule, holdsAnything, type Role, roleNamed } from "../../schema/xsd/documents/vocabulary";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { spellIn } from "../sample/prefixes";
import { type Skeleton, Speller } from "../sample/skeleton";
import type { AttributeOffer } from "./attributes";
import type { ElementOffer } from "./elements";
import type { Scene } from "./scene";
import { type Gap, typedParent, type ValueSite } from "./site";
import { plainOffers, type ValueOffer, type ValueOffers } from "./values";
import { definitionsInScope, referentOf, schemaAround } from "./xsd-scope";

const NEEDS_11 = { detail: "XSD 1.1" };

/** Attributes that are optional only because another could take their place, by role. */
const USUAL_ATTRIBUTES: Readonly<Record<string, readonly string[] | undefined>> = {
  "element.local": ["name"],
  "attribute.local": ["name"],
  restriction: ["base"],
  list: ["itemType"],
  union: ["memberTypes"],
  import: ["namespace", "schemaLocation"],
  unique: ["name"],
  key: ["name"],
  keyref: ["name", "refer"],
};

const FACET_VALUES = new Map([
  ["whiteSpace", ["preserve", "replace", "collapse"]],
  ["explicitTimezone", ["required", "prohibited", "optional"]],
]);

function roleNameOf(tree: Tree, element: NodeId): string | undefined {
  const schema = schemaAround(tree, element);
  if (schema === NONE) return undefined;
  const path: NodeId[] = [];
  for (let node = element; node !== schema; node = typedParent(tree, node)) path.push(node);
  let role: string | undefined = "schema";
  for (const node of path.reverse()) role = role && rulesOf(tree, node, roleNamed(role))?.[0].role;
  return role;
}

function rulesOf(tree: Tree, child: NodeId, role: Role): readonly ChildRule[] | undefined {
  const { uri, local } = tree.name(child);
  return tree.kind(child) === Kind.Element && uri === XSD_NAMESPACE ? role.children.get(local) : undefined;
}

/** `own` is the element whose name is being typed. */
export function xsdElementOffers({ tree }: Scene, { parent, limit }: Gap, own: NodeId): ElementOffer[] | undefined {
  if (parent === DOCUMENT && kindByName(tree.uri) === "xsd") {
    return tree.root === NONE || tree.root === own ? [elementOffer("schema", "schema")] : [];
  }
  const roleName = roleNameOf(tree, parent);
  if (roleName === undefined || holdsAnything(roleName)) return roleName === undefined ? undefined : [];
  const role = roleNamed(roleName);
  const filled = new Set<number>();
  let first = 0;
  let last = role.slots.length;
  for (const child of tree.children(parent)) {
    const rules = child === own ? undefined : rulesOf(tree, child, role);
    // An annotation that may stand anywhere says nothing about the order of the rest.
    if (rules?.length !== 1) continue;
    const [{ slot }] = rules;
    // These two are a type's whole content.
    const isWhole = role.slots[slot].kinds.includes("simpleContent");
    filled.add(slot);
    if (child < limit) first = Math.max(first, isWhole ? Infinity : slot);
    else last = Math.min(last, slot);
  }
  const hasOwnContent = [...filled].some((slot) => slot > 0);
  const isFree = (kind: string, { slot }: ChildRule): boolean =>
    slot >= first &&
    slot <= last &&
    (role.slots[slot].repeats || !filled.has(slot)) &&
    !(hasOwnContent && /^(simple|complex)Content$/.test(kind));
  return [...role.children]
    .flatMap(([kind, rules]) => rules.filter((rule) => isFree(kind, rule)).map((rule) => ({ kind, rule })))
    .toSorted((a, b) => Number(a.rule.isVersion11) - Number(b.rule.isVersion11))
    .map(({ kind, rule }) => ({ ...elementOffer(kind, rule.role), about: () => (rule.isVersion11 ? NEEDS_11 : {}) }));
}

function elementOffer(kind: string, roleName: string): ElementOffer {
  const name = { uri: XSD_NAMESPACE, local: kind };
  const role = roleNamed(roleName);
  // These are mostly written with no children, as are those that can hold nothing but an annotation.
  const isLeaf =
    /^(element|attribute)\.local|^attribute\.global|^list|^union/.test(roleName) ||
    (role.slots.length === 1 && role.children.size === 1);
  const content: Skeleton["content"] = holdsAnything(roleName) ? "text" : isLeaf ? "nothing" : "elements";
  return {
    name,
    skeleton(scope) {
      const speller = new Speller(scope);
      const spelt = spellIn(scope, name, "element") ?? speller.name(name, "element");
      const names = USUAL_ATTRIBUTES[roleName] ?? role.requiredAttributes;
      const attributes = [...speller.declarations, ...names.map((each) => ({ name: each, value: { text: "" } }))];
      return { name: spelt, attributes, children: [], content };
    },
  };
}

export function xsdAttributeOffers(tree: Tree, element: NodeId): AttributeOffer[] | undefined {
  const roleName = roleNameOf(tree, element);
  if (roleName === undefined) return undefined;
  return [...roleNamed(roleName).attributes.values()].map(({ name, kind, isVersion11 }) => ({
    name: { uri: "", local: name },
    continues: kind.words !== undefined || name === "schemaLocation" || referentOf(tree, element, name) !== undefined,
    about: () => (isVersion11 ? NEEDS_11 : {}),
  }));
}

export function xsdValueOffers(scene: Scene, { element, name }: ValueSite): ValueOffers | undefined {
  const { tree } = scene;
  const roleName = element === NONE ? undefined : roleNameOf(tree, element);
  const rule = roleName === undefined ? undefined : roleNamed(roleName).attributes.get(name);
  if (!rule) return undefined;
  const { words = [], isList } = rule.kind;
  const referent = referentOf(tree, element, name);
  if (!referent) return { ...plainOffers((name === "value" && FACET_VALUES.get(roleName!)) || words), isList };
  const isComplex = tree.name(tree.parent(element)).local === "complexContent";
  const defined = definitionsInScope(scene, schemaAround(tree, element), referent)
    .filter(({ node }) => !isComplex || node.kind === "complexType")
    .map(({ name, node }): ValueOffer => ({
      text: name.local,
      name,
      detail: node.kind,
      get documentation() {
        return node.documentationText;
      },
    }));
  const simple = isComplex ? [] : builtinTypeNames(scene.options.xsdVersion ?? "1.1");
  const builtin = referent === "type" ? [...simple, "anyType"] : referent === "simpleType" ? simple : [];
  const old = new Set([...builtinTypeNames("1.0"), "anyType"]);
  const builtins = builtin.map((local) => ({
    text: local,
    name: { uri: XSD_NAMESPACE, local },
    ...(!old.has(local) && NEEDS_11),
  }));
  // In a long list, the built-in types are not the ones to be cut.
  return {
    kind: "type",
    offers: defined.length > builtins.length ? [...builtins, ...defined] : [...defined, ...builtins],
    isList,
  };
}
