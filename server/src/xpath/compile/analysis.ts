import { type Definition, findFunction } from "../functions/registry";
import { type Expression, operandsOf, type SequenceType, type Syntax } from "../grammar/ast";
import { isNumericFamily } from "../model/atomic";
import type { StaticContext } from "../model/context";
import { familyOfType, isGeneralType } from "../model/type-names";
import { FN } from "../namespaces";
import { Uses } from "./uses";

export interface Dependencies {
  readonly uses: Uses;
  readonly variables: ReadonlySet<string>;
}

export function unparenthesized(expression: Expression): Expression {
  while (expression.kind === "sequence" && expression.items.length === 1) expression = expression.items[0];
  return expression;
}

/** What the compiler can tell of an expression without running it. */
export class Analysis {
  private readonly known = new Map<Expression, Dependencies>();

  constructor(private readonly statics: StaticContext) {}

  dependencies(expression: Expression): Dependencies {
    let found = this.known.get(expression);
    if (!found) this.known.set(expression, (found = this.gather(expression)));
    return found;
  }

  uses(expression: Expression, any: Uses): boolean {
    return (this.dependencies(expression).uses & any) !== 0;
  }

  /** Whether, as a predicate, it may select by position. */
  isPositional(predicate: Expression): boolean {
    return this.uses(predicate, Uses.Position | Uses.Size) || this.mayBeNumber(predicate);
  }

  /** The local name of the function that a call is to, if that is a built-in `fn:` function. */
  builtInCalled(expression: Expression): string | undefined {
    if (expression.kind !== "call" || expression.name.uri !== FN || expression.args.includes(undefined))
      return undefined;
    return this.definition(expression)?.isBuiltIn ? expression.name.local : undefined;
  }

  private definition(expression: Syntax<"call" | "functionReference">): Definition | undefined {
    const arity = expression.kind === "call" ? expression.args.length : expression.arity;
    return findFunction(this.statics, expression.name.uri, expression.name.local, arity);
  }

  private gather(expression: Expression): Dependencies {
    let uses = this.ownUses(expression);
    const variables = new Set(expression.kind === "variable" ? [expression.name] : []);
    operandsOf(expression).forEach((operand, index) => {
      const inner = this.dependencies(operand);
      uses |= hasOwnFocus(expression, index) ? inner.uses & Uses.Effects : inner.uses;
      for (const name of inner.variables) if (!binds(expression, index, name)) variables.add(name);
    });
    return { uses, variables };
  }

  private ownUses(expression: Expression): Uses {
    switch (expression.kind) {
      case "context":
      case "step":
      case "nth":
        return Uses.Item;
      case "root":
        return Uses.Root;
      case "dynamicCall":
        return Uses.Effects;
      case "call":
      case "functionReference":
        return this.definition(expression)?.uses ?? Uses.Nothing;
      default:
        return Uses.Nothing;
    }
  }

  private mayBeNumber(expression: Expression): boolean {
    switch (expression.kind) {
      case "string":
      case "root":
      case "step":
      case "set":
      case "generalComparison":
      case "valueComparison":
      case "nodeComparison":
      case "logical":
      case "some":
      case "every":
      case "instance":
      case "castable":
      case "nth":
        return false;
      case "sequence":
        return expression.items.some((item) => this.mayBeNumber(item));
      case "path":
      case "simpleMap":
        return this.mayBeNumber(expression.right);
      case "filter":
        return this.mayBeNumber(expression.base);
      case "let":
      case "for":
        return this.mayBeNumber(expression.body);
      case "call": {
        const definition = this.definition(expression);
        return !definition || admitsNumbers(definition.signature.result);
      }
      default:
        return true;
    }
  }
}

function admitsNumbers({ item }: SequenceType): boolean {
  if (item.kind !== "atomic") return item.kind === "item";
  return isGeneralType(item.name) || isNumericFamily(familyOfType(item.name));
}

function hasOwnFocus({ kind }: Expression, operand: number): boolean {
  if (kind === "step" || kind === "inlineFunction") return true;
  return operand === 1 && (kind === "path" || kind === "simpleMap" || kind === "filter");
}

function binds(expression: Expression, operand: number, name: string): boolean {
  if (expression.kind === "inlineFunction") return expression.names.includes(name);
  return "variable" in expression && operand === 1 && expression.variable === name;
}
