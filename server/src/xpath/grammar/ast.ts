import type { Range } from "../errors";

export const AXES = [
  "child",
  "descendant",
  "attribute",
  "self",
  "descendant-or-self",
  "following-sibling",
  "following",
  "namespace",
  "parent",
  "ancestor",
  "preceding-sibling",
  "preceding",
  "ancestor-or-self",
] as const;

/** `descendant-attribute` cannot be written: it is what the compiler makes of `//@`. */
export type Axis = (typeof AXES)[number] | "descendant-attribute";

export function isReverseAxis(axis: Axis): boolean {
  return axis === "parent" || axis.startsWith("ancestor") || axis.startsWith("preceding");
}

export type NodeKind =
  "document" | "element" | "text" | "comment" | "processing-instruction" | "attribute" | "namespace";

export interface ResolvedName {
  readonly uri: string;
  readonly prefix: string;
  readonly local: string;
}

/** A name test or a kind test. What is left out matches anything. */
export interface NodeTest {
  readonly kind: "node";
  readonly nodeKind?: NodeKind;
  readonly local?: string;
  readonly uris?: readonly string[];
  /** The local name of the built-in type in `element(a, type)`. */
  readonly annotation?: string;
  /** The test inside `document-node(…)`. */
  readonly rootElement?: NodeTest;
}

export interface Signature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

export type ItemType =
  | NodeTest
  | { readonly kind: "item" }
  /** `name` is the local name of a built-in type. */
  | { readonly kind: "atomic"; readonly name: string }
  | { readonly kind: "function"; readonly signature?: Signature }
  | { readonly kind: "map"; readonly key: string; readonly value: SequenceType }
  | { readonly kind: "array"; readonly member: SequenceType };

export interface SequenceType {
  readonly item: ItemType;
  /** `0` stands for `empty-sequence()`. */
  readonly occurs: "1" | "?" | "*" | "+" | "0";
}

export const ANY_SEQUENCE: SequenceType = { item: { kind: "item" }, occurs: "*" };

export type ArithmeticOperator = "+" | "-" | "*" | "div" | "idiv" | "mod";
export type Comparator = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

interface Pair {
  readonly left: Expression;
  readonly right: Expression;
}

interface Binding {
  /** An expanded name. */
  readonly variable: string;
  readonly source: Expression;
  readonly body: Expression;
}

/** `undefined` is the placeholder `?`. */
export type Argument = Expression | undefined;

interface Shapes {
  string: { readonly value: string };
  number: { readonly type: "integer" | "decimal" | "double"; readonly text: string };
  variable: { readonly name: string };
  context: object;
  root: object;
  sequence: { readonly items: readonly Expression[] };
  range: Pair;
  arithmetic: Pair & { readonly operator: ArithmeticOperator };
  unary: { readonly negates: boolean; readonly operand: Expression };
  generalComparison: Pair & { readonly operator: Comparator };
  valueComparison: Pair & { readonly operator: Comparator };
  nodeComparison: Pair & { readonly operator: Comparator };
  logical: { readonly operator: "and" | "or"; readonly operands: readonly Expression[] };
  set: Pair & { readonly operator: "union" | "intersect" | "except" };
  path: Pair;
  simpleMap: Pair;
  step: { readonly axis: Axis; readonly test: NodeTest; readonly predicates: readonly Expression[] };
  filter: { readonly base: Expression; readonly predicate: Expression };
  for: Binding;
  let: Binding;
  some: Binding;
  every: Binding;
  if: { readonly condition: Expression; readonly whenTrue: Expression; readonly whenFalse: Expression };
  instance: { readonly operand: Expression; readonly type: SequenceType };
  treat: { readonly operand: Expression; readonly type: SequenceType };
  cast: { readonly operand: Expression; readonly type: string; readonly allowsEmpty: boolean };
  castable: Shapes["cast"];
  call: { readonly name: ResolvedName; readonly args: readonly Argument[] };
  dynamicCall: { readonly callee: Expression; readonly args: readonly Argument[] };
  functionReference: { readonly name: ResolvedName; readonly arity: number };
  inlineFunction: { readonly names: readonly string[]; readonly signature: Signature; readonly body: Expression };
  map: { readonly entries: readonly (readonly [Expression, Expression])[] };
  squareArray: { readonly items: readonly Expression[] };
  curlyArray: { readonly operand: Expression };
  /** With no key, `?*`. */
  lookup: { readonly base: Expression; readonly key: Expression | undefined };
  /** CSS's `:nth-…(an+b)`: whether the context element has such a place among its sibling elements. */
  nth: { readonly period: number; readonly offset: number; readonly fromEnd: boolean; readonly ofType: boolean };
}

export type Syntax<Kind extends keyof Shapes> = {
  [Each in Kind]: Range & { readonly kind: Each } & Shapes[Each];
}[Kind];

export type Expression = Syntax<keyof Shapes>;

export function step(range: Range, axis: Axis, test: NodeTest, predicates: readonly Expression[] = []): Syntax<"step"> {
  return { kind: "step", start: range.start, end: range.end, axis, test, predicates };
}

export function path(left: Expression, right: Expression): Syntax<"path"> {
  return { kind: "path", start: left.start, end: right.end, left, right };
}

export const ANY_NODE: NodeTest = { kind: "node" };

/** Whether this is the step that `//` stands for. */
export function isDoubleSlash(expression: Expression): boolean {
  if (expression.kind !== "step" || expression.axis !== "descendant-or-self") return false;
  return expression.test.nodeKind === undefined && expression.predicates.length === 0;
}

/** The direct subexpressions, in the order in which they are written. */
export function operandsOf(expression: Expression): readonly Expression[] {
  if ("left" in expression) return [expression.left, expression.right];
  if ("source" in expression) return [expression.source, expression.body];
  if ("operand" in expression) return [expression.operand];
  if ("items" in expression) return expression.items;
  switch (expression.kind) {
    case "logical":
      return expression.operands;
    case "step":
      return expression.predicates;
    case "filter":
      return [expression.base, expression.predicate];
    case "if":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "call":
      return expression.args.filter((argument) => argument !== undefined);
    case "dynamicCall":
      return [expression.callee, ...expression.args.filter((argument) => argument !== undefined)];
    case "inlineFunction":
      return [expression.body];
    case "map":
      return expression.entries.flat();
    case "lookup":
      return expression.key ? [expression.base, expression.key] : [expression.base];
    default:
      return [];
  }
}
