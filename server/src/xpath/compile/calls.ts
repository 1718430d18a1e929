import { fail } from "../errors";
import { type Definition, functionItem, requireFunction } from "../functions/registry";
import { windowOf } from "../functions/sequences";
import type { Argument, Expression, Syntax } from "../grammar/ast";
import { asFunction, coerce, typedFunction } from "../model/coerce";
import { Context } from "../model/context";
import { describeSequence, FunctionItem, type Item, type Sequence, toSequence } from "../model/items";
import { allowsMany } from "../model/sequence-type";
import { at, type Code, condition, many, type Reader, single } from "./code";
import type { Scope } from "./scope";

/** The functions that need not see all of their argument. */
const SHORTCUTS = new Map<string, (call: Expression, argument: Code) => Code>([
  ["count", (call, { count }) => single(call, (context) => BigInt(count(context)))],
  ["exists", (call, { exists }) => condition(call, exists)],
  ["empty", (call, { exists }) => condition(call, (context) => !exists(context))],
  ["boolean", (call, { test }) => condition(call, test)],
  ["not", (call, { test }) => condition(call, (context) => !test(context))],
  ["head", (call, { slice }) => single(call, (context) => slice(context, 0, 1)[0])],
]);

export function compileCall(expression: Syntax<"call">, scope: Scope): Code {
  const definition = requireFunction(scope.statics, expression.name, expression.args.length, expression);
  if (expression.args.includes(undefined)) {
    return compileApplication(expression, scope, (context) => functionItem(definition, context));
  }
  const operands = expression.args as readonly Expression[];
  const codes = operands.map((operand) => scope.compile(operand));
  const builtIn = scope.analysis.builtInCalled(expression) ?? "";
  const shortcut = SHORTCUTS.get(builtIn);
  if (shortcut) return shortcut(expression, codes[0]);
  const args = codes.map((code, index) => argumentReader(definition, index, code, operands[index], scope));
  if (builtIn === "subsequence") {
    return many(expression, (context) => {
      return codes[0].slice(
        context,
        ...windowOf(args[1](context) as number, args.at(2)?.(context) as number | undefined),
      );
    });
  }
  const call: Reader<Item | Sequence | undefined> = (context) => {
    const values = new Array<unknown>(args.length);
    for (let index = 0; index < args.length; index++) values[index] = args[index](context);
    return definition.invoke(context, values);
  };
  if (allowsMany(definition.signature.result)) return many(expression, (context) => toSequence(call(context)));
  return single(expression, call as Reader<Item | undefined>);
}

function argumentReader(
  definition: Definition,
  index: number,
  code: Code,
  operand: Expression,
  scope: Scope,
): Reader<unknown> {
  const convert = definition.converter(index, scope.isVersion1);
  const takesFirst = scope.isVersion1 && !allowsMany(definition.signature.parameters[index]);
  return at(operand, (context) => convert(takesFirst ? code.slice(context, 0, 1) : code.all(context), context.run));
}

export function compileFunctionReference(expression: Syntax<"functionReference">, scope: Scope): Code {
  const definition = requireFunction(scope.statics, expression.name, expression.arity, expression);
  return single(expression, (context) => functionItem(definition, context));
}

export function compileDynamicCall(expression: Syntax<"dynamicCall">, scope: Scope): Code {
  const { all } = scope.compile(expression.callee);
  const arity = expression.args.length;
  return compileApplication(expression, scope, (context) => {
    const items = all(context);
    const callee = items.length === 1 ? asFunction(items[0], context.run) : undefined;
    if (!callee)
      fail("XPTY0004", `Only a function can be called, but this is ${describeSequence(items)}.`, expression.callee);
    if (callee.arity !== arity) fail("XPTY0004", `The call gives ${arity} arguments to a function of ${callee.arity}.`);
    return callee;
  });
}

/** XPath 3.1 §3.1.5.1: a call, or with placeholders a partial application. */
function compileApplication(
  expression: Syntax<"call" | "dynamicCall">,
  scope: Scope,
  callee: Reader<FunctionItem>,
): Code {
  const args = expression.args.map((argument: Argument) => argument && scope.compile(argument).all);
  if (!args.includes(undefined)) {
    return many(expression, (context) => callee(context).call(args.map((argument) => argument!(context))));
  }
  return single(expression, (context) => {
    const { signature, call } = callee(context);
    const fixed = args.map((argument, index) => {
      return argument && coerce(argument(context), signature.parameters[index], "The function's argument", context.run);
    });
    const parameters = signature.parameters.filter((_, index) => !fixed[index]);
    return new FunctionItem(undefined, { parameters, result: signature.result }, (given) => {
      let next = 0;
      return call(fixed.map((value) => value ?? given[next++]));
    });
  });
}

export function compileInlineFunction(expression: Syntax<"inlineFunction">, scope: Scope): Code {
  let inner = scope.inFocus();
  const slots = expression.names.map((name) => {
    const [withName, slot] = inner.bind(name);
    inner = withName;
    return slot;
  });
  const body = inner.compile(expression.body);
  return single(expression, ({ run, slots: outer }) => {
    const captured = outer.slice();
    const call: FunctionItem["call"] = (args) => {
      const frame = captured.slice();
      slots.forEach((slot, index) => (frame[slot] = args[index]));
      return body.all(new Context(run, frame, undefined, 0, 0));
    };
    return typedFunction(undefined, expression.signature, call, run);
  });
}
