/** The one way to run a query, for the editor, the command and the library. */
import type { Limits } from "../../syntax/limits";
import { DOCUMENT, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail, XPathError } from "../errors";
import type { Explanation } from "../explain";
import type { NameOptions } from "../grammar/token-stream";
import { compileXPath1 } from "../xpath1/xpath1";
import { documentNamespaces } from "./document-namespaces";
import type { Environment, Evaluator, Focus, Items, VariableValue } from "./evaluator";
import { ItemFactory, type QueryItem } from "./item";
import { EngineEvaluator } from "./xpath3";

export type { ItemKind, QueryItem } from "./item";

/** `xpath` is XPath 3.1. */
export type QueryLanguage = "xpath" | "xpath-1.0" | "css";

export interface QueryOptions {
  readonly language?: QueryLanguage;
  /** These win over the document's prefixes. The empty prefix names a namespace for unprefixed element names. */
  readonly namespaces?: ReadonlyMap<string, string>;
  readonly variables?: ReadonlyMap<string, VariableValue>;
  /** Turns the document's namespaces and `{uri}local` off. */
  readonly strict?: boolean;
  /** Where a relative `doc()` starts when the tree has no URI, or there is no tree. */
  readonly baseUri?: string;
  /** It will run once for each item of a result: what does not depend on the item is computed once. */
  readonly isRepeated?: boolean;
  readonly limits?: Limits;
}

export interface RunOptions extends Environment {
  /** The document node, if left out. */
  readonly context?: NodeId;
}

/** An expression, ready to run on any number of documents. Every fault in it is an {@link XPathError}. */
export class Query {
  private recent: { readonly key: string; readonly evaluator: Evaluator } | undefined;

  /** Throws for what is wrong whatever the document. An unknown prefix waits for `run`: a document may declare it. */
  constructor(
    readonly expression: string,
    readonly options: QueryOptions = {},
  ) {
    try {
      this.evaluatorFor(undefined);
    } catch (error) {
      if (options.strict || !(error instanceof XPathError && error.code === "XPST0081")) throw error;
    }
  }

  /** With no tree, there is no context item. The result is valid until the tree is edited. */
  run(tree: Tree | undefined, options: RunOptions = {}): QueryResult {
    return new QueryResult(this, tree, options, this.evaluatorFor(tree).evaluate(focusOn(tree, options), options));
  }

  /** The expression compiled for a document: what its names mean depends on what the document declares. */
  evaluatorFor(tree: Tree | undefined): Evaluator {
    const { language, variables = new Map<string, VariableValue>() } = this.options;
    const names = queryNames(tree, this.options);
    const key = JSON.stringify([[...(names.namespaces ?? [])], names.defaultNamespaces, tree?.uri]);
    if (this.recent?.key !== key) {
      const evaluator =
        language === "xpath-1.0" ? compileXPath1(this.expression, names, variables) : compileForEngine(this, tree);
      this.recent = { key, evaluator };
    }
    return this.recent.evaluator;
  }
}

export class QueryResult implements Iterable<QueryItem> {
  private readonly factory: ItemFactory;

  constructor(
    readonly query: Query,
    readonly tree: Tree | undefined,
    private readonly options: RunOptions,
    private readonly items: Items,
  ) {
    this.factory = new ItemFactory(query.options.namespaces);
  }

  get count(): number {
    return this.items.count;
  }

  item(index: number): QueryItem {
    return this.items.item(index, this.factory);
  }

  *[Symbol.iterator](): Iterator<QueryItem> {
    for (let index = 0; index < this.count; index++) yield this.item(index);
  }

  /** The matches in document order, each once, for an edit. Throws if any is not a node of the queried tree. */
  nodes(): NodeId[] {
    const nodes = new Set<NodeId>();
    for (const { kind, tree, node } of this) {
      if (node === undefined || tree !== this.tree) {
        const found = node !== undefined ? "a node of another document" : `a result of the kind "${kind}"`;
        const whole = { start: 0, end: this.query.expression.length };
        fail("XPTY0004", `The expression must select nodes of this document, but it gives ${found}.`, whole);
      }
      nodes.add(node);
    }
    return [...nodes].sort((a, b) => a - b);
  }

  /** Why nothing matched: the step that lost the last nodes, and the near miss. */
  explain(): string | undefined {
    return this.explanation()?.message;
  }

  /** The same, with the place of that step in the expression. */
  explanation(): Explanation | undefined {
    const { query, tree, options } = this;
    if (this.count > 0) return undefined;
    try {
      // The 3.1 engine explains XPath 1.0 too, as far as the two agree.
      return compileForEngine(query, tree).explain(focusOn(tree, options), options);
    } catch (error) {
      if (error instanceof XPathError) return undefined;
      throw error;
    }
  }

  /** Compiles an XPath to evaluate with each item in turn as its context, such as a table's column. */
  forEachItem(expression: string): (index: number) => QueryResult {
    const query = itemQuery(expression, this.query.options);
    const evaluator = query.evaluatorFor(this.tree);
    return (index) =>
      new QueryResult(query, this.tree, this.options, evaluator.evaluate({ of: this.items, index }, this.options));
  }
}

/** An XPath that is relative to the items of a query with these options. */
export function itemQuery(expression: string, options: QueryOptions): Query {
  const language = options.language === "css" ? "xpath" : options.language;
  return new Query(expression, { ...options, language, isRepeated: true });
}

/** What names mean in a query on this document: the user's prefixes, then the document's. */
export function queryNames(
  tree: Tree | undefined,
  { namespaces = new Map<string, string>(), strict }: QueryOptions,
): NameOptions {
  const chosenDefault = namespaces.get("");
  if (strict) return { namespaces, defaultElementNamespace: chosenDefault, strict };
  const declared = tree && documentNamespaces(tree);
  return {
    namespaces: new Map([...(declared?.prefixes ?? []), ...namespaces]),
    defaultNamespaces: [...(chosenDefault ? [chosenDefault] : []), ...(declared?.defaults ?? [])],
  };
}

function compileForEngine({ expression, options }: Query, tree: Tree | undefined): EngineEvaluator {
  const { language, variables = new Map<string, VariableValue>(), isRepeated, limits } = options;
  const statics = { ...queryNames(tree, options), baseUri: tree?.uri ?? options.baseUri, isRepeated, limits };
  return new EngineEvaluator(expression, language === "css", statics, variables);
}

function focusOn(tree: Tree | undefined, { context = DOCUMENT }: RunOptions): Focus | undefined {
  return tree && { tree, node: context };
}
