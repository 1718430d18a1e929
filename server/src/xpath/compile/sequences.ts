import { fail } from "../errors";
import type { Expression, Syntax } from "../grammar/ast";
import { cast } from "../model/cast";
import { coerce, coerceAsVersion1 } from "../model/coerce";
import type { Atomic } from "../model/atomic";
import type { Context } from "../model/context";
import { checkLength, concatMap, describeItem, describeSequence, type Item, type Sequence } from "../model/items";
import { compareNodes, inDocumentOrder, NodeItem } from "../model/node";
import { HOLDS } from "../model/compare";
import { at, type Code, many, type Reader, single } from "./code";
import { compileJoin } from "./join";
import { Predicate } from "./predicate";
import type { Scope } from "./scope";

export function compileSequence(expression: Syntax<"sequence">, scope: Scope): Code {
  const parts = expression.items.map((item) => scope.compile(item));
  if (parts.length === 1) return parts[0];
  const all: Reader<Sequence> = (context) => {
    const items = concatMap(parts, (part) => part.all(context));
    context.run.tick(items.length);
    return items;
  };
  return many(expression, all, { exists: (context) => parts.some((part) => part.exists(context)) });
}

/** The first integer of a range and how many there are. */
export function compileBounds(expression: Syntax<"range">, scope: Scope): Reader<[bigint, bigint]> {
  const type = { item: { kind: "atomic", name: "integer" }, occurs: "?" } as const;
  const [from, to] = [expression.left, expression.right].map((operand) => {
    const { all } = scope.compile(operand);
    return at(operand, (context) => {
      const items = scope.isVersion1 ? coerceAsVersion1(all(context), type, context.run) : all(context);
      const [bound] = coerce(items, type, 'Each side of "to"', context.run) as Atomic[];
      return bound === undefined ? undefined : (cast(bound, "integer") as bigint);
    });
  });
  return (context) => {
    const first = from(context);
    const last = to(context);
    return first === undefined || last === undefined || last < first ? [0n, 0n] : [first, last - first + 1n];
  };
}

export function compileRange(expression: Syntax<"range">, scope: Scope): Code {
  const bounds = compileBounds(expression, scope);
  const slice: Code["slice"] = (context, start, end) => {
    const [first, size] = bounds(context);
    const length = Math.min(end, Number(size)) - start;
    if (!(length > 0)) return [];
    checkLength(length);
    const items: bigint[] = [];
    for (let next = first + BigInt(start); items.length < length; next++) {
      context.run.tick();
      items.push(next);
    }
    return items;
  };
  return many(expression, (context) => slice(context, 0, Infinity), {
    exists: (context) => bounds(context)[1] > 0n,
    count: (context) => Number(bounds(context)[1]),
    slice,
  });
}

export function compileFilter(expression: Syntax<"filter">, scope: Scope): Code {
  const base = scope.compile(expression.base);
  const predicate = new Predicate(expression.predicate, scope);
  const { reach, index = -1 } = predicate;
  if (index >= 0) return single(expression, (context) => base.slice(context, index, index + 1)[0]);
  const join = compileJoin(expression, scope);
  const upTo = (context: Context, limit: number): Sequence => {
    const items = reach === Infinity ? base.all(context) : base.slice(context, 0, reach);
    return join?.(context, items) ?? predicate.filter(context, items, (item: Item) => item, limit);
  };
  return many(expression, (context) => upTo(context, Infinity), {
    exists: (context) => upTo(context, 1).length > 0,
    slice: (context, start, end) => upTo(context, end).slice(start, end),
  });
}

function nodeOperand(operand: Expression, operator: string, scope: Scope): Reader<readonly NodeItem[]> {
  const { all } = scope.compile(operand);
  return (context) => {
    const items = all(context);
    context.run.tick(items.length);
    const other = items.find((item) => !(item instanceof NodeItem));
    if (other !== undefined) fail("XPTY0004", `${operator} needs nodes, but this is ${describeItem(other)}.`, operand);
    return items as readonly NodeItem[];
  };
}

export function compileSetOperation(expression: Syntax<"set">, scope: Scope): Code {
  const { operator } = expression;
  const left = nodeOperand(expression.left, `"${operator}"`, scope);
  const right = nodeOperand(expression.right, `"${operator}"`, scope);
  return many(expression, (context) => {
    const first = inDocumentOrder(left(context));
    const second = inDocumentOrder(right(context));
    const merged: NodeItem[] = [];
    let next = 0;
    for (const node of first) {
      for (; next < second.length && compareNodes(second[next], node) < 0; next++) {
        if (operator === "union") merged.push(second[next]);
      }
      const isShared = next < second.length && compareNodes(second[next], node) === 0;
      if (isShared) next++;
      if (operator === "union" || isShared === (operator === "intersect")) merged.push(node);
    }
    return operator === "union" ? merged.concat(second.slice(next)) : merged;
  });
}

export function compileNodeComparison(expression: Syntax<"nodeComparison">, scope: Scope): Code {
  const holds = HOLDS[expression.operator];
  const [left, right] = [expression.left, expression.right].map((operand): Reader<NodeItem | undefined> => {
    const read = nodeOperand(operand, "A comparison of nodes", scope);
    return (context) => {
      const nodes = read(context);
      return nodes.length < 2
        ? nodes[0]
        : fail("XPTY0004", `Expected one node, but found ${describeSequence(nodes)}.`, operand);
    };
  });
  return single(expression, (context) => {
    const first = left(context);
    const second = right(context);
    return first && second && holds(compareNodes(first, second));
  });
}
