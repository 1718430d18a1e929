/** Applies a compiled schema to a document. One walk serves all patterns. */
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { type Loader, LoadError, type Resource } from "../../syntax/loader";
import { DOCUMENT, Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { NodeItem } from "../../xpath/model/node";
import { type Branch, Execution, type Expression, Frame, type PatternIndex, XsltError } from "../../xslt/embedded";
import { locating } from "../../xslt/errors";
import type { SchemaElement } from "./element";
import type { ActivePattern, Assertion, Message, Note, Program, Rule } from "./program";
import { LazyBinding } from "./variables";

export interface RunOptions {
  /** For `document()` and `documents`. */
  readonly loader: Loader;
  /** Called every so often, also within one expression. Whatever it throws ends the run, and comes out unchanged. */
  readonly checkpoint?: () => void;
  /** Also lists the rules that found nothing, as SVRL does. */
  readonly listsAllFirings?: boolean;
}

/** A rule that was applied to a node. */
export interface Firing {
  readonly rule: Rule;
  readonly node: NodeItem;
  readonly findings: Finding[];
}

export interface Finding {
  readonly assertion: Assertion;
  /** The context node, or what `subject` selects from it. */
  readonly node: NodeItem;
  readonly text: string;
  readonly diagnostics: readonly NoteText[];
  readonly properties: readonly NoteText[];
}

export interface NoteText {
  readonly element: SchemaElement;
  readonly text: string;
}

/** An expression that could not be evaluated. */
export interface Failure {
  readonly error: XsltError;
  readonly node: NodeItem;
  readonly part: "test" | "message" | "context" | "documents";
  readonly assertion?: Assertion;
}

export interface Outcome {
  readonly program: Program;
  /** In the order of the nodes. */
  readonly firings: readonly Firing[];
  readonly failures: readonly Failure[];
  /** Reads that the policy forbade, even those that `doc-available()` has turned into `false`. */
  readonly refusals: readonly LoadError[];
}

const NODES_PER_STEP = 1024;

/** With a checkpoint it yields after each assertion, else seldom. The tree must not change until the run has ended or is dropped. */
export function runProgram(program: Program, tree: Tree, options: RunOptions): Generator<void, Outcome> {
  return new Runner(program, tree, options).run();
}

class Runner {
  private readonly firings: Firing[] = [];
  private readonly failures = new Map<XsltError, Failure>();
  private readonly refusals = new Map<string, LoadError>();
  /** At the document node. */
  private readonly frame: Frame;
  private readonly root: NodeItem;
  private readonly isSliced: boolean;

  constructor(
    private readonly program: Program,
    tree: Tree,
    private readonly options: RunOptions,
  ) {
    const globals = new Map<string, LazyBinding>();
    const execution = new Execution({
      loader: {
        limits: options.loader.limits,
        load: (request) => this.watchingRefusals(() => options.loader.load(request)),
      },
      known: [tree, ...program.trees],
      checkpoint: options.checkpoint,
      global: (name) => globals.get(name)?.value,
      onMatchError: (error, node) => this.note({ error, node, part: "context" }),
    });
    this.isSliced = options.checkpoint !== undefined;
    this.root = new NodeItem(tree, DOCUMENT);
    this.frame = new Frame(execution, this.root);
    for (const [name, variable] of program.globals) globals.set(name, new LazyBinding(variable, this.frame, undefined));
  }

  *run(): Generator<void, Outcome> {
    const { program, firings, failures, refusals } = this;
    for (const { documents, rules } of program.walks) {
      for (const tree of documents ? this.load(documents) : [this.root.tree]) yield* this.walk(tree, rules);
    }
    return { program, firings, failures: [...failures.values()], refusals: [...refusals.values()] };
  }

  private *walk(tree: Tree, rules: PatternIndex<Rule>): Generator<void, void> {
    const names = new Set(tree.names.all.map(({ local }) => local));
    const isPresent = (name: string): boolean => names.has(name);
    for (let id = DOCUMENT; id < tree.count; id++) {
      if (id % NODES_PER_STEP === 0) yield;
      if (tree.kind(id) > Kind.Attribute) continue;
      const node = new NodeItem(tree, id);
      const candidates = rules.candidates(node);
      if (candidates.length === 0) continue;
      // In each pattern, a node gets only the first rule that it matches.
      let served: ActivePattern | undefined;
      for (const { branch, value: rule } of candidates) {
        if (rule.pattern === served || !this.matches(branch, node)) continue;
        served = rule.pattern;
        yield* this.fire(rule, node, isPresent);
      }
      if (this.isSliced) yield;
    }
  }

  private matches(branch: Branch, node: NodeItem): boolean {
    try {
      return branch.matches(node, this.frame);
    } catch (error) {
      this.note({ error: expected(error), node, part: "context" });
      return false;
    }
  }

  private *fire(rule: Rule, node: NodeItem, isPresent: (name: string) => boolean): Generator<void, void> {
    const frame = this.frame.fork(node);
    for (const variable of rule.variables) frame.locals = new LazyBinding(variable, frame, frame.locals);
    const findings: Finding[] = [];
    for (const assertion of rule.assertions) {
      if (!assertion.neededNames.every(isPresent)) continue;
      try {
        if (assertion.test.test(frame) === assertion.isReport) findings.push(this.describe(assertion, node, frame));
      } catch (error) {
        this.note({ error: expected(error), node, part: "test", assertion });
      }
      if (this.isSliced) yield;
    }
    if (findings.length > 0 || this.options.listsAllFirings) this.firings.push({ rule, node, findings });
  }

  /** A finding stands even if a part of its message cannot be computed. */
  private describe(assertion: Assertion, node: NodeItem, frame: Frame): Finding {
    const attempt = <Value>(compute: (frame: Frame) => Value): Value | undefined => {
      try {
        return compute(frame);
      } catch (error) {
        return void this.note({ error: expected(error), node, part: "message", assertion });
      }
    };
    const textOf = (message: Message): string =>
      collapseWhiteSpace(message.map((part) => (typeof part === "string" ? part : (attempt(part) ?? "?"))).join(""));
    const noteOf = ({ element, message }: Note): NoteText => ({ element, text: textOf(message) });
    const subject = attempt(() => assertion.subject?.items(frame)[0]);
    return {
      assertion,
      node: subject instanceof NodeItem && subject.tree === node.tree ? subject : node,
      text: textOf(assertion.message),
      diagnostics: assertion.diagnostics.map(noteOf),
      properties: assertion.properties.map(noteOf),
    };
  }

  /** The files that a pattern's `documents` names. Their addresses come from the document, and so are relative to it. */
  private load(documents: Expression): Set<Tree> {
    const { frame, root } = this;
    const trees = new Set<Tree>();
    const attempt = (job: () => void): void => {
      try {
        locating(documents.source.place, job);
      } catch (error) {
        const known = error instanceof LoadError ? new XsltError("FODC0002", error.message, documents.place) : error;
        this.note({ error: expected(known), node: root, part: "documents" });
      }
    };
    attempt(() => {
      for (const location of documents.map(frame, (items, run) => items.map((item) => run.text(item).trim()))) {
        attempt(() => trees.add(frame.execution.documents.load(location, root.tree.uri)));
      }
    });
    return trees;
  }

  private watchingRefusals(load: () => Resource): Resource {
    try {
      return load();
    } catch (error) {
      if (error instanceof LoadError && error.reason === "refused") this.refusals.set(error.message, error);
      throw error;
    }
  }

  private note(failure: Failure): void {
    if (!this.failures.has(failure.error)) this.failures.set(failure.error, failure);
  }
}

function expected(error: unknown): XsltError {
  if (error instanceof XsltError) return error;
  throw error;
}
