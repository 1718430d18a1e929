import type { SimpleType } from "../../../datatypes/simple-type";
import type { Place } from "../../../syntax/problem";
import { type MatcherState, TextRule } from "../../grammar";
import {
  type Assertion,
  type AttributeUse,
  type ElementDeclaration,
  elementContentOf,
  simpleContentOf,
  type TypeDefinition,
  type Wildcard,
} from "../components";
import type { XsdName } from "../names";
import { Frame } from "./frame";
import type { XsdGrammar } from "./grammar";
import type { Selection } from "./selection";
import { takesAnyText } from "./values";

const NO_ATTRIBUTES: ReadonlyMap<XsdName, AttributeUse> = new Map();

/** All that is to be checked of the elements with one declaration and one type. */
export class Plan {
  readonly content: MatcherState;
  readonly text: TextRule;
  readonly whyEmpty: string | undefined;
  readonly place: Place | undefined;
  /** The type of its text. Undefined for a nil element, which has none. */
  readonly simple: SimpleType | undefined;
  readonly attributes: ReadonlyMap<XsdName, AttributeUse>;
  readonly attributeWildcard: Wildcard | undefined;
  readonly requiredCount: number;
  /** The uses that give a value when the attribute is left out. */
  readonly defaults: readonly AttributeUse[];
  readonly assertions: readonly Assertion[];
  /** In XSD 1.1 a child's ID names its parent, which may therefore have the same ID several times. */
  readonly gathersIds: boolean;
  /** Whether it may have an attribute that its descendants inherit. */
  readonly passesAttributes: boolean;
  /** Whether more than a check is due, whatever surrounds the element. */
  readonly isObserved: boolean;
  private readonly frames = new Map<Selection, Frame>();
  private lastFrame: Frame | undefined;

  constructor(
    readonly grammar: XsdGrammar,
    readonly declaration: ElementDeclaration | undefined,
    readonly type: TypeDefinition,
    readonly isNil: boolean,
    content?: MatcherState,
  ) {
    const complex = type.variety === "complex" ? type : undefined;
    const elements = elementContentOf(type);
    const isFixed = declaration?.value?.kind === "fixed";
    this.content = content ?? grammar.startOf(isNil || isFixed ? undefined : elements);
    this.simple = isNil ? undefined : simpleContentOf(type);
    this.whyEmpty = isNil ? `it has xsi:nil="true"` : isFixed && elements ? "its value is fixed" : undefined;
    this.place = (complex?.source ?? declaration?.source)?.namePlace;
    this.attributes = complex?.attributes ?? NO_ATTRIBUTES;
    this.attributeWildcard = complex?.attributeWildcard;
    this.assertions = complex?.assertions ?? [];

    const uses = [...this.attributes.values()];
    this.requiredCount = uses.filter(({ isRequired }) => isRequired).length;
    this.defaults = uses.filter(({ value, isRequired }) => value?.value && !isRequired);
    if (this.simple) this.text = takesAnyText(this.simple) && !isFixed ? TextRule.Any : TextRule.Value;
    else if (isNil || !elements) this.text = TextRule.None;
    else this.text = !elements.isMixed ? TextRule.Space : isFixed ? TextRule.Value : TextRule.Any;

    const isVersion11 = grammar.schema.version === "1.1";
    const children = isVersion11 ? [...grammar.declarationsIn(elements).values()] : [];
    this.gathersIds = children.some((child) => mayBeId(simpleContentOf(child.type)));
    const wild = isVersion11 && this.attributeWildcard ? [...grammar.schema.attributes.values()] : [];
    this.passesAttributes = [...uses, ...wild].some(({ isInheritable }) => isInheritable);
    const hasDefaultIds = this.defaults.some((use) => use.type.hasIds);
    this.isObserved = this.assertions.length > 0 || this.gathersIds || this.passesAttributes || hasDefaultIds;
  }

  /** The frame that all such elements share, where nothing about them needs to be remembered. */
  frameFor(selection: Selection): Frame {
    if (this.lastFrame?.selection === selection) return this.lastFrame;
    let frame = this.frames.get(selection);
    if (!frame) this.frames.set(selection, (frame = new Frame(this, selection)));
    return (this.lastFrame = frame);
  }
}

function mayBeId(type: SimpleType | undefined): boolean {
  if (!type?.hasIds) return false;
  if (type.variety === "atomic") return type.idKind === "ID";
  return type.variety === "list" ? mayBeId(type.itemType) : type.memberTypes.some(mayBeId);
}
