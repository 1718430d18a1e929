import type { Expression } from "../grammar/ast";
import type { StaticContext } from "../model/context";
import { compileFor, compileIf, compileLet, compileQuantified } from "./bindings";
import { compileCall, compileDynamicCall, compileFunctionReference, compileInlineFunction } from "./calls";
import { type Code, constant, many, single } from "./code";
import { compileGeneralComparison, compileValueComparison } from "./comparison";
import { compileArray, compileLookup, compileMap } from "./containers";
import { compileHoisted, sharedBySiblings } from "./hoist";
import { compileNth } from "./nth";
import {
  compileArithmetic,
  compileCast,
  compileLogical,
  compileNumber,
  compileTypeTest,
  compileUnary,
} from "./operators";
import { compilePath, compileRoot, compileSimpleMap } from "./paths";
import { Scope } from "./scope";
import { compileFilter, compileNodeComparison, compileRange, compileSequence, compileSetOperation } from "./sequences";

/** Turns a syntax tree into closures. Throws the static errors that the parser cannot see. */
export function compileExpression(expression: Expression, statics: StaticContext): Code {
  return Scope.outermost(statics, compile).compile(expression);
}

function compile(expression: Expression, scope: Scope): Code {
  if (scope.isWorthHoisting(expression)) return compileHoisted(expression, scope);
  switch (expression.kind) {
    case "string":
      return constant(expression, expression.value);
    case "number":
      return compileNumber(expression);
    case "variable":
      return many(expression, scope.variable(expression.name, expression));
    case "context":
      return single(expression, (context) => context.requireItem());
    case "root":
      return compileRoot(expression);
    case "sequence":
      return compileSequence(expression, scope);
    case "range":
      return compileRange(expression, scope);
    case "arithmetic":
      return compileArithmetic(expression, scope);
    case "unary":
      return compileUnary(expression, scope);
    case "generalComparison":
      return compileGeneralComparison(expression, scope);
    case "valueComparison":
      return compileValueComparison(expression, scope);
    case "nodeComparison":
      return compileNodeComparison(expression, scope);
    case "logical":
      return compileLogical(expression, scope);
    case "set":
      return compileSetOperation(expression, scope);
    case "path":
      return sharedBySiblings(expression, compilePath(expression, scope), scope);
    case "step":
      return compilePath(expression, scope);
    case "simpleMap":
      return compileSimpleMap(expression, scope);
    case "filter":
      return compileFilter(expression, scope);
    case "for":
      return compileFor(expression, scope);
    case "let":
      return compileLet(expression, scope);
    case "some":
    case "every":
      return compileQuantified(expression, scope);
    case "if":
      return compileIf(expression, scope);
    case "instance":
    case "treat":
      return compileTypeTest(expression, scope);
    case "cast":
    case "castable":
      return compileCast(expression, scope);
    case "call":
      return compileCall(expression, scope);
    case "dynamicCall":
      return compileDynamicCall(expression, scope);
    case "functionReference":
      return compileFunctionReference(expression, scope);
    case "inlineFunction":
      return compileInlineFunction(expression, scope);
    case "map":
      return compileMap(expression, scope);
    case "squareArray":
    case "curlyArray":
      return compileArray(expression, scope);
    case "lookup":
      return compileLookup(expression, scope);
    case "nth":
      return compileNth(expression);
  }
}
