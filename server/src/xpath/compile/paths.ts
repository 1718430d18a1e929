import { DOCUMENT, type NodeId, NONE } from "../../syntax/tree/node";
import { fail, type Range } from "../errors";
import { type Expression, isDoubleSlash, path, step, type Syntax } from "../grammar/ast";
import type { Context } from "../model/context";
import { append, describeItem, EMPTY, type Item, type Sequence } from "../model/items";
import { inDocumentOrder, NodeItem } from "../model/node";
import { at, type Code, many, type Reader, single } from "./code";
import { isJoin } from "./join";
import { compileRoute } from "./route";
import type { Scope } from "./scope";
import { compileSoleNode, UNDECIDED } from "./sole-node";
import { Step } from "./step";

export function compileRoot(expression: Syntax<"root">): Code {
  return single(expression, (context) => {
    const { tree, id } = context.requireNode();
    if (context.run.top(tree, id) !== DOCUMENT)
      fail("XPDY0050", "The context node is not in a document, so / has no value.");
    return new NodeItem(tree, DOCUMENT);
  });
}

export function compilePath(expression: Syntax<"path" | "step">, scope: Scope): Code {
  if (expression.kind === "path" && expression.right.kind !== "step") return compileMapping(expression, scope);
  const join = asJoin(expression, scope);
  if (join) return scope.compile(join);
  const steps: Syntax<"step">[] = [];
  let origin: Expression | undefined = expression;
  while (origin?.kind === "step" || (origin?.kind === "path" && origin.right.kind === "step")) {
    if (origin !== expression && asJoin(origin, scope)) break;
    steps.push(origin.kind === "step" ? origin : (origin.right as Syntax<"step">));
    origin = origin.kind === "step" ? undefined : origin.left;
  }
  const origins = origin
    ? nodesOf(scope.compile(origin), origin)
    : (context: Context): NodeItem[] => [context.requireNode()];
  const route = fused(steps.reverse(), scope).map((each) => new Step(each, scope));
  const code = compileRoute(expression, origin ? (context) => inDocumentOrder(origins(context)) : origins, route);
  const sole = compileSoleNode(expression);
  return sole ? withSoleNode(code, sole) : code;
}

function withSoleNode(code: Code, sole: Reader<NodeId>): Code {
  const exists: Reader<boolean> = (context) => {
    const node = sole(context);
    return node === UNDECIDED ? code.exists(context) : node !== NONE;
  };
  const all: Reader<Sequence> = (context) => {
    const node = sole(context);
    if (node === UNDECIDED) return code.all(context);
    return node === NONE ? EMPTY : [new NodeItem((context.item as NodeItem).tree, node)];
  };
  return { ...code, all, exists, test: exists };
}

/** In a loop, `//a[@id = $id]` is `(//a)[@id = $id]`, whose first part can be hoisted and indexed. */
function asJoin(expression: Syntax<"path" | "step">, scope: Scope): Expression | undefined {
  const last = expression.kind === "path" ? expression.right : expression;
  if (last.kind !== "step" || last.predicates.some((each) => scope.analysis.isPositional(each))) return undefined;
  const conditions = last.predicates.flatMap((each) => {
    const isAnd = each.kind === "logical" && each.operator === "and";
    return isAnd && !each.operands.some((operand) => scope.analysis.isPositional(operand)) ? each.operands : [each];
  });
  const index = conditions.findIndex((predicate) => isJoin(predicate, scope));
  if (index < 0) return undefined;
  const bare = step(last, last.axis, last.test, conditions.slice(0, index));
  const base = expression.kind === "path" ? path(expression.left, bare) : bare;
  if (!scope.isInvariant(base)) return undefined;
  const { start, end } = expression;
  const filter = (from: Expression, predicate: Expression): Syntax<"filter"> => ({
    kind: "filter",
    base: from,
    predicate,
    start,
    end,
  });
  return conditions.slice(index + 1).reduce(filter, filter(base, conditions[index]));
}

/** `//a` is one scan of the descendants, unless a predicate counts positions among siblings. */
function fused(steps: readonly Syntax<"step">[], scope: Scope): Syntax<"step">[] {
  const result: Syntax<"step">[] = [];
  for (const each of steps) {
    const axis = each.axis === "child" ? "descendant" : each.axis === "attribute" ? "descendant-attribute" : undefined;
    const isAfterSlashes = result.length > 0 && isDoubleSlash(result[result.length - 1]);
    if (axis && isAfterSlashes && !each.predicates.some((predicate) => scope.analysis.isPositional(predicate))) {
      result[result.length - 1] = { ...each, axis };
    } else {
      result.push(each);
    }
  }
  return result;
}

function nodesOf(code: Code, range: Range): Reader<readonly NodeItem[]> {
  return (context) => {
    const items = code.all(context);
    context.run.tick(items.length);
    for (const item of items) {
      if (!(item instanceof NodeItem))
        fail("XPTY0019", `A path goes on from nodes, but this is ${describeItem(item)}.`, range);
    }
    return items as readonly NodeItem[];
  };
}

/** `a/b`, where `b` is not an axis step. */
function compileMapping(expression: Syntax<"path">, scope: Scope): Code {
  const origins = nodesOf(scope.compile(expression.left), expression.left);
  const right = scope.inFocus().compile(expression.right);
  return many(expression, (context) => {
    const items = mapEach(context, origins(context), right, Infinity);
    const nodeCount = items.reduce<number>((count, item) => count + Number(item instanceof NodeItem), 0);
    if (nodeCount === 0) return items;
    if (nodeCount < items.length)
      fail("XPTY0018", "The last step gives both nodes and other values.", expression.right);
    return inDocumentOrder(items as readonly NodeItem[]);
  });
}

export function compileSimpleMap(expression: Syntax<"simpleMap">, scope: Scope): Code {
  const left = scope.compile(expression.left);
  const right = scope.inFocus().compile(expression.right);
  const upTo = (context: Context, limit: number): Sequence => mapEach(context, left.all(context), right, limit);
  return many(expression, (context) => upTo(context, Infinity), {
    exists: at(expression, (context) => upTo(context, 1).length > 0),
    slice: (context, start, end) => upTo(context, end).slice(start, end),
  });
}

function mapEach(context: Context, items: Sequence, { one, all }: Code, limit: number): Sequence {
  const focus = context.fork(items.length);
  const results: Item[] = [];
  for (let index = 0; index < items.length && results.length < limit; index++) {
    context.run.tick();
    focus.item = items[index];
    focus.position = index + 1;
    if (one) {
      const item = one(focus);
      if (item !== undefined) results.push(item);
    } else {
      append(results, all(focus));
    }
  }
  return results;
}
