/** What every content model must meet: XSD 1.1 part 1 §3.8.6.3 and §3.8.6.4. */
import { findAmbiguity, type Rivalry } from "../../content/determinism";
import { leavesOf } from "../../content/particle";
import type { Builder } from "../build/builder";
import {
  type ElementDeclaration,
  type LeafParticle,
  membersOf,
  type Term,
  type Wildcard,
  type XsdParticle,
} from "../components";
import type { XsdName } from "../names";
import { allowsName, overlap } from "../wildcards";
import { haveSameAlternatives } from "./declarations";

function agree(first: ElementDeclaration, second: ElementDeclaration): boolean {
  return first.type === second.type && haveSameAlternatives(first, second);
}

export class ModelChecker implements Rivalry<Term> {
  private readonly namesByElement = new Map<ElementDeclaration, XsdName[]>();

  private readonly contestedByElement = new Map<ElementDeclaration, ElementDeclaration[]>();
  /** The names whose declarations do not all agree. Only they can be at odds in a model. */
  private readonly contested = new Set<XsdName>();

  constructor(private readonly builder: Builder) {
    const byName = new Map<XsdName, ElementDeclaration>();
    for (const element of builder.elements) {
      const first = byName.get(element.name);
      if (!first) byName.set(element.name, element);
      else if (!agree(first, element)) this.contested.add(element.name);
    }
  }

  names(term: Term): readonly XsdName[] | undefined {
    if (term.kind === "wildcard") return undefined;
    let names = this.namesByElement.get(term);
    if (!names) this.namesByElement.set(term, (names = membersOf(term).map(({ name }) => name)));
    return names;
  }

  /** In XSD 1.1 an element wins over a wildcard. */
  competes(term: Term, other: Term): boolean {
    const wildcard = term as Wildcard;
    if (other.kind === "wildcard") return overlap(wildcard, other);
    return this.builder.version === "1.0" && this.names(other)!.some((name) => allowsName(wildcard, name));
  }

  /** Unique Particle Attribution. */
  checkDeterminism(particle: XsdParticle): void {
    const rivals: readonly LeafParticle[] | undefined = findAmbiguity(particle, this);
    if (!rivals) return;
    const [first, second] = rivals;
    const [firstNames, secondNames] = rivals.map(({ term }) => this.names(term));
    const name = firstNames?.find((each) => secondNames?.includes(each) ?? true) ?? secondNames?.[0];
    const message = `The content model is ambiguous: ${name ? `<${name.local}>` : "an element"} could match either this or another part of it.`;
    const at = second.source ?? first.source;
    at?.report("ambiguous-content", message, at.namePlace, first.source?.related("The other part"));
  }

  /** Element Declarations Consistent. Says whether they are. */
  checkConsistency(particle: XsdParticle, open: Wildcard | undefined): boolean {
    let isConsistent = true;
    const leaves: LeafParticle[] = leavesOf(particle);
    const wildcards = open ? [open] : [];
    const byName = new Map<XsdName, ElementDeclaration>();
    for (const { term, source } of leaves) {
      if (term.kind === "wildcard") {
        wildcards.push(term);
        continue;
      }
      for (const member of this.contestedMembers(term)) {
        const first = byName.get(member.name);
        if (!first) byName.set(member.name, member);
        else if (first !== member && !this.areConsistent(first, member)) {
          isConsistent = false;
          const message = `Every <${member.name.local}> in one content model must have the same named type.`;
          source!.report(
            "inconsistent-elements",
            message,
            source!.namePlace,
            first.source.related("Also declared here"),
          );
        }
      }
    }
    for (const wildcard of wildcards) this.checkGlobalNamesakes(wildcard, byName.values());
    return isConsistent;
  }

  private contestedMembers(head: ElementDeclaration): readonly ElementDeclaration[] {
    let members = this.contestedByElement.get(head);
    if (!members)
      this.contestedByElement.set(head, (members = membersOf(head).filter(({ name }) => this.contested.has(name))));
    return members;
  }

  private areConsistent(first: ElementDeclaration, second: ElementDeclaration): boolean {
    const { incomplete } = this.builder;
    return incomplete.has(first) || incomplete.has(second) || agree(first, second);
  }

  private checkGlobalNamesakes(wildcard: Wildcard, elements: Iterable<ElementDeclaration>): void {
    if (wildcard.process === "skip" || wildcard.notSiblings) return;
    const globals = this.builder.schema.elements;
    for (const element of elements) {
      const namesake = globals.get(element.name);
      if (!namesake || !allowsName(wildcard, element.name, globals) || haveSameAlternatives(element, namesake))
        continue;
      const message = `A wildcard here also allows the global <${element.name.local}>, so both must have the same type alternatives.`;
      element.source.report("inconsistent-elements", message, "name", namesake.source.related("Also declared here"));
    }
  }
}
