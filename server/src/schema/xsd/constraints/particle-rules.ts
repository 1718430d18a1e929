/** Particle Valid (Restriction), XSD 1.0 part 1 §3.9.6: a restriction must follow the shape of its base. */
import { type Occurs, totalRange } from "../../content/particle";
import {
  ANY_TYPE,
  type ElementDeclaration,
  type GroupParticle,
  type LeafParticle,
  membersOf,
  NO_ELEMENTS,
  type Wildcard,
  type XsdParticle,
} from "../components";
import { allowsName, isSubset, isWeaker } from "../wildcards";
import type { Mismatch } from "./mismatch";

/** Why one declaration does not restrict another of its name. */
export type ElementJudge = (own: ElementDeclaration, base: ElementDeclaration) => string | undefined;

interface Verdict extends Mismatch {
  /** The two are plainly meant to correspond, so this says more than that no counterpart was found. */
  readonly isSpecific?: boolean;
}

export function checkParticleRules(own: XsdParticle, base: XsdParticle, judge: ElementJudge): Mismatch | undefined {
  // Most restrictions keep their references as they are, and need no substitution group written out.
  const strictly: ElementJudge = (element, other) =>
    element.substitutes && element !== other ? "it has substitutes" : judge(element, other);
  return compareShapes(own, base, strictly, false) && compareShapes(own, base, judge, true);
}

function compareShapes(
  own: XsdParticle,
  base: XsdParticle,
  judge: ElementJudge,
  expands: boolean,
): Mismatch | undefined {
  const [ownShape, baseShape] = [own, base].map((particle) => simplify(particle, undefined, expands, []).at(0));
  if (!ownShape) return baseShape && !isEmptiable(baseShape) ? leftOut(baseShape) : undefined;
  if (!baseShape) return { reason: "no elements are allowed there", source: own.source };
  return compare(ownShape, baseShape, judge);
}

/** Adds the particle without the groups that make no difference. If it `expands`, substitution groups become choices. */
function simplify(
  particle: XsdParticle,
  around: GroupParticle["kind"] | undefined,
  expands: boolean,
  into: XsdParticle[],
): XsdParticle[] {
  const { kind, min, max, source } = particle;
  if (kind === "leaf") {
    if (expands && around !== "all" && particle.term.kind === "element" && particle.term.substitutes) {
      const members = membersOf(particle.term).sort((a, b) => a.name.symbol - b.name.symbol);
      const particles = members.map((term): LeafParticle => ({ kind, min: 1, max: 1, term, source }));
      return simplify({ kind: "choice", min, max, particles, source, size: 0 }, around, false, into);
    }
    into.push(particle);
    return into;
  }
  const isOnce = min === 1 && max === 1;
  const particles: XsdParticle[] = [];
  for (const each of particle.particles) simplify(each, kind, expands, particles);
  if (particles.length === 0 && (kind !== "choice" || min === 0)) return into;
  if (isOnce && kind === around) for (const each of particles) into.push(each);
  else if (isOnce && particles.length === 1) simplify(particles[0], around, false, into);
  else into.push({ kind, min, max, particles, source, size: particle.size });
  return into;
}

function compare(own: XsdParticle, base: XsdParticle, judge: ElementJudge): Verdict | undefined {
  if (base.kind === "leaf") {
    if (base.term.kind === "wildcard") return compareToWildcard(own, base, base.term);
    if (own.kind !== "leaf" || own.term.kind !== "element" || own.term.name !== base.term.name) return unmatched(own);
    const reason = judge(own.term, base.term);
    return reason ? { reason, source: own.source, base: base.source, isSpecific: true } : compareRange(own, own, base);
  }
  if (own.kind === "leaf") {
    if (own.term.kind === "wildcard") return unmatched(own);
    return compare({ ...NO_ELEMENTS, kind: base.kind, particles: [own], source: own.source }, base, judge);
  }
  if (own.kind === base.kind) return inOrder(own, base, judge) ?? compareRange(own, own, base);
  if (own.kind !== "sequence") return unmatched(own);
  if (base.kind === "all") return inAnyOrder(own, base, judge) ?? compareRange(own, own, base);
  for (const particle of own.particles) {
    const found = findCounterpart(particle, base.particles, judge);
    if (typeof found !== "number") return found;
  }
  const { length } = own.particles;
  return compareRange(own, { min: own.min * length, max: own.max * length }, base);
}

