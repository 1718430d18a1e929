import type { Syntax } from "../grammar/ast";
import type { Context } from "../model/context";
import { append, type Item, type Sequence } from "../model/items";
import { type Code, condition, many, type Reader } from "./code";
import type { Scope } from "./scope";

export function compileFor(expression: Syntax<"for">, scope: Scope): Code {
  const source = scope.compile(expression.source);
  const [inner, slot] = scope.inLoop().bind(expression.variable);
  const body = inner.compile(expression.body);
  const upTo = (context: Context, limit: number): Sequence => {
    const results: Item[] = [];
    for (const item of source.all(context)) {
      if (results.length >= limit) break;
      context.run.tick();
      context.slots[slot] = [item];
      append(results, body.all(context));
    }
    return results;
  };
  return many(expression, (context) => upTo(context, Infinity), {
    exists: (context) => upTo(context, 1).length > 0,
    slice: (context, start, end) => upTo(context, end).slice(start, end),
  });
}

export function compileQuantified(expression: Syntax<"some" | "every">, scope: Scope): Code {
  const source = scope.compile(expression.source);
  const [inner, slot] = scope.inLoop().bind(expression.variable);
  const { test } = inner.compile(expression.body);
  const decisive = expression.kind === "some";
  return condition(expression, (context) => {
    for (const item of source.all(context)) {
      context.run.tick();
      context.slots[slot] = [item];
      if (test(context) === decisive) return decisive;
    }
    return !decisive;
  });
}

export function compileLet(expression: Syntax<"let">, scope: Scope): Code {
  const source = scope.compile(expression.source);
  const [inner, slot] = scope.bind(expression.variable);
  const body = inner.compile(expression.body);
  return delegating((context) => {
    context.slots[slot] = source.all(context);
    return body;
  }, body.one !== undefined);
}

export function compileIf(expression: Syntax<"if">, scope: Scope): Code {
  const { test } = scope.compile(expression.condition);
  const whenTrue = scope.compile(expression.whenTrue);
  const whenFalse = scope.compile(expression.whenFalse);
  const isSingle = whenTrue.one !== undefined && whenFalse.one !== undefined;
  return delegating((context) => (test(context) ? whenTrue : whenFalse), isSingle);
}

/** Passes each question on to the code that `choose` returns. */
function delegating(choose: Reader<Code>, isSingle: boolean): Code {
  return {
    all: (context) => choose(context).all(context),
    one: isSingle ? (context) => choose(context).one!(context) : undefined,
    test: (context) => choose(context).test(context),
    exists: (context) => choose(context).exists(context),
    count: (context) => choose(context).count(context),
    slice: (context, start, end) => choose(context).slice(context, start, end),
  };
}
