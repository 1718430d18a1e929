import { nearMiss } from "../../datatypes/nearest";
import { fail } from "../errors";
import type { Token } from "../grammar/lexer";
import { lookUpPrefix, type NameOptions, unknownPrefix } from "../grammar/token-stream";
import { expandedName } from "../namespaces";
import { CORE_FUNCTIONS } from "./functions";
import { type Call, type Expression, library, type Operation, type Path, type Step, type Value } from "./package";
import type { Parsed } from "./parse";
import { NAMESPACE_NODE, NodeType } from "./view";

const { BarOperation, FunctionCall, NodeTest, PathExpr, Step: Axes, VariableReference } = library;

/**
 * Resolves the names in a parsed expression and checks its types, all of which XPath 1.0 knows before it runs.
 * The package would find such faults late or never, and could not say where they are.
 */
export class Binder {
  needsContext = false;

  /** `variables` gives the current value of each variable, by its expanded name. */
  constructor(
    private readonly parsed: Parsed,
    private readonly names: NameOptions,
    private readonly variables: ReadonlyMap<string, Value>,
  ) {}

  /** Returns whether the expression gives a node-set. */
  bind(expression: Expression): boolean {
    if (expression instanceof PathExpr) return this.bindPath(expression);
    if (expression instanceof FunctionCall) return this.bindCall(expression);
    if (expression instanceof VariableReference) {
      const token = this.token(expression.variable);
      const name = expandedName(this.namespaceOf(token) ?? "", token.value);
      if (!this.variables.has(name)) fail("XPST0008", `The variable $${token.value} has no value.`, token);
      expression.evaluate = () => this.variables.get(name)!;
      return false;
    }
    const { lhs, rhs }: Operation = expression;
    const giveNodes = [lhs, rhs].map((operand) => operand !== undefined && this.bind(operand));
    if (!(expression instanceof BarOperation)) return false;
    if (giveNodes.includes(false)) fail("XPTY0004", "Both sides of | must be nodes.");
    return true;
  }

  private bindPath({ filter, filterPredicates = [], locationPath }: Path): boolean {
    if (!filter) this.needsContext = true;
    const givesNodes = !filter || this.bind(filter);
    if (!givesNodes && locationPath) fail("XPTY0019", "What stands before / must be nodes.");
    if (!givesNodes && filterPredicates.length > 0) fail("XPTY0004", "In XPath 1.0, only nodes can take a predicate.");
    for (const predicate of filterPredicates) this.bind(predicate);
    for (const step of locationPath?.steps ?? []) {
      if (step.nodeTest === NodeTest.nodeTest) step.nodeTest = { matches: () => true };
      else if (step.nodeTest instanceof NodeTest.NameTestQName) step.nodeTest = this.nameTest(step);
      for (const predicate of step.predicates) this.bind(predicate);
    }
    return givesNodes;
  }

  private bindCall(call: Call): boolean {
    const token = this.token(call.functionName);
    const name = token.value;
    const core = this.namespaceOf(token) ? undefined : CORE_FUNCTIONS.get(name);
    if (!core) {
      const near = nearMiss(name, CORE_FUNCTIONS.keys());
      const written = token.prefix ? `${token.prefix}:${name}` : name;
      fail("XPST0017", `XPath 1.0 has no function ${written}().${near ? ` Did you mean ${near}()?` : ""}`, token);
    }
    const { fewest, most, implementation } = core;
    const args = call.arguments;
    if (args.length < fewest || args.length > most) {
      const wanted = fewest === most ? fewest : most === Infinity ? `at least ${fewest}` : `${fewest} or ${most}`;
      fail("XPST0017", `${name}() takes ${wanted} argument${most === 1 ? "" : "s"}, not ${args.length}.`, token);
    }
    for (const argument of args) {
      if (!this.bind(argument) && core.takesNodes) fail("XPTY0004", `The argument of ${name}() must be nodes.`, token);
    }
    this.needsContext ||= core.needsContext(args.length);
    call.evaluate = (context) => implementation(context, ...args);
    return name === "id";
  }

  /** XPath 1.0 §2.3: a name matches only the axis's principal kind of node, which the package overlooks. */
  private nameTest({ axis, nodeTest }: Step): Step["nodeTest"] {
    const token = this.token(nodeTest.name!);
    const type =
      axis === Axes.ATTRIBUTE ? NodeType.Attribute : axis === Axes.NAMESPACE ? NAMESPACE_NODE : NodeType.Element;
    const local = token.value === "*" ? undefined : token.value;
    const uri = this.namespaceOf(token);
    const { defaultElementNamespace = "", defaultNamespaces = [] } = this.names;
    const unprefixed = type === NodeType.Element ? [defaultElementNamespace, ...defaultNamespaces] : [""];
    const uris = uri !== undefined ? new Set([uri]) : local !== undefined ? new Set(unprefixed) : undefined;
    return {
      matches: (node) =>
        node.nodeType === type &&
        (local === undefined || node.localName === local) &&
        (uris?.has(node.namespaceURI) ?? true),
    };
  }

  private namespaceOf({ prefix, uri, start }: Token): string | undefined {
    if (prefix === undefined) return uri;
    const bound = lookUpPrefix(this.names, prefix);
    if (!bound) throw unknownPrefix(this.names, prefix, { start, end: start + prefix.length });
    return bound;
  }

  private token(index: string): Token {
    return this.parsed.tokens[Number(index)];
  }
}
