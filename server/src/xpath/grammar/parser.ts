import { DEFAULT_LIMITS, pastLimit } from "../../syntax/limits";
import { fail } from "../errors";
import { expandedName, FN } from "../namespaces";
import {
  ANY_NODE,
  ANY_SEQUENCE,
  type Argument,
  type ArithmeticOperator,
  AXES,
  type Axis,
  type Comparator,
  type Expression,
  type NodeTest,
  path,
  type SequenceType,
  step,
  type Syntax,
} from "./ast";
import { nameEnd, readBracedName } from "./lexer";
import { elementNamespaces, type NameOptions, TokenStream } from "./token-stream";
import { KIND_TESTS, parseCastTarget, parseKindTest, parseSequenceType } from "./type-parser";

/** XPath 3.1 §A.3. */
const RESERVED = ["array", "empty-sequence", "function", "if", "item", "map", "switch", "typeswitch"];

type Comparison = Syntax<"generalComparison" | "valueComparison" | "nodeComparison">["kind"];
const COMPARATORS: readonly Comparator[] = ["eq", "ne", "lt", "le", "gt", "ge"];
const COMPARISONS = new Map<string, readonly [Comparison, Comparator]>([
  ...["=", "!=", "<", "<=", ">", ">="].map((word, at) => [word, ["generalComparison", COMPARATORS[at]]] as const),
  ...COMPARATORS.map((word) => [word, ["valueComparison", word]] as const),
  ["is", ["nodeComparison", "eq"]],
  ["<<", ["nodeComparison", "lt"]],
  [">>", ["nodeComparison", "gt"]],
]);

/** Throws the first syntax error, or else the first name that cannot be resolved. */
export function parseXPath(text: string, options: NameOptions): Expression {
  const tokens = new TokenStream(text, options);
  const expression = parseTokens(tokens);
  if (tokens.staticError) throw tokens.staticError;
  return expression;
}

/** Throws syntax errors only; other faults are left in `tokens.staticError`. */
export function parseTokens(tokens: TokenStream): Expression {
  const expression = new Parser(tokens).expression();
  if (tokens.token.type !== "end") tokens.unexpected("an operator or the end of the expression");
  return expression;
}

/** Recursive descent; the numbers are those of the productions in XPath 3.1 §A.1. */
class Parser {
  private nesting = 0;

  constructor(private readonly tokens: TokenStream) {}

  /** [6] Expr */
  expression(): Expression {
    const items = [this.single()];
    while (this.tokens.accept(",")) items.push(this.single());
    return items.length === 1 ? items[0] : { kind: "sequence", items, ...this.tokens.from(items[0].start) };
  }

  /** [7] ExprSingle */
  private single(): Expression {
    const { tokens } = this;
    const { word, token } = tokens;
    const { limits = DEFAULT_LIMITS } = tokens.options;
    if (++this.nesting > limits.expressionDepth) {
      fail(
        "XPDY0130",
        pastLimit(limits, "expressionDepth", (most) => `The expression nests more than ${most} deep`),
        token,
      );
    }
    let result: Expression;
    if ((word === "for" || word === "let" || word === "some" || word === "every") && tokens.nextWord === "$") {
      result = this.binding(word, tokens.next().start);
    } else {
      result = word === "if" && tokens.nextWord === "(" ? this.conditional() : this.logical("or", this.typed());
    }
    this.nesting--;
    return result;
  }

  /** [8] ForExpr, [11] LetExpr and [14] QuantifiedExpr, nested so that each binds one variable. */
  private binding(kind: "for" | "let" | "some" | "every", start: number): Expression {
    const { tokens } = this;
    const variable = this.variableName();
    tokens.expect(kind === "let" ? ":=" : "in");
    const source = this.single();
    const hasMore = tokens.accept(",");
    if (!hasMore) tokens.expect(kind === "for" || kind === "let" ? "return" : "satisfies");
    const body = hasMore ? this.binding(kind, tokens.token.start) : this.single();
    return { kind, variable, source, body, ...tokens.from(start) };
  }

  private variableName(): string {
    this.tokens.expect("$");
    const { uri, local } = this.tokens.name("");
    return expandedName(uri, local);
  }

  /** [15] IfExpr */
  private conditional(): Expression {
    const { tokens } = this;
    const { start } = tokens.next();
    tokens.expect("(");
    const condition = this.expression();
    tokens.expect(")");
    tokens.expect("then");
    const whenTrue = this.single();
    tokens.expect("else");
    return { kind: "if", condition, whenTrue, whenFalse: this.single(), ...tokens.from(start) };
  }