function compareToWildcard(own: XsdParticle, base: LeafParticle, wildcard: Wildcard): Verdict | undefined {
  if (own.kind !== "leaf") {
    for (const particle of own.particles) {
      const verdict = compareToWildcard(particle, { ...base, min: 0, max: Infinity }, wildcard);
      if (verdict) return verdict;
    }
    return compareRange(own, totalRange(own), base);
  }
  const { term, source } = own;
  if (term.kind === "element")
    return membersOf(term).every(({ name }) => allowsName(wildcard, name))
      ? compareRange(own, own, base)
      : unmatched(own);
  const reason = whyWildcardWidens(term, wildcard);
  return reason ? { reason, source, base: base.source, isSpecific: true } : compareRange(own, own, base);
}

export function whyWildcardWidens(own: Wildcard, base: Wildcard): string | undefined {
  if (!isSubset(own, base)) return "the wildcard allows fewer names there";
  return base !== ANY_TYPE.attributeWildcard && isWeaker(own, base)
    ? `processContents is ${base.process} there`
    : undefined;
}

/** Recurse and RecurseLax: only a choice may leave out what is required. */
function inOrder(own: GroupParticle, base: GroupParticle, judge: ElementJudge): Verdict | undefined {
  const mayBeLeftOut = (particle: XsdParticle): boolean => base.kind === "choice" || isEmptiable(particle);
  let next = 0;
  for (const particle of own.particles) {
    const found = findCounterpart(particle, base.particles, judge, next);
    if (typeof found !== "number") return found;
    const skipped = base.particles.slice(next, found).find((each) => !mayBeLeftOut(each));
    if (skipped) return leftOut(skipped);
    next = found + 1;
  }
  const skipped = base.particles.slice(next).find((each) => !mayBeLeftOut(each));
  return skipped && leftOut(skipped);
}

/** RecurseUnordered. */
function inAnyOrder(own: GroupParticle, base: GroupParticle, judge: ElementJudge): Verdict | undefined {
  const unused = [...base.particles];
  for (const particle of own.particles) {
    const found = findCounterpart(particle, unused, judge);
    if (typeof found !== "number") return found;
    unused.splice(found, 1);
  }
  const skipped = unused.find((each) => !isEmptiable(each));
  return skipped && leftOut(skipped);
}

/** The index of the first candidate that the particle restricts, or the best reason why there is none. */
function findCounterpart(
  own: XsdParticle,
  candidates: readonly XsdParticle[],
  judge: ElementJudge,
  from = 0,
): number | Verdict {
  let best: Verdict | undefined;
  for (let index = from; index < candidates.length; index++) {
    const verdict = compare(own, candidates[index], judge);
    if (!verdict) return index;
    if (verdict.isSpecific) best ??= verdict;
  }
  return best ?? unmatched(own);
}

function compareRange(own: XsdParticle, { min, max }: Occurs, base: XsdParticle): Verdict | undefined {
  if (min >= base.min && max <= base.max) return undefined;
  const bound = min < base.min ? `must occur at least ${times(base.min)}` : `may occur at most ${times(base.max)}`;
  return { reason: `${describe(own)} ${bound} there`, source: own.source, base: base.source, isSpecific: true };
}

function times(count: number): string {
  return count === 1 ? "once" : `${count} times`;
}

function isEmptiable(particle: XsdParticle): boolean {
  return totalRange(particle).min === 0;
}

function unmatched(own: XsdParticle): Verdict {
  return { reason: `${describe(own)} has no counterpart in this place there`, source: own.source };
}

function leftOut(base: XsdParticle): Verdict {
  return { reason: `${describe(base)} is required there`, base: base.source };
}

function describe(particle: XsdParticle): string {
  if (particle.kind !== "leaf") return particle.kind === "all" ? "the all group" : `the ${particle.kind}`;
  return particle.term.kind === "element" ? `<${particle.term.name.local}>` : "the wildcard";
}
