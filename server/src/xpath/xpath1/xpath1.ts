import { fail, withinLimits } from "../errors";
import type { NameOptions } from "../grammar/token-stream";
import type { Evaluator, Focus, Items, VariableValue } from "../query/evaluator";
import type { ItemFactory, QueryItem } from "../query/item";
import { Binder } from "./bind";
import { library, type Value } from "./package";
import { parseXPath1 } from "./parse";
import { repairPackage } from "./repairs";
import { NamespaceNode, View, type ViewNode } from "./view";

const { XBoolean, XNodeSet, XNumber, XPathContext, XString } = library;

/** Compiles XPath 1.0 for the `xpath` package. @throws XPathError */
export function compileXPath1(
  text: string,
  names: NameOptions,
  variables: ReadonlyMap<string, VariableValue>,
): Evaluator {
  repairPackage();
  const whole = { start: 0, end: text.length };
  const parsed = parseXPath1(text, names.strict ?? false);
  const binder = new Binder(parsed, names, new Map(Array.from(variables, ([name, value]) => [name, toValue(value)])));
  withinLimits(whole, () => binder.bind(parsed.body));

  const evaluate: Evaluator["evaluate"] = (focus, { checkpoint }) => {
    const node = contextNode(focus);
    if (node) node.view.checkpoint = checkpoint;
    else if (binder.needsContext) fail("XPDY0002", "The expression needs a context node, and there is none.", whole);
    // Names are bound already, so the package needs none of its resolvers.
    const context = new XPathContext({}, {}, {});
    context.expressionContextNode = node;
    const value = withinLimits(whole, () => parsed.top.evaluate(context));
    if (value instanceof XNodeSet) return new Nodes(value.toArray());
    const kind = value instanceof XNumber ? "number" : value instanceof XBoolean ? "boolean" : "string";
    return { count: 1, item: (_, factory) => factory.value(kind, value.stringValue()) };
  };
  return { evaluate };
}

class Nodes implements Items {
  constructor(readonly nodes: readonly ViewNode[]) {}

  get count(): number {
    return this.nodes.length;
  }

  item(index: number, factory: ItemFactory): QueryItem {
    const node = this.nodes[index];
    const { tree } = node.view;
    if (node instanceof NamespaceNode) return factory.namespace(tree, node.id, node.localName, node.value);
    return factory.node(tree, node.id);
  }
}

function contextNode(focus: Focus | undefined): ViewNode | undefined {
  if (!focus) return undefined;
  if ("tree" in focus) return new View(focus.tree).node(focus.node)!;
  return focus.of instanceof Nodes ? focus.of.nodes[focus.index] : undefined;
}

function toValue(value: VariableValue): Value {
  if (typeof value === "string") return new XString(value);
  return typeof value === "number" ? new XNumber(value) : new XBoolean(value);
}