  /**
   * [16] OrExpr and [17] AndExpr. From here to [24], each rule is handed its `first` operand already parsed, so that
   * a bracket in it does not stack a frame for every rule.
   */
  private logical(operator: "and" | "or", first: Expression): Expression {
    const operand = (from: Expression): Expression =>
      operator === "or" ? this.logical("and", from) : this.comparison(from);
    const operands = [operand(first)];
    while (this.tokens.accept(operator)) operands.push(operand(this.typed()));
    if (operands.length === 1) return operands[0];
    return { kind: "logical", operator, operands, ...this.tokens.from(operands[0].start) };
  }

  /** [18] ComparisonExpr. XPath 1.0 chains comparisons, and binds `<` and its kin more tightly than `=`. */
  private comparison(first: Expression, onlyOrder = false): Expression {
    const { tokens } = this;
    const chains = tokens.options.xpath1Compatibility;
    const operand = (from: Expression): Expression =>
      chains && !onlyOrder ? this.comparison(from, true) : this.concatenation(from);
    let left = operand(first);
    for (let found = COMPARISONS.get(tokens.word); found; found = COMPARISONS.get(tokens.word)) {
      if (onlyOrder && (found[1] === "eq" || found[1] === "ne")) break;
      const { start, end } = tokens.next();
      if (tokens.word === "=" && tokens.text.startsWith("==", start)) {
        fail("XPST0003", "XPath compares with a single =.", { start, end: end + 1 });
      }
      left = { kind: found[0], operator: found[1], left, right: operand(this.typed()), ...tokens.from(left.start) };
      if (!chains && COMPARISONS.has(tokens.word)) {
        fail("XPST0003", "Comparisons cannot be chained. Put one in parentheses.", tokens.token);
      }
    }
    return left;
  }

  /** [19] StringConcatExpr */
  private concatenation(first: Expression): Expression {
    const args = [this.range(first)];
    while (this.tokens.accept("||")) args.push(this.range(this.typed()));
    if (args.length === 1) return args[0];
    return { kind: "call", name: { uri: FN, prefix: "", local: "concat" }, args, ...this.tokens.from(args[0].start) };
  }

  /** [20] RangeExpr */
  private range(first: Expression): Expression {
    const left = this.arithmetic(true, first);
    if (!this.tokens.accept("to")) return left;
    return { kind: "range", left, right: this.arithmetic(true, this.typed()), ...this.tokens.from(left.start) };
  }

  /** [21] AdditiveExpr and [22] MultiplicativeExpr */
  private arithmetic(isAdditive: boolean, first: Expression): Expression {
    const operators: ArithmeticOperator[] = isAdditive ? ["+", "-"] : ["*", "div", "idiv", "mod"];
    const operand = (from: Expression): Expression =>
      isAdditive ? this.arithmetic(false, from) : this.set(true, from);
    for (let left = operand(first); ;) {
      const operator = operators.find((word) => this.tokens.accept(word));
      if (!operator) return left;
      left = { kind: "arithmetic", operator, left, right: operand(this.typed()), ...this.tokens.from(left.start) };
    }
  }

  /** [23] UnionExpr and [24] IntersectExceptExpr */
  private set(isUnion: boolean, first: Expression): Expression {
    const words = isUnion ? (["union", "|"] as const) : (["intersect", "except"] as const);
    const operand = (from: Expression): Expression => (isUnion ? this.set(false, from) : from);
    for (let left = operand(first); ;) {
      const word = words.find((each) => this.tokens.accept(each));
      if (!word) return left;
      const operator = word === "|" ? "union" : word;
      left = { kind: "set", operator, left, right: operand(this.typed()), ...this.tokens.from(left.start) };
    }
  }

  /** [25] InstanceofExpr to [28] CastExpr */
  private typed(): Expression {
    const { tokens } = this;
    let operand = this.arrow();
    const { start } = operand;
    for (const kind of ["cast", "castable", "treat", "instance"] as const) {
      if (!tokens.accept(kind)) continue;
      tokens.expect(kind === "instance" ? "of" : "as");
      operand =
        kind === "cast" || kind === "castable"
          ? { kind, operand, type: parseCastTarget(tokens), allowsEmpty: tokens.accept("?"), ...tokens.from(start) }
          : { kind, operand, type: parseSequenceType(tokens), ...tokens.from(start) };
    }
    return operand;
  }

  /** [29] ArrowExpr */
  private arrow(): Expression {
    const { tokens } = this;
    let left = this.unary();
    const { start } = left;
    while (tokens.accept("=>")) {
      left =
        tokens.word === "$" || tokens.word === "("
          ? { kind: "dynamicCall", callee: this.primary()!, args: [left, ...this.arguments()], ...tokens.from(start) }
          : { kind: "call", name: tokens.name(FN), args: [left, ...this.arguments()], ...tokens.from(start) };
    }
    return left;
  }

