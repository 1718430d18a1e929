import type { Problem } from "../../syntax/problem";
import { EmbeddedXslt, type Pattern, PatternIndex } from "../../xslt/embedded";
import { compileRule, type Referents } from "./compile-rule";
import type { SchemaElement } from "./element";
import { Faults } from "./faults";
import { byId, type Instance, Outline, titleOf } from "./outline";
import { NO_PARAMETERS, type Parameters } from "./parameters";
import type { Program, Rule, Variable, Walk } from "./program";
import { Scope, VARIABLE_ELEMENTS, variableName } from "./scope";
import type { SchemaSource } from "./source";

export interface Compilation {
  /** With faults, it has only the patterns that are sound, or is left out. */
  readonly program: Program | undefined;
  readonly problems: readonly Problem[];
}

/** For a schema that is checked for its own sake: all patterns, which see the variables of every phase. */
export const ANY_PHASE = Symbol("any phase");

interface Global {
  readonly element: SchemaElement;
  readonly parameters: Parameters;
}

/** Reads no file, and yields often. `phase` is the id of one that exists; without it, all patterns run. */
export function* compileSchema(source: SchemaSource, phase?: string | typeof ANY_PHASE): Generator<void, Compilation> {
  const faults = new Faults();
  for (const problem of source.problems) faults.add(problem);
  // What an include that failed would have declared is not worth a fault of its own.
  const hasGaps =
    !source.isEmbedded && source.problems.some(({ incomplete, source }) => incomplete || source === "xml");
  const program = hasGaps ? undefined : yield* new Compiler(source, faults).compile(phase);
  return { program, problems: faults.list.map((problem) => ({ ...problem, ...source.inFile(problem) })) };
}

class Compiler {
  private readonly outline: Outline;
  private readonly referents: Referents;
  /** The patterns whose variables could not be declared. */
  private readonly unsound = new Set<Instance>();

  constructor(
    private readonly source: SchemaSource,
    private readonly faults: Faults,
  ) {
    const outline = (this.outline = new Outline(source, faults));
    const notes = (name: string): Map<string, SchemaElement> =>
      byId(outline.named(name).flatMap(({ children }) => children));
    this.referents = {
      namespaces: source.namespaces,
      diagnostics: notes("diagnostics"),
      properties: notes("properties"),
      abstractRules: byId(outline.named("rule").filter(({ isAbstract }) => isAbstract)),
    };
  }

  *compile(phaseId: string | typeof ANY_PHASE | undefined): Generator<void, Program | undefined> {
    const { source, outline, faults } = this;
    const { root, version, namespaces, trees } = source;
    const phase = typeof phaseId === "string" ? outline.phases.get(phaseId) : undefined;
    const patterns = outline.patternsOf(phase);
    const declared = this.declareGlobals(patterns, (each) => each === phase || phaseId === ANY_PHASE);
    const declarations = outline.named("xsl:key", "xsl:function");
    const xslt = faults.attempt(() => new EmbeddedXslt({ version, namespaces, globals: declared, declarations }));
    if (!xslt) return undefined;
    const scope = new Scope(xslt, faults);
    this.addOldKeys(xslt, scope);
    const globals = new Map<string, Variable>();
    for (const [name, { element, parameters }] of declared) {
      faults.attempt(() => globals.set(name, scope.withParameters(parameters).variable(element, name)));
      yield;
    }
    const walks: Walk[] = [{ rules: new PatternIndex() }];
    for (const pattern of patterns) yield* this.addPattern(pattern, scope.withParameters(pattern.parameters), walks);
    const [title, schemaVersion] = [titleOf(source.elements), root?.token("schemaVersion")];
    return { title, schemaVersion, phase: phase?.token("id"), namespaces, trees, globals, patterns, walks };
  }

  /** ISO/IEC 19757-3 §5.4.5: every variable outside a rule is global. That of a phase replaces any other. */
  private declareGlobals(
    patterns: readonly Instance[],
    isActive: (phase: SchemaElement) => boolean,
  ): Map<string, Global> {
    const globals = new Map<string, Global>();
    this.declare(globals, this.source.elements);
    for (const pattern of patterns) {
      const errorsBefore = this.faults.errorCount;
      this.declare(globals, pattern.children, pattern.parameters);
      if (this.faults.errorCount > errorsBefore) this.unsound.add(pattern);
    }
    for (const phase of this.outline.phases.values()) {
      const own = new Map<string, Global>();
      this.declare(own, phase.children);
      if (isActive(phase)) for (const [name, global] of own) globals.set(name, global);
    }
    return globals;
  }

  private declare(globals: Map<string, Global>, elements: readonly SchemaElement[], parameters = NO_PARAMETERS): void {
    for (const element of elements.filter(({ name }) => VARIABLE_ELEMENTS.includes(name))) {
      this.faults.attempt(() => {
        const name = variableName(element, this.source.namespaces);
        const rule = "The variables of a schema and of its patterns are all global, so each needs a name of its own.";
        if (globals.has(name)) element.fail("duplicate-variable", `There is already a $${name}. ${rule}`, "name");
        globals.set(name, { element, parameters });
      });
    }
  }

  /** The `key` of Schematron 1.5 indexes the nodes of its rule. */
  private addOldKeys(xslt: EmbeddedXslt, scope: Scope): void {
    const add = (key: SchemaElement, rule?: SchemaElement): void => {
      const match = rule && !key.token("match") ? scope.pattern(rule, "context") : scope.pattern(key, "match");
      xslt.addKey(key.token("name") ?? "", match, scope.expression(key, "path"));
    };
    for (const key of this.outline.named("key")) this.faults.attempt(() => add(key));
    for (const rule of this.outline.patternsOf(undefined).flatMap(({ children }) => children)) {
      for (const key of rule.named("key")) this.faults.attempt(() => add(key, rule));
    }
  }

  /** A pattern with a fault is left out whole: without one of its rules, the next would get the wrong nodes. */
  private *addPattern(pattern: Instance, scope: Scope, walks: Walk[]): Generator<void, void> {
    const { faults } = this;
    const errorsBefore = faults.errorCount;
    const written = pattern.children.filter(({ name }) => name === "rule");
    const own = byId(written.filter(({ isAbstract }) => isAbstract));
    const referents = { ...this.referents, abstractRules: new Map([...this.referents.abstractRules, ...own]) };
    const documents = faults.attempt(() => scope.optionalExpression(pattern.element, "documents"));
    const compiled: [Pattern, Rule][] = [];
    for (const element of written.filter(({ isAbstract }) => !isAbstract)) {
      const context = faults.attempt(() => scope.pattern(element, "context"));
      if (context) compiled.push([context, yield* compileRule(element, pattern, scope, referents)]);
    }
    if (faults.errorCount > errorsBefore || this.unsound.has(pattern)) return;
    if (documents) walks.push({ documents, rules: new PatternIndex() });
    const { rules } = documents ? walks.at(-1)! : walks[0];
    for (const [{ branches }, rule] of compiled) for (const branch of branches) rules.add(branch, rule);
  }
}
