/** Content Type Restricts, XSD 1.1 part 1 §3.4.6.4: whatever the restriction allows, its base allows too. */
import type { ContentState } from "../../content/matcher";
import { leavesOf, totalRange } from "../../content/particle";
import { type ElementContent, type LeafParticle, memberNamed, membersOf, type Term } from "../components";
import type { XsdGrammar } from "../instance/grammar";
import type { XsdName } from "../names";
import { allowsName, isWeaker } from "../wildcards";
import type { Mismatch } from "./mismatch";
import { checkParticleRules, type ElementJudge } from "./particle-rules";

/** Past this many steps with no counter-example, a restriction is taken to be valid. */
const EXPLORED_STEPS = 100_000;

type Pair = readonly [own: ContentState<Term>, base: ContentState<Term>];

/** Runs both models side by side, over every name that either can tell from the others. */
export function checkSubsumption(
  own: ElementContent,
  base: ElementContent,
  grammar: XsdGrammar,
  judge: ElementJudge,
): Mismatch | undefined {
  const terms = [own, base].flatMap(termsOf);
  const hasWildcards = terms.some(({ kind }) => kind === "wildcard");
  // Following the base's shape is enough, and quick to see.
  if (!own.open && hasPlainWildcards(base) && !checkParticleRules(own.particle, base.particle, judge)) return undefined;

  const alphabet = alphabetOf(hasWildcards ? terms : termsOf(own), grammar);
  const pairs = new Map<string, Pair>([["", [grammar.startOf(own), grammar.startOf(base)]]]);
  let steps = 0;
  for (const [ownState, baseState] of pairs.values()) {
    if (ownState.canEnd && !baseState.canEnd) return { reason: `${expectation(baseState)} is required there` };
    for (const name of alphabet) {
      const ownStep = ownState.child(name.symbol);
      if (!ownStep) continue;
      const baseStep = baseState.child(name.symbol);
      const reason = baseStep ? whyTermWidens(ownStep.term, baseStep.term, name, judge) : notAllowed(name);
      if (reason) return { reason, source: sourceOf(ownStep.term, own), base: baseStep?.term.source };
      pairs.set(`${ownStep.next.key}|${baseStep!.next.key}`, [ownStep.next, baseStep!.next]);
    }
    if ((steps += alphabet.length) > EXPLORED_STEPS) return compareTotals(own, base);
  }
  return undefined;
}

/** Whether its wildcards mean what they would in XSD 1.0: none yields to an element, or depends on declarations. */
function hasPlainWildcards(content: ElementContent): boolean {
  const terms = termsOf(content);
  const wildcards = terms.filter((term) => term.kind === "wildcard");
  if (wildcards.some(({ notDefined, notSiblings }) => notDefined || notSiblings)) return false;
  return wildcards.every((wildcard) =>
    terms.every((term) => term.kind === "wildcard" || membersOf(term).every(({ name }) => !allowsName(wildcard, name))),
  );
}

function termsOf({ particle, open }: ElementContent): Term[] {
  return [...leavesOf(particle).map(({ term }) => term), ...(open ? [open.term] : [])];
}

function sourceOf(term: Term, { particle }: ElementContent): Mismatch["source"] {
  const leaves: LeafParticle[] = leavesOf(particle).filter((leaf) => leaf.term === term);
  return leaves.length === 1 ? leaves[0].source : undefined;
}

function alphabetOf(terms: readonly Term[], { schema }: XsdGrammar): XsdName[] {
  const names = new Set<XsdName>();
  for (const term of terms) {
    if (term.kind === "element") for (const member of membersOf(term)) names.add(member.name);
    else {
      for (const uri of term.namespaces) names.add(schema.names.find(uri, ""));
      for (const name of [schema.names.foreign, ...term.notNames]) names.add(name);
      if (term.notDefined) for (const name of schema.elements.keys()) names.add(name);
    }
  }
  return [...names];
}

function whyTermWidens(own: Term, base: Term, name: XsdName, judge: ElementJudge): string | undefined {
  if (base.kind === "wildcard") {
    return own.kind === "wildcard" && isWeaker(own, base) ? `processContents is ${base.process} there` : undefined;
  }
  if (own.kind === "wildcard") return `<${name.local}> has a declaration there, but only a wildcard here`;
  return judge(memberNamed(own, name)!, memberNamed(base, name)!);
}

function notAllowed({ local }: XsdName): string {
  return `${local === "" ? "what the wildcard matches" : `<${local}>`} is not allowed in this place, or this often, there`;
}

function expectation(state: ContentState<Term>): string {
  const required = state.expected().find(({ next }) => next.canEnd) ?? state.expected().at(-1);
  return required?.name ? `<${required.name.local}>` : "more content";
}

function compareTotals(own: ElementContent, base: ElementContent): Mismatch | undefined {
  const [ownRange, baseRange] = [totalRange(own.particle), totalRange(base.particle)];
  if (ownRange.min < baseRange.min) return { reason: `at least ${baseRange.min} elements are required there` };
  return ownRange.max > baseRange.max && !base.open
    ? { reason: `at most ${baseRange.max} elements are allowed there` }
    : undefined;
}
