/**
 * ISO Schematron, as the rest of the project sees it. docs/schematron.md says what is supported.
 *
 *     const schematron = Schematron.read(resource, loader);
 *     const { problems, faults } = atOnce(schematron.check(tree, { loader, phase }));
 *
 * The files are read at once. The queries are compiled by the first check, in steps, as the check itself runs.
 */
import type { Loader, Resource } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import { nodeAt } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { embeddedXPathProblems } from "../../xslt/embedded-xpath";
import type { EmbeddedSchematron } from "../relaxng/source/embedded";
import type { Steps } from "../steps";
import { ANY_PHASE, type Compilation, compileSchema } from "./compile";
import { ALL_PHASES, DEFAULT_PHASE } from "./outline";
import { problemsOf } from "./problems";
import { type Outcome, runProgram, type RunOptions } from "./run";
import { readEmbedded, readSchema, type SchemaSource } from "./source";

export type { Outcome, RunOptions };

export interface RulesResult {
  /** The errors of the schema itself. With any, a schema of its own does not run; a grammar's sound patterns do. */
  readonly faults: readonly Problem[];
  readonly problems: readonly Problem[];
  readonly outcome?: Outcome;
}

export class Schematron {
  /** By phase. One that a dropped check began is taken up by the next. */
  private readonly compilations = new Map<string | undefined, Steps<Compilation> | Compilation>();

  private constructor(private readonly source: SchemaSource) {}

  static read(resource: Resource, loader: Loader): Schematron {
    return new Schematron(readSchema(resource, loader));
  }

  static embedded(fragments: readonly EmbeddedSchematron[], loader: Loader): Schematron | undefined {
    const hasRules = fragments.some(({ tree, element }) => tree.name(element).local !== "ns");
    return hasRules ? new Schematron(readEmbedded(fragments, loader)) : undefined;
  }

  get phases(): string[] {
    return this.source.elements.flatMap((element) => (element.name === "phase" && element.token("id")) || []);
  }

  /** Those that its `ns` elements declare. */
  get namespaces(): string[] {
    return [...this.source.namespaces.values()];
  }

  hasPhase(phase: string): boolean {
    return phase === ALL_PHASES || phase === DEFAULT_PHASE || this.phases.includes(phase);
  }

  /** All that is wrong with the file itself. Of a part that is meant to be included, only vocabulary and syntax count. */
  *faults(): Steps<Problem[]> {
    const { problems } = yield* compileSchema(this.source, ANY_PHASE);
    const tree = this.source.root?.tree;
    if (!tree) return [...problems];
    // This also reaches what is never compiled, such as an abstract pattern with no instance.
    const syntax = embeddedXPathProblems(tree).map((problem) => ({ ...problem, file: tree }));
    const garbled = new Set(syntax.map(({ start }) => nodeAt(tree, start)));
    return [...syntax, ...problems.filter(({ file, start }) => file !== tree || !garbled.has(nodeAt(tree, start)))];
  }

  /** The errors that a check in this phase would meet. */
  *faultsIn(phase = DEFAULT_PHASE): Steps<Problem[]> {
    const { problems } = yield* this.compile(phase);
    return [...problems.filter(({ severity }) => severity === "error"), ...this.incompleteness()];
  }

  /** The tree must be well-formed, and `phase` one that the schema has. */
  *check(tree: Tree, options: RunOptions & { readonly phase?: string }): Steps<RulesResult> {
    const { source } = this;
    const faults = yield* this.faultsIn(options.phase);
    const { program } = yield* this.compile(options.phase ?? DEFAULT_PHASE);
    if (!program || (faults.length > 0 && !source.isEmbedded)) return { faults, problems: [] };
    const outcome = yield* runProgram(program, tree, options);
    return { faults, problems: problemsOf(outcome, tree, source), outcome };
  }

  /** Otherwise a part that is named in place of its schema would pass every document. */
  private incompleteness(): Problem[] {
    const { root } = this.source;
    if (!root || root.name === "schema") return [];
    const message = `Its root is ${root.tag}, so it is only a part. Name the schema that includes it.`;
    return [{ severity: "error", source: "schema", code: "not-schematron", message, ...root.place() }];
  }

  private *compile(wanted: string): Steps<Compilation> {
    const { source, compilations } = this;
    const named = wanted === DEFAULT_PHASE ? source.root?.token("defaultPhase") : wanted;
    const phase = named === ALL_PHASES ? undefined : named;
    if (!compilations.has(phase)) compilations.set(phase, compileSchema(source, phase));
    for (;;) {
      const state = compilations.get(phase)!;
      if ("problems" in state) return state;
      const step = state.next();
      if (step.done) compilations.set(phase, step.value);
      yield;
    }
  }
}
