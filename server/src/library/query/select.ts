import type { Loader } from "../../syntax/loader";
import { DOCUMENT, Kind } from "../../syntax/tree/node";
import { compileSelector, compileXPath, type ExternalFunction, NodeItem, XPathError } from "../../xpath/engine";
import type { Sequence } from "../../xpath/engine";
import { XPathEvaluationError, XPathParsingError } from "../errors";
import type { Cell } from "../model/cell";
import { QueryResults } from "../query-results";
import { type QueryOptions, registeredFunctions, type XPathFunction } from "../query-options";
import type { FlatView } from "../model/flat-view";
import { namesAt, type QueryNames } from "./names";
import { type Outcome, Plan, type Surroundings } from "./plan";
import { toItems, toValue } from "./values";

export interface Request extends QueryOptions {
  readonly language: "xpath" | "css";
  /** Starts at the document node above the cell. */
  readonly fromTop?: boolean;
}

/** For `doc()` and its like, by the document's cell. */
export const documentLoaders = new WeakMap<Cell, Loader>();

const KEPT_PLANS = 500;
const plans = new Map<string, Plan>();

/** The evaluation that is under way. Plans outlive it, so their functions look it up when they are called. */
let running: { view?: FlatView; readonly functions: ReadonlyMap<string, XPathFunction> } | undefined;

export function select<Item>(cell: Cell, expression: string, request: Request): QueryResults<Item> {
  const outer = running;
  const own = request.functions && Object.entries(request.functions);
  const current: typeof running = { functions: own ? new Map([...registeredFunctions, ...own]) : registeredFunctions };
  const variables = new Map<string, Sequence>();
  for (const [name, value] of Object.entries(request.variables ?? {})) variables.set(name, toItems(value, `$${name}`));
  const { top } = cell;
  const loader = documentLoaders.get(top);
  const surroundings: Surroundings = (view) => {
    current.view = view;
    return { variables, loader };
  };
  return reportingFaults(expression, () => {
    const plan = planFor(top, expression, request, namesAt(cell, request.namespaces), current.functions);
    running = current;
    try {
      return resultsOf(
        request.fromTop ? plan.runOnWhole(top, undefined, surroundings) : plan.run(cell, surroundings),
        top,
      );
    } finally {
      running = outer;
    }
  });
}

export function reportingFaults<Result>(expression: string, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    const type = /^X[PQ]ST/.test(error.code) ? XPathParsingError : XPathEvaluationError;
    const position = Math.max(error.start, 0);
    const message = `${error.message} (${error.code}, at character ${position + 1} of ${expression})`;
    throw new type(message, error.code, expression, position);
  }
}

function resultsOf<Item>({ view, items }: Outcome, top: Cell): QueryResults<Item> {
  const isLent = (item: unknown): boolean =>
    item instanceof NodeItem && item.tree === view.tree && item.id === DOCUMENT;
  const shown = top.kind === Kind.Document ? items : items.filter((item) => !isLent(item));
  return new QueryResults<Item>(shown.length, (index) => toValue(shown[index], view) as Item);
}

function planFor(
  top: Cell,
  expression: string,
  { language, variables = {} }: Request,
  names: QueryNames,
  functions: ReadonlyMap<string, XPathFunction>,
): Plan {
  const { uri } = top.source.tree;
  const variableNames = Object.keys(variables);
  const functionNames = [...functions.keys()];
  const limits = documentLoaders.get(top)?.limits;
  const key = [language, uri, names.key, variableNames, functionNames, limits?.expressionDepth, expression].join("\n");
  let plan = plans.get(key);
  if (plan) return plan;
  const externals = functionNames.map((name) => external(name, names));
  const statics = { ...names, baseUri: uri, variables: variableNames, functions: externals, limits };
  plan = new Plan((language === "css" ? compileSelector : compileXPath)(expression, statics));
  if (plans.size >= KEPT_PLANS) plans.clear();
  plans.set(key, plan);
  return plan;
}

function external(key: string, names: QueryNames): ExternalFunction {
  const [, namespace, name] = /^(?:\{(.*)\})?(.*)$/s.exec(key)!;
  const namespaces = Object.fromEntries(names.namespaces);
  return {
    namespace,
    name,
    arity: [0, Infinity],
    usesPosition: true,
    call(args, { item, position, size }) {
      const { view, functions } = running!;
      const node = item === undefined ? undefined : toValue(item, view!);
      const implementation = functions.get(key) as (...values: unknown[]) => unknown;
      const values = args.map((argument) => toArgument(argument, view!));
      return toItems(implementation({ node, position, size, namespaces }, ...values), `The result of ${name}()`);
    },
  };
}

/** Most functions want text: an attribute or a text node gives its value, and a missing one the empty string. */
function toArgument(items: Sequence, view: FlatView): unknown {
  const values = items.map((item) =>
    item instanceof NodeItem && (item.kind === "attribute" || item.kind === "text") ? item.value : toValue(item, view),
  );
  return values.length > 1 ? values : (values[0] ?? "");
}
