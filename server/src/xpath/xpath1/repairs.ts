/** Changes to the `xpath` package itself, where it is wrong or quadratic. Its version is pinned for their sake. */
import { isChildKind, NONE } from "../../syntax/tree/node";
import { type Context, library, type NodeSet, type NumberValue, type Step } from "./package";
import { NodeType, type ViewNode } from "./view";

const { PathExpr, Step: Axes, XNodeSet, XNumber } = library;
const { applyStep, applySteps } = PathExpr;

export function repairPackage(): void {
  Object.assign(XNodeSet.prototype, { add, first, toArray, stringForNode });
  XNumber.prototype.toString = numberToString;
  PathExpr.applyStep = applyOneStep;
  PathExpr.applySteps = applyStepsWithoutRepeats;
}

/** The original searches its whole array for each node. */
function add(this: NodeSet, node: ViewNode): void {
  const last = this.nodes.at(-1);
  // While nodes come in document order none can be a repeat, and most sets never need the index.
  if (this.members || (last && last.order >= node.order)) {
    if ((this.members ??= new Set(this.nodes)).has(node)) return;
    this.members.add(node);
  }
  this.size = this.nodes.push(node);
}

/** Document order is a comparison of numbers here, so the package's balanced tree is not needed. */
function toArray(this: NodeSet): ViewNode[] {
  return this.members ? this.nodes.toSorted((a, b) => a.order - b.order) : this.nodes.slice();
}

function first(this: NodeSet): ViewNode | null {
  return (this.members ? this.toArray() : this.nodes)[0] ?? null;
}

/** The original recurses over the depth of the document. */
function stringForNode(node: ViewNode): string {
  return node.value;
}

/** XPath 1.0 §4.2: never an exponent. The original misplaces the sign and the digits of negative numbers. */
function numberToString(this: NumberValue): string {
  const text = String(this.numberValue());
  const parts = /^(-?)(\d)\.?(\d*)e([-+]\d+)$/.exec(text);
  if (!parts) return text;
  const [, sign, lead, rest] = parts;
  const exponent = Number(parts[4]);
  return sign + (exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${lead}${rest}` : lead + rest.padEnd(exponent, "0"));
}

/** The original carries repeats from step to step, so that `//a/../b/..` multiplies them. */
function applyStepsWithoutRepeats(steps: readonly Step[], context: Context, start: ViewNode[]): ViewNode[] {
  let nodes = start;
  for (const step of steps) {
    const found = new XNodeSet();
    for (const node of nodes) for (const reached of applySteps([step], context, [node])) found.add(reached);
    nodes = found.nodes;
  }
  return nodes;
}

function applyOneStep(step: Step, context: Context, node: ViewNode): ViewNode[] {
  if (step.axis === Axes.FOLLOWINGSIBLING) return walk(step, node, (from) => from.nextSibling);
  if (step.axis === Axes.PRECEDINGSIBLING) return walk(step, node, (from) => from.previousSibling);
  if (step.axis === Axes.PRECEDING) return walk(step, node, (from) => precedingNode(from, node));
  if (step.axis !== Axes.NAMESPACE) return applyStep(step, context, node);
  // The original looks for `xmlns` attributes, which the view hides.
  if (node.nodeType !== NodeType.Element) return [];
  return node.view.namespaceNodes(node.id).filter((namespace) => step.nodeTest.matches(namespace));
}

/** Stops at the node that a leading `[1]` asks for, where the original gathers the whole axis for each node. */
function walk(step: Step, start: ViewNode, next: (from: ViewNode) => ViewNode | null): ViewNode[] {
  const [predicate] = step.predicates;
  const position: unknown = predicate instanceof PathExpr && !predicate.locationPath && predicate.filter;
  const wanted = position instanceof XNumber ? position.numberValue() : Infinity;
  const found: ViewNode[] = [];
  for (let node = next(start); node && found.length < wanted; node = next(node)) {
    if (step.nodeTest.matches(node)) found.push(node);
  }
  return found;
}

/** The nearest node before `from` that ends before `origin` starts. */
function precedingNode({ view, id }: ViewNode, origin: ViewNode): ViewNode | null {
  let node = id - 1;
  while (node > NONE && !(isChildKind(view.tree.kind(node)) && view.tree.after(node) <= origin.id)) node--;
  return view.node(node);
}
