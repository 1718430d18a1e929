import { brand } from "../brand";
import { Document, type DocumentOptions } from "../document";
import { alteredDefaultFilters, isTagNode } from "../filters";
import { isWithin } from "../model/cell";
import { refuse } from "../refusals";
import { isPlainObject } from "../tag";
import { TagNode } from "../tag-node";
import { getTraverser, type TraversalOrder } from "../traversal";
import { type Condition, type Test, toTest } from "./conditions";
import { AbortRule, AbortTransformation, SkipToNextNode } from "./flow";
import { type Handler, isHandler, Rule } from "./rule";

/** Values by name. Declare the ones that you use by merging into this interface, or narrow them where you read them. */
export interface Values {
  [name: string]: unknown;
}

export interface Config extends Values {
  readonly name?: string;
  /** What each run's context starts as. Arrays, plain objects, maps and sets in it are copied for each run. */
  readonly context?: Values;
  /** These must hold for every rule. */
  readonly commonRuleConditions?: Condition;
  /** False changes the input itself. */
  readonly copy?: boolean;
  /** What `run` returns, as for `Ref`. By default, the transformed document or node. */
  readonly resultObject?: string | null;
  readonly traversalOrder?: TraversalOrder;
}

/** What a handler receives: these, each value of the context, and each of the configuration. */
export interface Symbols extends Values {
  /** Nothing in a step that is not a rule. */
  readonly node: TagNode | undefined;
  readonly root: TagNode;
  readonly context: Values;
  readonly config: Config;
  readonly previousResult: unknown;
  readonly transformation: Transformation;
}

/** `copy` overrides the configuration. All other values are put in the context. */
export interface RunOptions extends Values {
  readonly copy?: boolean;
  /** By default, the document of the input. */
  readonly originDocument?: Document;
}

export type Step = Rule | Transformation | ((symbols: Symbols) => unknown);

interface Run {
  readonly tree: Document | TagNode;
  readonly options: RunOptions;
  readonly context: Values;
  node: TagNode | undefined;
  previousResult: unknown;
  pass: object;
}

/** Steps that are applied in turn to a document or a subtree. A subclass may override `transform` instead. */
export class Transformation {
  static {
    brand(this, "Transformation");
  }

  /** A subclass may have its own, for its options. */
  static configDefaults: Config = { copy: true };

  /** @internal A transformation from another copy of the package is given a document of that copy. */
  static parseDocument(content: string | Uint8Array, options: DocumentOptions): Document {
    return new Document(content, options);
  }

  readonly steps: readonly Step[];
  readonly config: Config;
  /** @internal A handler may run the transformation that it belongs to. */
  private readonly runs: Run[] = [];

  constructor(steps?: readonly Step[], config?: Config);
  constructor(config: Config);
  constructor(steps: readonly Step[] | Config = [], config: Config = {}) {
    const isConfig = isPlainObject(steps);
    this.steps = isConfig ? [] : [steps].flat(Infinity as 1);
    this.config = { ...Transformation.configDefaults, ...new.target.configDefaults, ...(isConfig ? steps : config) };
    if (!this.steps.every((step) => step instanceof Rule || isHandler(step)) || !isPlainObject(config)) {
      refuse("A transformation takes an array of rules, functions and transformations, and then its configuration.");
    }
  }

  get name(): string | undefined {
    return this.config.name;
  }

  /** This and the next two are there while it runs. */
  get root(): TagNode {
    const { tree } = this.current;
    return tree instanceof Document ? tree.root : tree;
  }

  get context(): Values {
    return this.current.context;
  }

  /** The document that the input belongs to, which is not changed if a copy is transformed. */
  get originDocument(): Document | undefined {
    return this.current.options.originDocument;
  }

  /** @internal The same object for as long as one step lasts. */
  get pass(): object {
    return this.current.pass;
  }

  /** Returns the transformed document or node, unless the configuration names another `resultObject`. */
  run<Input extends Document | TagNode, Result = Input>(input: Input, options: RunOptions = {}): Result {
    if (!(input instanceof Document || input instanceof TagNode))
      refuse("A transformation runs on a Document or a TagNode.");
    const {
      copy = this.config.copy,
      originDocument = input instanceof Document ? input : input.document,
      ...values
    } = options;
    const tree = !copy ? input : input instanceof Document ? input.clone() : input.clone({ deep: true });
    const context = { ...(copied(this.config.context ?? {}) as Values), ...values };
    this.runs.push({
      tree,
      options: { ...values, originDocument },
      context,
      node: undefined,
      previousResult: undefined,
      pass: {},
    });
    try {
      catching(AbortTransformation, () => this.transform());
      const { resultObject } = this.config;
      return (
        resultObject === undefined ? tree : resultObject === null ? undefined : this.lookUp(resultObject)
      ) as Result;
    } finally {
      this.runs.pop();
    }
  }

  /** What a handler would receive under this name now. Dots lead further in. */
  lookUp(name: string): unknown {
    const [head, ...rest] = name.split(".");
    const symbols = this.symbols();
    if (!Object.hasOwn(symbols, head)) refuse(`"${head}" is neither in the context nor in the configuration.`);
    return rest.reduce((value, key) => (value as Values | undefined)?.[key], symbols[head]);
  }

  /** Does the work, on `this.root`. */
  protected transform(): void {
    const run = this.current;
    const common = toTest(this.config.commonRuleConditions ?? []);
    for (const step of this.steps) {
      run.pass = {};
      if (step instanceof Rule) catching(AbortRule, () => this.apply(step, common));
      else this.call(step);
      run.node = undefined;
    }
  }

  /** @internal */
  private get current(): Run {
    return this.runs.at(-1) ?? refuse("The transformation is not running.");
  }

  /** @internal A rule meets the nodes that are there when it starts, as far as they still are when their turn comes. */
  private apply(rule: Rule, common: Test): void {
    const { root, current } = this;
    const traverse = getTraverser(rule.traversalOrder ?? this.config.traversalOrder);
    let handled = 0;
    for (const node of alteredDefaultFilters([], () => [...traverse(root, isTagNode)]) as TagNode[]) {
      current.node = node;
      catching(SkipToNextNode, () => {
        if (!isWithin(node.cell, root.cell) || !common(node, this) || !rule.test(node, this)) return;
        handled++;
        for (const handler of rule.handlers) this.call(handler);
      });
      if (handled >= rule.limit) return;
    }
  }

  /** @internal */
  private call(handler: Handler): void {
    const run = this.current;
    const result =
      typeof handler === "function"
        ? handler(this.symbols() as Symbols & { node: TagNode })
        : handler.run(run.node ?? run.tree, { ...run.options, copy: false });
    if (result instanceof Promise) refuse("A handler must not be async: nothing would wait for it.");
    run.previousResult = result;
  }

  /** @internal */
  private symbols(): Symbols {
    const { config, root } = this;
    const { context, node, previousResult } = this.current;
    return { ...config, ...context, config, context, node, previousResult, root, transformation: this };
  }
}

/** Transformations in a row, each given as an instance or as a class. */
export class TransformationSequence extends Transformation {
  constructor(...transformations: (Transformation | (new () => Transformation))[]) {
    super(transformations.map((each) => (typeof each === "function" ? new each() : each)));
  }
}

/** The signal may be thrown as an instance, or as the class itself. */
function catching(signal: new () => Error, job: () => void): void {
  try {
    job();
  } catch (error) {
    if (error !== signal && !(error instanceof signal)) throw error;
  }
}

function copied(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copied);
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map(Array.from(value, ([key, each]) => [key, copied(each)]));
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copied(each)]))
    : value;
}
