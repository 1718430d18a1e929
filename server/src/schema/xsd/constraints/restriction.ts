/** Derivation Valid (Restriction, Complex), XSD 1.1 part 1 §3.4.6.3, for types and for redefined groups. */
import { totalRange } from "../../content/particle";
import { buildAttributeGroup } from "../build/attributes";
import type { Builder } from "../build/builder";
import { bodyOf } from "../build/complex-types";
import { buildNamedGroup } from "../build/particles";

import {
  ANY_TYPE,
  type AttributeSet,
  type AttributeUse,
  type ComplexType,
  type Content,
  Derivation,
  type ElementContent,
  typeWords,
} from "../components";
import { isDerived } from "../derivation";
import type { SchemaNode } from "../documents/schema-node";
import type { XsdGrammar } from "../instance/grammar";
import { allowsAttribute } from "../wildcards";
import { keepsFixedValue, whyElementWidens } from "./declarations";
import type { Mismatch } from "./mismatch";
import { checkParticleRules, type ElementJudge, whyWildcardWidens } from "./particle-rules";
import { checkSubsumption } from "./subsumption";

export class RestrictionChecker {
  constructor(
    private readonly builder: Builder,
    private readonly grammar: XsdGrammar,
  ) {}

  checkType(type: ComplexType): void {
    const { base, source } = type;
    if (type.derivation !== Derivation.Restriction || base?.variety !== "complex" || base === ANY_TYPE) return;
    const mismatches = [this.compareContent(type.content, base.content), ...this.compareAttributes(type, base)];
    for (const mismatch of mismatches) report(mismatch, bodyOf(source!), typeWords(base));
  }

  checkRedefinition(node: SchemaNode, original: SchemaNode): void {
    const { builder } = this;
    const { gaps } = builder;
    let mismatches: (Mismatch | undefined)[];
    if (node.kind === "attributeGroup") {
      mismatches = this.compareAttributes(
        builder.once(node, buildAttributeGroup),
        builder.once(original, buildAttributeGroup),
      );
    } else {
      const [own, base] = [node, original].map((group): ElementContent | undefined => {
        const particle = builder.once(group, buildNamedGroup);
        return particle && { kind: "elements", isMixed: false, particle };
      });
      mismatches = own && base ? [this.compareElements(own, base)] : [];
    }
    if (builder.gaps === gaps) for (const mismatch of mismatches) report(mismatch, node, "the group that it redefines");
  }

  private compareContent(own: Content, base: Content): Mismatch | undefined {
    // Building simple content has checked it against its base.
    if (own.kind === "simple") return undefined;
    if (base.kind === "simple") return { reason: "the content is simple there" };
    if (own.kind === "empty") {
      return base.kind === "empty" || totalRange(base.particle).min === 0
        ? undefined
        : { reason: "elements are required there" };
    }
    if (own.isMixed && (base.kind === "empty" || !base.isMixed)) return { reason: "text is not allowed there" };
    if (base.kind === "elements") return this.compareElements(own, base);
    return totalRange(own.particle).max === 0 && !own.open ? undefined : { reason: "no elements are allowed there" };
  }

  private compareElements(own: ElementContent, base: ElementContent): Mismatch | undefined {
    const { incomplete, version } = this.builder;
    const judge: ElementJudge = (element, other) =>
      incomplete.has(element) || incomplete.has(other) ? undefined : whyElementWidens(element, other, version);
    return version === "1.0"
      ? checkParticleRules(own.particle, base.particle, judge)
      : checkSubsumption(own, base, this.grammar, judge);
  }

  private compareAttributes(own: AttributeSet, base: AttributeSet): Mismatch[] {
    const mismatches: Mismatch[] = [];
    for (const use of own.attributes.values()) {
      const counterpart = base.attributes.get(use.name);
      const fault = counterpart ? whyAttributeWidens(use, counterpart) : this.whyNotAllowed(use, base);
      if (fault)
        mismatches.push({
          reason: `the attribute ${use.name.local} ${fault}`,
          source: use.source,
          base: counterpart?.source,
        });
    }
    for (const { name, isRequired, source } of base.attributes.values()) {
      if (!isRequired || own.attributes.has(name)) continue;
      mismatches.push({ reason: `the attribute ${name.local} is required there`, base: source });
    }
    const [wildcard, baseWildcard] = [own.attributeWildcard, base.attributeWildcard];
    const reason =
      wildcard && (baseWildcard ? whyWildcardWidens(wildcard, baseWildcard) : "there is no attribute wildcard there");
    if (reason) mismatches.push({ reason, source: wildcard.source, base: baseWildcard?.source });
    return mismatches;
  }

  private whyNotAllowed({ name }: AttributeUse, { attributeWildcard }: AttributeSet): string | undefined {
    const isAllowed = attributeWildcard && allowsAttribute(attributeWildcard, name, this.builder.schema);
    return isAllowed ? undefined : "is not allowed there";
  }
}

function whyAttributeWidens(own: AttributeUse, base: AttributeUse): string | undefined {
  if (base.isRequired && !own.isRequired) return "is required there";
  if (!isDerived(own.type, base.type))
    return `must have a type derived from ${typeWords(base.type)}, which it has there`;
  if (own.isInheritable !== base.isInheritable) return `is ${base.isInheritable ? "" : "not "}inheritable there`;
  return keepsFixedValue(own.value, base.value) ? undefined : `is fixed to "${base.value!.text}" there`;
}

/** A part that lies elsewhere, in a group, may be right for others. Then the restriction as a whole is at fault. */
function report(mismatch: Mismatch | undefined, restriction: SchemaNode, baseWords: string): void {
  if (!mismatch) return;
  const { reason, source, base } = mismatch;
  let outer = source;
  while (outer && outer !== restriction) outer = outer.parent;
  const place = outer ? source!.namePlace : restriction.place(restriction.has("base") ? "base" : "name");
  const message = `This does not restrict ${baseWords}: ${reason}.`;
  restriction.report("invalid-restriction", message, place, base?.related("In the base"));
}
