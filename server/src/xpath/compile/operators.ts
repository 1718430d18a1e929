import { Decimal } from "../../datatypes/values/decimal";
import { fail, succeeds } from "../errors";
import type { Expression, Syntax } from "../grammar/ast";
import { prefixResolver } from "../grammar/token-stream";
import { applySign, calculate } from "../model/arithmetic";
import { type Atomic, familyOf, isNumericFamily, isTextFamily } from "../model/atomic";
import { castToSimpleType } from "../model/cast";
import { describeSequence, type Sequence } from "../model/items";
import type { NodeItem } from "../model/node";
import { plainNumber } from "../model/plain-value";
import { describeType, matchesSequence } from "../model/sequence-type";
import { atomicOperand, type Code, condition, constant, many, type Reader, single } from "./code";
import type { Scope } from "./scope";
import { compileSoleNode } from "./sole-node";

export function compileNumber(expression: Syntax<"number">): Code {
  const { type, text } = expression;
  return constant(
    expression,
    type === "integer" ? BigInt(text) : type === "double" ? Number(text) : Decimal.parse(text)!,
  );
}

/** XPath 3.1 §3.5. In compatibility mode, all but dates and durations become doubles. */
function numericOperand(operand: Expression, scope: Scope): Reader<Atomic | undefined> {
  const read = withPlainNumbers(operand, atomicOperand(scope.compile(operand), operand, scope.isVersion1));
  if (!scope.isVersion1) return read;
  return (context) => {
    const value = read(context) ?? NaN;
    const family = familyOf(value);
    const isConverted = isNumericFamily(family) || isTextFamily(family) || family === "boolean";
    return isConverted ? context.run.number(value) : value;
  };
}

function withPlainNumbers(operand: Expression, read: Reader<Atomic | undefined>): Reader<Atomic | undefined> {
  const sole = compileSoleNode(operand);
  if (!sole) return read;
  return (context) => {
    const node = sole(context);
    const number = node < 0 ? NaN : plainNumber((context.item as NodeItem).tree, node);
    return Number.isNaN(number) ? read(context) : number;
  };
}

export function compileArithmetic(expression: Syntax<"arithmetic">, scope: Scope): Code {
  const left = numericOperand(expression.left, scope);
  const right = numericOperand(expression.right, scope);
  const { operator } = expression;
  return single(expression, (context) => {
    const first = left(context);
    const second = first === undefined ? undefined : right(context);
    return second === undefined ? undefined : calculate(operator, first!, second, context.run);
  });
}

export function compileUnary(expression: Syntax<"unary">, scope: Scope): Code {
  const operand = numericOperand(expression.operand, scope);
  return single(expression, (context) => {
    const value = operand(context);
    return value === undefined ? undefined : applySign(value, expression.negates);
  });
}

export function compileLogical(expression: Syntax<"logical">, scope: Scope): Code {
  const tests = expression.operands.map((operand) => scope.compile(operand).test);
  const decisive = expression.operator === "or";
  return condition(expression, (context) => {
    for (const test of tests) if (test(context) === decisive) return decisive;
    return !decisive;
  });
}

export function compileTypeTest(expression: Syntax<"instance" | "treat">, scope: Scope): Code {
  const { all } = scope.compile(expression.operand);
  const { type } = expression;
  if (expression.kind === "instance") return condition(expression, (context) => matchesSequence(all(context), type));
  return many(expression, (context) => {
    const items = all(context);
    if (matchesSequence(items, type)) return items;
    return fail("XPDY0050", `Cannot treat ${describeSequence(items)} as ${describeType(type)}.`);
  });
}

export function compileCast(expression: Syntax<"cast" | "castable">, scope: Scope): Code {
  const { all } = scope.compile(expression.operand);
  const { type, allowsEmpty } = expression;
  const resolvePrefix = prefixResolver(scope.statics);
  const convert = (atoms: readonly Atomic[]): Sequence => {
    if (atoms.length === 1) return castToSimpleType(atoms[0], type, resolvePrefix);
    if (atoms.length === 0 && allowsEmpty) return atoms;
    return fail("XPTY0004", `A cast takes one value, but found ${describeSequence(atoms)}.`);
  };
  if (expression.kind === "cast") return many(expression, (context) => convert(context.run.atomize(all(context))));
  return condition(expression, (context) => {
    const atoms = context.run.atomize(all(context));
    return succeeds(() => convert(atoms));
  });
}
