import type { Expression, Syntax } from "../grammar/ast";
import type { Context } from "../model/context";
import { NodeItem } from "../model/node";
import { type Code, many, type Reader } from "./code";
import type { Scope } from "./scope";
import { Uses } from "./uses";

interface Memo<Value> {
  inputs: unknown[] | undefined;
  value: Value | undefined;
}

/**
 * An expression that does not depend on the loop around it keeps its last value for as long as what it does depend on
 * stays the same. It still runs only when first asked, so an error in a branch not taken stays unraised.
 */
export function compileHoisted(expression: Expression, scope: Scope): Code {
  const code = scope.atDepth(scope.levelOf(expression)).compile(expression);
  return rememberedCode(expression, code, inputsOf(expression, scope, [({ item }) => item]));
}

/** A path that starts with `..` has one value for all siblings. Without this, `[count(../a)]` would be quadratic. */
export function sharedBySiblings(expression: Syntax<"path">, code: Code, scope: Scope): Code {
  let first: Expression = expression;
  while (first.kind === "path") first = first.left;
  const startsAtParent = first.kind === "step" && first.axis === "parent";
  const mayBeLong =
    expression.left !== first || expression.right.kind !== "step" || expression.right.axis !== "attribute";
  if (scope.depth === 0 || !startsAtParent || !mayBeLong || scope.analysis.uses(expression, Uses.Effects)) return code;
  const parentOf: Reader<unknown> = ({ item, run }) =>
    item instanceof NodeItem && item.rank === 0 && item.id !== run.top(item.tree, item.id)
      ? item.tree.parent(item.id)
      : item;
  return rememberedCode(expression, code, inputsOf(expression, scope, [treeOf, parentOf]));
}

function treeOf({ item }: Context): unknown {
  return item instanceof NodeItem && item.tree;
}

function rememberedCode(expression: Expression, code: Code, inputs: readonly Reader<unknown>[]): Code {
  return many(expression, remembered(code.all, inputs), {
    one: code.one && remembered(code.one, inputs),
    test: remembered(code.test, inputs),
    exists: remembered(code.exists, inputs),
    count: remembered(code.count, inputs),
  });
}

function inputsOf(expression: Expression, scope: Scope, ofItem: readonly Reader<unknown>[]): Reader<unknown>[] {
  const { uses, variables } = scope.analysis.dependencies(expression);
  const inputs: Reader<unknown>[] = Array.from(variables, (name) => scope.variable(name, expression));
  if (uses & Uses.Item) inputs.push(...ofItem);
  if (uses & Uses.Position) inputs.push(({ position }) => position);
  if (uses & Uses.Size) inputs.push(({ size }) => size);
  if (uses & Uses.Root) inputs.push(treeOf);
  inputs.push(({ run }) => run.dynamics.root);
  return inputs;
}

function remembered<Value>(read: Reader<Value>, inputs: readonly Reader<unknown>[]): Reader<Value> {
  const newMemo = (): Memo<Value> => ({ inputs: undefined, value: undefined });
  return (context) => {
    const memo = context.run.session.keep(newMemo, newMemo);
    let same = 0;
    while (same < inputs.length && memo.inputs && Object.is(memo.inputs[same], inputs[same](context))) same++;
    if (same < inputs.length) {
      memo.value = read(context);
      memo.inputs = inputs.map((input) => input(context));
    }
    return memo.value as Value;
  };
}
