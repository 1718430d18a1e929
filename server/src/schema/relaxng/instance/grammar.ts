import type { Name } from "../../../syntax/names";
import type { ElementRule, Grammar, OpenElement } from "../../grammar";
import { anyContent, UNCHECKED } from "../../validation/anything";
import { type ExpandedName, nameKey, partsOf } from "../name-class";
import { Has, leavesOf, type NamedPattern, NOT_ALLOWED, type Pattern, type Patterns } from "../patterns";
import { Rule } from "./rule";
import { groupByName, type Matcher, State } from "./state";
import { ValueSets } from "./values";

/** For a name of which the grammar mentions not even the namespace. */
const FOREIGN = 0;

export class RelaxNgGrammar implements Grammar, Matcher {
  readonly source = "relaxng";
  readonly isContextual = true;
  readonly values: ValueSets;
  /** Checks an element by all the patterns that list its name, and looks for listed ones inside any other. */
  readonly misplaced: ElementRule = {
    open: (element, parent, context) =>
      this.ruleByName(context.tree.name(element))?.open(element, parent, context) ?? this.unknown,
    describe: ({ uri = "", local }) => this.ruleByName({ uri, local })?.describe?.({ uri, local }),
  };
  private readonly unknown = containerOf(anyContent(this.misplaced));
  private readonly document: OpenElement;
  /** The names that the grammar does not mention are alike to it, and share the symbol of their namespace. */
  private readonly namespaces = new Map<string, { symbol: number; locals: Map<string, number> }>();
  private lastSymbol = FOREIGN;
  private readonly byName: ReturnType<typeof groupByName>;
  private readonly states = new Map<Pattern, State>();
  private readonly rules = new Map<string, ElementRule>();

  constructor(
    start: Pattern,
    elements: readonly NamedPattern[],
    readonly patterns: Patterns,
  ) {
    this.values = new ValueSets(patterns);
    this.document = containerOf(this.stateOf(start));
    const attributes = leavesOf(patterns.choice(elements.map(({ content }) => content)), Has.Attribute);
    for (const named of [...elements, ...attributes]) this.addSymbols(named);
    this.byName = groupByName(elements.filter(({ content }) => content !== NOT_ALLOWED));
  }

  symbolOf({ uri, local }: Name | ExpandedName): number {
    const namespace = this.namespaces.get(uri);
    return namespace ? (namespace.locals.get(local) ?? namespace.symbol) : FOREIGN;
  }

  openDocument(): OpenElement {
    return this.document;
  }

  stateOf(pattern: Pattern): State {
    return this.states.get(pattern) ?? this.patterns.budget.keep(this.states, pattern, new State(this, pattern));
  }

  ruleFor(elements: readonly NamedPattern[]): ElementRule {
    const key = elements.map(({ id }) => id).join();
    return this.rules.get(key) ?? this.patterns.budget.keep(this.rules, key, new Rule(this, elements));
  }

  private ruleByName(name: ExpandedName): ElementRule | undefined {
    const elements = this.byName.get(nameKey(name))?.elements;
    return elements && this.ruleFor(elements);
  }

  private addSymbols({ names }: NamedPattern): void {
    for (const part of partsOf(names)) {
      if (part.kind === "anyName") continue;
      const namespace = this.namespaces.get(part.uri) ?? {
        symbol: ++this.lastSymbol,
        locals: new Map<string, number>(),
      };
      this.namespaces.set(part.uri, namespace);
      if (part.kind === "name" && !namespace.locals.has(part.local))
        namespace.locals.set(part.local, ++this.lastSymbol);
    }
  }
}

function containerOf(content: OpenElement["content"]): OpenElement {
  const open: OpenElement = { ...UNCHECKED, content, equals: (other) => other === open };
  return open;
}