  /** [30] UnaryExpr and [35] SimpleMapExpr */
  private unary(): Expression {
    const { tokens } = this;
    const { start } = tokens.token;
    let signs = "";
    while (tokens.word === "-" || tokens.word === "+") signs += tokens.next().value;
    let left = this.path();
    while (tokens.accept("!")) left = { kind: "simpleMap", left, right: this.path(), ...tokens.from(left.start) };
    if (signs === "") return left;
    return { kind: "unary", negates: signs.replaceAll("+", "").length % 2 === 1, operand: left, ...tokens.from(start) };
  }

  /** [36] PathExpr */
  private path(): Expression {
    const { tokens } = this;
    const { start } = tokens.token;
    const isAbsolute = tokens.word === "/" || tokens.word === "//";
    let left: Expression = isAbsolute ? { kind: "root", start, end: start + 1 } : this.step();
    while (tokens.word === "/" || tokens.word === "//") {
      const slash = tokens.next();
      if (slash.value === "//") left = path(left, step(slash, "descendant-or-self", ANY_NODE));
      else if (slash.start === start && !this.startsStep()) return left;
      left = path(left, this.step());
    }
    return left;
  }

  /** §A.2.1.2, leading-lone-slash. */
  private startsStep(): boolean {
    const { type, value } = this.tokens.token;
    if (type !== "symbol") return type !== "end";
    return ["*", "@", ".", "..", "(", "$", "[", "?"].includes(value) || (value === "{" && !this.tokens.options.strict);
  }

  /** [38] StepExpr */
  private step(): Expression {
    const { tokens } = this;
    const { start } = tokens.token;
    if (tokens.isCutShort) return { kind: "sequence", items: [], start, end: start };
    if (tokens.word === "{" && !tokens.options.strict) tokens.token = readBracedName(tokens.text, start, start);
    const primary = this.primary();
    if (primary) return this.postfix(primary);
    const [axis, test] = this.axisAndTest();
    const predicates: Expression[] = [];
    while (tokens.word === "[") predicates.push(this.predicate());
    return step(tokens.from(start), axis, test, predicates);
  }

  private axisAndTest(): [Axis, NodeTest] {
    const { tokens } = this;
    const { token, word } = tokens;
    if (tokens.accept("..")) return ["parent", ANY_NODE];
    if (tokens.accept("@")) return ["attribute", this.nodeTest("attribute")];
    if (token.type === "name" && tokens.nextWord === "::") {
      const axis = AXES.find((known) => known === word) ?? tokens.unexpected("the name of an axis");
      tokens.next();
      tokens.next();
      return [axis, this.nodeTest(axis)];
    }
    if (token.type !== "name" && word !== "*") tokens.unexpected("a step or a value");
    const test = this.nodeTest("child");
    return [test.nodeKind === "attribute" || test.nodeKind === "namespace" ? test.nodeKind : "child", test];
  }

  /** [46] NodeTest */
  private nodeTest(axis: Axis): NodeTest {
    const { tokens } = this;
    const { word } = tokens;
    if (KIND_TESTS.has(word) && tokens.nextWord === "(") return parseKindTest(tokens);
    const nodeKind = axis === "attribute" || axis === "namespace" ? axis : "element";
    if (tokens.accept("*")) return { kind: "node", nodeKind };
    if (word === "{" && !tokens.options.strict) {
      tokens.token = readBracedName(tokens.text, tokens.token.start, tokens.token.start);
    }
    if (tokens.token.type !== "name") tokens.unexpected("a name or a node test");
    const name = tokens.next();
    const local = name.value === "*" ? undefined : name.value;
    if (name.prefix === "*") return { kind: "node", nodeKind, local };
    const uri = tokens.namespaceOf(name);
    const uris = uri === undefined && nodeKind === "element" ? elementNamespaces(tokens.options) : [uri ?? ""];
    return { kind: "node", nodeKind, local, uris };
  }

  private predicate(): Expression {
    this.tokens.next();
    const predicate = this.expression();
    this.tokens.expect("]");
    return predicate;
  }

  /** [49] PostfixExpr */
  private postfix(primary: Expression): Expression {
    const { tokens } = this;
    const { start } = primary;
    for (let base = primary; ;) {
      const { word } = tokens;
      if (word === "[") base = { kind: "filter", base, predicate: this.predicate(), ...tokens.from(start) };
      else if (word === "(")
        base = { kind: "dynamicCall", callee: base, args: this.arguments(), ...tokens.from(start) };
      else if (word === "?") base = this.lookup(base);
      else return base;
    }
  }

