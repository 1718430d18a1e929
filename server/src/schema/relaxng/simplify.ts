/** Turns what was read into patterns: combines definitions, and follows references (§4.13 to §4.21). */
import type { Place } from "../../syntax/problem";
import type { Faults } from "./faults";
import { EMPTY, Has, type NamedPattern, NOT_ALLOWED, type Pattern, type Patterns, TEXT } from "./patterns";
import { type DefinitionNode, type NamedNode, type PatternNode, START } from "./source/nodes";

/** One grammar. */
interface Scope {
  readonly parent: Scope | undefined;
  readonly definitions: Map<string, Definition>;
}

interface Definition {
  readonly parts: DefinitionNode[];
  readonly scope: Scope;
  pattern?: Pattern;
  isBeingBuilt?: boolean;
}

export interface MissingDefinition {
  readonly name: string;
  readonly place: Place;
  /** What the grammar does define. Nothing if the reference stands where there is no grammar to look in. */
  readonly defined: ReadonlyMap<string, unknown> | undefined;
}

export interface Simplified {
  readonly start: Pattern;
  /** Every element, also those that the start does not lead to. */
  readonly elements: readonly NamedPattern[];
  /** Where each combination of patterns is first written. */
  readonly places: ReadonlyMap<Pattern, Place>;
  readonly missing: readonly MissingDefinition[];
}

export function simplify(root: PatternNode, patterns: Patterns, faults: Faults): Simplified {
  return new Simplifier(patterns, faults).run(root);
}

class Simplifier {
  private readonly elements: NamedPattern[] = [];
  private readonly places = new Map<Pattern, Place>();
  private readonly missing: MissingDefinition[] = [];
  private readonly definitions: Definition[] = [];
  private readonly unfilled: { element: NamedPattern; content: PatternNode; scope: Scope | undefined }[] = [];
  private readonly externals = new Map<PatternNode, { scope: Scope | undefined; pattern: Pattern }>();
  /** §4.19: a definition that nothing uses may refer to itself. */
  private isReachable = true;

  constructor(
    private readonly patterns: Patterns,
    private readonly faults: Faults,
  ) {}

  run(root: PatternNode): Simplified {
    const start = this.build(root, undefined);
    this.fillElements();
    this.isReachable = false;
    for (const definition of this.definitions) {
      this.define(definition, definition.parts[0].place);
      this.fillElements();
    }
    return { start, elements: this.elements, places: this.places, missing: this.missing };
  }

  private fillElements(): void {
    for (const { element, content, scope } of this.unfilled) element.content = this.build(content, scope);
    this.unfilled.length = 0;
  }

  /** An element or attribute with no `documentation` of its own takes that of what holds nothing else. */
  private build(node: PatternNode, scope: Scope | undefined, documentation?: string): Pattern {
    return this.placed(this.patternOf(node, scope, node.documentation ?? documentation), node.place);
  }

  private placed(pattern: Pattern, place: Place): Pattern {
    if (pattern.id > TEXT.id && !this.places.has(pattern)) this.places.set(pattern, place);
    return pattern;
  }

  private patternOf(node: PatternNode, scope: Scope | undefined, documentation: string | undefined): Pattern {
    const { patterns } = this;
    const { place } = node;
    const inner = (content: PatternNode): Pattern => this.build(content, scope, documentation);
    switch (node.kind) {
      case "empty":
        return EMPTY;
      case "text":
        return TEXT;
      case "notAllowed":
        return NOT_ALLOWED;
      case "element":
      case "attribute":
        return this.named(node, scope, documentation);
      case "choice":
        return patterns.choice(node.members.map((member) => this.build(member, scope)));
      case "group":
      case "interleave":
        return patterns.join(
          node.kind,
          node.members.map((member) => this.build(member, scope)),
        );
      case "optional":
        return patterns.optional(inner(node.content));
      case "oneOrMore":
        return patterns.oneOrMore(inner(node.content));
      case "zeroOrMore":
        return patterns.optional(this.placed(patterns.oneOrMore(inner(node.content)), place));
      case "mixed":
        return patterns.pair("interleave", inner(node.content), TEXT);
      case "value":
        return { ...node, ...patterns.traits(Has.Data), documentation };
      case "data": {
        const except = node.except && this.build(node.except, scope);
        const { type } = node;
        return { kind: "data", ...patterns.traits(Has.Data), type, place, ...(except !== NOT_ALLOWED && { except }) };
      }
      case "list": {
        const content = this.build(node.content, scope);
        return content === NOT_ALLOWED ? content : { kind: "list", ...patterns.traits(Has.Data), content, place };
      }
      case "ref":
        return this.refer(node.name, scope, place);
      case "parentRef":
        return this.refer(node.name, scope?.parent, place);
      case "externalRef":
        return this.external(node.content, scope);
      case "grammar":
        return this.refer(START, this.scopeOf(node.definitions, scope), place);
    }
  }

