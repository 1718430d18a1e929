/** The attributes that an element may still get. */
import type { ElementDescription } from "../../schema/description";
import type { DeclaredName } from "../../schema/grammar";
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { Byte } from "../../syntax/text/characters";
import { Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { USUAL_NAMESPACES } from "../fixes/usual-namespaces";
import { holdsIdKind } from "../sample/draft";
import { isNamed } from "../sample/offers";
import { type SkeletonValue, Speller } from "../sample/skeleton";
import { writeAttributes } from "../sample/write";
import type { Candidate, CompletionItem } from "./items";
import { describeIn, type Scene, writing } from "./scene";
import type { AttributeSite } from "./site";
import { declaredName, usedIn } from "./usage";
import { listedValues } from "./values";

export interface AttributeOffer {
  readonly name: DeclaredName;
  /** By default it is left to be typed. */
  readonly value?: SkeletonValue;
  /** Completion has values for it. */
  readonly continues?: boolean;
  about?(): Pick<CompletionItem, "detail" | "documentation">;
}

export function attributeCandidates(
  scene: Scene,
  { element, span }: AttributeSite,
  offers: readonly AttributeOffer[],
): Candidate[] {
  const { tree, offset } = scene;
  const scope = tree.namespacesInScope(element);
  // Before another attribute's name, the cursor starts a new one.
  const isBeforeName = span.start === offset && span.end > offset;
  const present = writtenAttributes(tree, element).filter((node) => isBeforeName || tree.starts[node] !== span.start);
  const hasValue = !isBeforeName && tree.text.bytes[tree.text.afterSpace(span.end)] === Byte.Equals;
  return offers
    .filter(({ name }) => !present.some((node) => isNamed(tree.name(node), name)))
    .map((offer) => {
      const speller = new Speller(scope);
      const name = speller.name(offer.name, "attribute");
      const make: Candidate["make"] = () => {
        const about = { kind: "attribute", ...offer.about?.() } as const;
        if (hasValue) return { ...about, span, text: `${writeAttributes(speller.declarations)} ${name}`.slice(1) };
        const options = writing(scene);
        const written = writeAttributes(
          [...speller.declarations, { name, value: offer.value ?? { text: "" } }],
          options,
        );
        return {
          ...about,
          span: isBeforeName ? { start: offset, end: offset } : span,
          text: written.slice(1) + (isBeforeName ? " " : ""),
          isSnippet: options.snippet,
          continues: offer.continues && options.snippet,
        };
      };
      return { label: name, make };
    });
}

function writtenAttributes(tree: Tree, element: NodeId): NodeId[] {
  const nodes = [...tree.attributes(element), ...tree.namespaceDeclarations(element)];
  return nodes.filter((node) => !tree.has(node, Flag.Derived));
}

/** `isOpen`: no schema says what it may have. */
export function attributeOffers(
  scene: Scene,
  { element, typed }: AttributeSite,
): { offers: AttributeOffer[]; isOpen: boolean } {
  const { tree } = scene;
  const { guide, description } = describeIn(scene, element) ?? {};
  if (!guide || !description) {
    const used = usedIn(tree, element, Kind.Attribute, NONE).filter((node) => tree.parent(node) !== element);
    const offers = used.map((node) => ({ name: declaredName(tree.name(node)), continues: true }));
    const isRoot = element === tree.root;
    return { offers: [...offers, ...(isRoot ? [hintOffer(tree, element)] : [])], isOpen: true };
  }
  const declared = description.attributes
    .toSorted((a, b) => Number(b.isRequired) - Number(a.isRequired))
    .map((attribute): AttributeOffer => {
      const { name, value, isRequired } = attribute;
      return {
        name,
        value: value.isFixed && !value.choices[0]?.name ? { text: value.default!, isFixed: true } : undefined,
        continues: !value.isFixed && (listedValues(value).length > 0 || !!value.refers || holdsIdKind(value, "IDREF")),
        about: () => ({
          detail: [value.typeName, isRequired && "required"].filter(Boolean).join(", ") || undefined,
          documentation: attribute.documentation,
        }),
      };
    });
  const isAskedFor = typed.startsWith("xsi");
  const instance = guide.grammar.source === "xsd" ? instanceOffers(description, isAskedFor) : [];
  return { offers: [...declared, ...instance, ...(isAskedFor ? [hintOffer(tree, element)] : [])], isOpen: false };
}

/** Nearly any simple type has subtypes, so for those xsi:type is offered only when it is asked for. */
function instanceOffers(description: ElementDescription, isAskedFor: boolean): AttributeOffer[] {
  const { isNillable, isAbstract, typeName, value } = description;
  const isOther = ({ uri, local }: DeclaredName): boolean => uri !== XSD_NAMESPACE && local !== typeName;
  const takesType = isAskedFor || isAbstract || (!value && description.subtypes?.some(isOther));
  return [
    ...(takesType ? [{ name: { uri: XSI_NAMESPACE, local: "type" }, continues: true }] : []),
    ...(isNillable ? [{ name: { uri: XSI_NAMESPACE, local: "nil" }, value: { text: "true" } }] : []),
  ];
}

function hintOffer(tree: Tree, element: NodeId): AttributeOffer {
  const local = tree.name(element).uri === "" ? "noNamespaceSchemaLocation" : "schemaLocation";
  return { name: { uri: XSI_NAMESPACE, local }, continues: true };
}

/** For the prefixes that the tag uses but lacks, and once `xmlns` is being typed for the well-known ones. */
export function declarationOffers(tree: Tree, { element, typed }: AttributeSite): AttributeOffer[] {
  const scope = tree.namespacesInScope(element);
  const used = [element, ...tree.attributes(element)].map((node) => tree.name(node).prefix);
  const isAskedFor = typed.startsWith("xmlns") || (typed.length > 1 && "xmlns".startsWith(typed));
  const prefixes = [...used, ...(isAskedFor ? USUAL_NAMESPACES.keys() : [])].filter(
    (prefix) => prefix !== "" && !scope.has(prefix),
  );
  const prefixed = prefixes.map((prefix): AttributeOffer => {
    const [text, ...others] = USUAL_NAMESPACES.get(prefix) ?? [""];
    const value = others.length > 0 ? { text, choices: others } : { text, isFixed: text !== "" };
    return { name: { local: `xmlns:${prefix}` }, value, about: () => ({ detail: text || undefined }) };
  });
  return isAskedFor ? [{ name: { local: "xmlns" }, continues: true }, ...prefixed] : prefixed;
}
