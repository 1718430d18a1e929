/** The parts of the `xpath` package that we use. It exports them, but its own types leave them out. */
import * as xpath from "xpath";
import type { ViewNode } from "./view";

export interface Value {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

export interface NumberValue extends Value {
  toString(): string;
}

export interface NodeSet extends Value {
  nodes: ViewNode[];
  size: number;
  members?: Set<ViewNode>;
  add(node: ViewNode): void;
  first(): ViewNode | null;
  toArray(): ViewNode[];
  stringForNode(node: ViewNode): string;
}

export interface Context {
  expressionContextNode?: ViewNode;
  contextNode?: ViewNode;
}

export interface Expression {
  evaluate(context: Context): Value;
}

export interface Step {
  readonly axis: number;
  nodeTest: { readonly name?: string; matches(node: ViewNode): boolean };
  readonly predicates: readonly Expression[];
}

export interface Path extends Expression {
  readonly filter?: Expression;
  readonly filterPredicates?: readonly Expression[];
  readonly locationPath?: { readonly steps: readonly Step[] };
}

export interface Call extends Expression {
  readonly functionName: string;
  readonly arguments: readonly Expression[];
}

export interface VariableReference extends Expression {
  readonly variable: string;
}

/** An operator has `rhs`, and `lhs` unless it is unary. */
export interface Operation extends Expression {
  readonly lhs?: Expression;
  readonly rhs?: Expression;
}

export interface Parser {
  tokenize(text: string): [types: readonly number[], values: readonly string[]];
  parse(text: string): Expression & { readonly expression: Expression };
}

export type Implementation = (context: Context, ...args: Expression[]) => Value;

interface Class<Instance, Parameters extends unknown[] = []> {
  new (...parameters: Parameters): Instance;
  readonly prototype: Instance;
}

interface Package {
  readonly XPathParser: Class<Parser> & Readonly<Record<string, number>>;
  readonly XPathContext: Class<Context, [variables: object, namespaces: object, functions: object]>;
  readonly FunctionResolver: Class<{ getFunction(local: string, uri: string): Implementation }>;
  readonly XNodeSet: Class<NodeSet>;
  readonly XString: Class<Value, [string]>;
  readonly XNumber: Class<NumberValue, [number]>;
  readonly XBoolean: Class<Value, [boolean]>;
  readonly FunctionCall: Class<Call>;
  readonly VariableReference: Class<VariableReference>;
  readonly BarOperation: Class<Operation>;
  readonly Step: Readonly<
    Record<"ATTRIBUTE" | "NAMESPACE" | "FOLLOWINGSIBLING" | "PRECEDINGSIBLING" | "PRECEDING", number>
  >;
  readonly NodeTest: { readonly NameTestQName: Class<Step["nodeTest"]>; readonly nodeTest: Step["nodeTest"] };
  readonly PathExpr: Class<Path> & {
    applyStep: (step: Step, context: Context, node: ViewNode) => ViewNode[];
    applySteps: (steps: readonly Step[], context: Context, nodes: ViewNode[]) => ViewNode[];
  };
}

export const library = xpath as unknown as Package;