  private named(node: NamedNode, scope: Scope | undefined, documentation: string | undefined): Pattern {
    const { kind, names, place, defaultValue } = node;
    const { id, nullable, has } = this.patterns.traits(kind === "element" ? Has.Element : Has.Attribute);
    const content = kind === "element" ? NOT_ALLOWED : this.build(node.content, scope);
    const pattern: NamedPattern = { kind, id, nullable, has, names, content, place, documentation, defaultValue };
    if (kind === "attribute") return content === NOT_ALLOWED ? content : pattern;
    this.elements.push(pattern);
    this.unfilled.push({ element: pattern, content: node.content, scope });
    return pattern;
  }

  private external(root: PatternNode, scope: Scope | undefined): Pattern {
    const known = this.externals.get(root);
    if (known && known.scope === scope) return known.pattern;
    const pattern = this.build(root, scope);
    this.externals.set(root, { scope, pattern });
    return pattern;
  }

  private refer(name: string, scope: Scope | undefined, place: Place): Pattern {
    const definition = scope?.definitions.get(name);
    if (definition) return this.define(definition, place);
    this.missing.push({ name, place, defined: scope?.definitions });
    // A leaf of its own breaks no restriction, and unlike NOT_ALLOWED leaves what is around it to be checked.
    return { kind: "notAllowed", ...this.patterns.traits(Has.Nothing) };
  }

  private define(definition: Definition, reference: Place): Pattern {
    const { parts, scope, pattern, isBeingBuilt } = definition;
    if (pattern) return pattern;
    if (isBeingBuilt) {
      const message = `${parts[0].name} refers to itself, which is allowed only from inside an element.`;
      if (this.isReachable) this.faults.error(reference, "circular-definition", message);
      return NOT_ALLOWED;
    }
    definition.isBeingBuilt = true;
    const members = parts.map(({ body, documentation }) => this.build(body, scope, documentation));
    const interleaves = parts.some(({ combine }) => combine === "interleave");
    const whole = interleaves ? this.patterns.join("interleave", members) : this.patterns.choice(members);
    return (definition.pattern = this.placed(whole, parts[parts.length - 1].place));
  }

  private scopeOf(nodes: readonly DefinitionNode[], parent: Scope | undefined): Scope {
    const scope: Scope = { parent, definitions: new Map() };
    for (const node of nodes) {
      const known = scope.definitions.get(node.name);
      if (known) {
        if (this.combines(node, known.parts)) known.parts.push(node);
        continue;
      }
      const definition = { parts: [node], scope };
      scope.definitions.set(node.name, definition);
      this.definitions.push(definition);
    }
    return scope;
  }

  /** §4.17: of several definitions at most one may lack `combine`, and the others must agree. */
  private combines({ name, combine, place }: DefinitionNode, earlier: readonly DefinitionNode[]): boolean {
    const other = earlier.find((part) => (combine ? part.combine && part.combine !== combine : !part.combine));
    if (!other) return true;
    const subject = name === START ? "The start" : name;
    const message = combine
      ? `${subject} is combined both by choice and by interleave. Use one of them throughout.`
      : `${subject} is defined twice. To replace a definition, put the new one inside the include; to add to it, combine them by choice (|=) or interleave (&=).`;
    const related = [{ ...other.place, message: "The other definition is here." }];
    this.faults.error(place, "duplicate-component", message, related);
    return false;
  }
}