  /** [50] ArgumentList */
  private arguments(): Argument[] {
    const { tokens } = this;
    tokens.expect("(");
    return tokens.list(")", () => {
      if (tokens.word !== "?" || (tokens.nextWord !== "," && tokens.nextWord !== ")")) return this.single();
      tokens.next();
      return undefined;
    });
  }

  /** [53] Lookup */
  private lookup(base: Expression): Expression {
    const { tokens } = this;
    tokens.next();
    const { type, start, prefix } = tokens.token;
    let key: Expression | undefined;
    if (type === "integer" || tokens.word === "(") {
      key = this.primary();
    } else if (type === "name" || tokens.word === "*") {
      // A key has no prefix, so in `map { $m?a:b }` the colon belongs to the map.
      const end = Math.max(start + 1, nameEnd(tokens.text, start));
      if (prefix !== undefined) tokens.token = { type, value: prefix, start, end };
      const value = tokens.word || tokens.unexpected("a key");
      tokens.next();
      if (value !== "*") key = { kind: "string", value, start, end };
    } else {
      tokens.unexpected("a key");
    }
    return { kind: "lookup", base, key, ...tokens.from(base.start) };
  }

  /** [56] PrimaryExpr, if one starts here. */
  private primary(): Expression | undefined {
    const { tokens } = this;
    const { type, value, start, end } = tokens.token;
    if (type === "name") return this.named();
    if (type === "string" || type === "integer" || type === "decimal" || type === "double") {
      tokens.next();
      return type === "string" ? { kind: type, value, start, end } : { kind: "number", type, text: value, start, end };
    }
    if (tokens.word === "$") return { kind: "variable", name: this.variableName(), ...tokens.from(start) };
    if (tokens.word === "?") return this.lookup({ kind: "context", start, end });
    if (tokens.accept(".")) return { kind: "context", start, end };
    if (tokens.accept("[")) {
      return { kind: "squareArray", items: tokens.list("]", () => this.single()), ...tokens.from(start) };
    }
    if (tokens.word !== "(") return undefined;
    // The parentheses stay in the tree, as `(a)[1]` is not `a[1]`.
    const inner = this.enclosed("(", ")");
    const isEmpty = inner.kind === "sequence" && inner.items.length === 0;
    return { kind: "sequence", items: isEmpty ? [] : [inner], ...tokens.from(start) };
  }

  private enclosed(open: string, close: string): Expression {
    const { tokens } = this;
    const { start, end } = tokens.token;
    tokens.expect(open);
    const inner: Expression = tokens.word === close ? { kind: "sequence", items: [], start, end } : this.expression();
    tokens.expect(close);
    return inner;
  }

  /** The primary expressions that start with a name. */
  private named(): Expression | undefined {
    const { tokens } = this;
    const { word, nextWord, token } = tokens;
    const { start } = token;
    if (nextWord === "{" && tokens.accept("array")) {
      return { kind: "curlyArray", operand: this.enclosed("{", "}"), ...tokens.from(start) };
    }
    if (nextWord === "{" && tokens.accept("map")) {
      tokens.next();
      return { kind: "map", entries: tokens.list("}", () => this.mapEntry()), ...tokens.from(start) };
    }
    if (nextWord !== "(" && nextWord !== "#") return undefined;
    if (nextWord === "(" && KIND_TESTS.has(word)) return undefined;
    if (nextWord === "(" && word === "function") return this.inlineFunction();
    if (RESERVED.includes(word) || KIND_TESTS.has(word)) fail("XPST0003", `"${word}" cannot name a function.`, token);
    const name = tokens.name(FN);
    if (!tokens.accept("#")) return { kind: "call", name, args: this.arguments(), ...tokens.from(start) };
    if (tokens.token.type !== "integer") tokens.unexpected("the number of arguments");
    return { kind: "functionReference", name, arity: Number(tokens.next().value), ...tokens.from(start) };
  }

  private mapEntry(): [Expression, Expression] {
    const key = this.single();
    this.tokens.expect(":");
    return [key, this.single()];
  }

  /** [68] InlineFunctionExpr */
  private inlineFunction(): Expression {
    const { tokens } = this;
    const { start } = tokens.next();
    const declaredType = (): SequenceType => (tokens.accept("as") ? parseSequenceType(tokens) : ANY_SEQUENCE);
    const names: string[] = [];
    tokens.next();
    const parameters = tokens.list(")", () => {
      const from = tokens.token.start;
      const name = this.variableName();
      if (names.includes(name)) tokens.report("XQST0039", `Two parameters are named $${name}.`, tokens.from(from));
      names.push(name);
      return declaredType();
    });
    const signature = { parameters, result: declaredType() };
    return { kind: "inlineFunction", names, signature, body: this.enclosed("{", "}"), ...tokens.from(start) };
  }
}
