/**
 * Match patterns, in XPath 1.0 mode and in 3.1 mode alike.
 *
 *     const index = new PatternIndex<Rule>();
 *     for (const branch of new Pattern(sourceTextOf(tree, attribute), scope).branches) index.add(branch, rule);
 *     for (const { branch, value } of index.candidates(node)) if (branch.matches(node, frame)) …
 */
import { DOCUMENT, isChildKind, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { Analysis, unparenthesized } from "../xpath/compile/analysis";
import {
  ANY_NODE,
  type Expression as Syntax,
  isDoubleSlash,
  type NodeTest,
  path,
  step,
  type Syntax as SyntaxOf,
} from "../xpath/grammar/ast";
import type { Sequence } from "../xpath/model/items";
import { NodeItem } from "../xpath/model/node";
import { matchesNode } from "../xpath/model/sequence-type";
import { locating, XsltError } from "./errors";
import { Expression, type ExpressionScope, parseExpression } from "./expression";
import type { Frame } from "./frame";
import { checkPattern } from "./pattern-syntax";
import type { SourceText } from "./source-text";

type Test = (node: NodeItem, frame: Frame) => boolean;

/** One alternative of a pattern. */
export interface Branch {
  /** Every node that matches passes this. */
  readonly test: NodeTest;
  /** XSLT's default priority. */
  readonly priority: number;
  /** The frame supplies the variables; `current()` is the node. */
  readonly matches: Test;
}

export class Pattern {
  readonly branches: readonly Branch[];
  /** Whether a node matches depends on no local variable. */
  readonly isStable: boolean;

  constructor(source: SourceText, scope: ExpressionScope) {
    const compiler = new PatternCompiler(source, scope);
    this.branches = locating(source.place, () => {
      const syntax = parseExpression(source.text, scope.statics);
      checkPattern(syntax);
      return alternativesOf(syntax).map((each) => compiler.branch(each));
    });
    this.isStable = compiler.isStable;
  }

  matches(node: NodeItem, frame: Frame): boolean {
    for (const branch of this.branches) if (branch.matches(node, frame)) return true;
    return false;
  }
}

function alternativesOf(pattern: Syntax): Syntax[] {
  const found: Syntax[] = [];
  for (const pending = [pattern]; pending.length > 0;) {
    const syntax = unparenthesized(pending.pop()!);
    if (syntax.kind === "set" && syntax.operator === "union") pending.push(syntax.right, syntax.left);
    else found.push(syntax);
  }
  return found;
}

/** Builds tests that go from the node up, so that a match costs the pattern's length and not the document's. */
class PatternCompiler {
  isStable = true;
  private hasExpressions = false;
  private readonly analysis: Analysis;

  constructor(
    private readonly source: SourceText,
    private readonly scope: ExpressionScope,
  ) {
    this.analysis = new Analysis(scope.statics);
  }

  branch(syntax: Syntax): Branch {
    const isVersion1 = Boolean(this.scope.statics.xpath1Compatibility);
    this.hasExpressions = false;
    const test = this.test(syntax, undefined);
    const atNode: Test = (node, frame) => test(node, frame.fork(node));
    const matches = !this.hasExpressions ? test : isVersion1 ? atNode : forgiving(atNode);
    return { test: lastTest(syntax), priority: defaultPriority(syntax, isVersion1), matches };
  }

  /** Whether `syntax` selects the node from some origin that passes `origin`. */
  private test(written: Syntax, origin: Test | undefined): Test {
    const syntax = unparenthesized(written);
    if (syntax.kind === "root") return (node) => node.id === DOCUMENT;
    if (syntax.kind === "context") return origin ?? (() => true);
    if (syntax.kind === "step") return this.step(syntax, origin);
    if (syntax.kind === "path") {
      const { left, right } = syntax;
      const isAnywhere = left.kind === "root" && isDoubleSlash(right);
      return isAnywhere ? () => true : this.test(right, this.test(left, origin));
    }
    if (syntax.kind === "set" && syntax.operator === "union") {
      const tests = alternativesOf(syntax).map((each) => this.test(each, origin));
      return (node, frame) => tests.some((test) => test(node, frame));
    }
    if (syntax.kind === "filter" && !this.analysis.isPositional(syntax.predicate)) {
      const [base, predicate] = [this.test(syntax.base, origin), this.expression(syntax.predicate)];
      return (node, frame) => base(node, frame) && predicate.test(frame, node);
    }
    return origin ? fromAncestors(this.selects(syntax), origin, true) : this.fromRoot(syntax);
  }

  private step(syntax: SyntaxOf<"step">, origin: Test | undefined): Test {
    const { axis, test, predicates } = syntax;
    const passes = nodeTest(syntax);
    const isNear = axis === "child" || axis === "attribute" || axis === "namespace";
    if (predicates.some((predicate) => this.analysis.isPositional(predicate)) || (!isNear && predicates.length > 0)) {
      const selects = this.selects(syntax);
      if (!isNear) return fromAncestors(selects, origin ?? (() => true), true);
      return (node, frame) =>
        passes(node) && (!origin || origin(parentOf(node), frame)) && selects(parentOf(node), node, frame);
    }
    if (axis === "self") return (node, frame) => matchesNode(node, test) && (!origin || origin(node, frame));
    if (!isNear) {
      const isBelow = fromAncestors(() => true, origin ?? (() => true), axis === "descendant-or-self");
      return (node, frame) => passes(node) && isBelow(node, frame);
    }
    const conditions = predicates.map((predicate) => this.expression(predicate));
    if (!origin && conditions.length === 0) return passes;
    return (node, frame) =>
      passes(node) && (!origin || origin(parentOf(node), frame)) && conditions.every((each) => each.test(frame, node));
  }

  /** `key(…)`, `id(…)`, `$variable` and what cannot be tested from below are evaluated, once for each document. */
  private fromRoot(syntax: Syntax): Test {
    let base = syntax;
    while (base.kind === "filter") base = base.base;
    const isRooted = base.kind === "call" || base.kind === "variable";
    const selects = this.selects(isRooted ? syntax : path(step(syntax, "descendant-or-self", ANY_NODE), syntax));
    return (node, frame) => selects(new NodeItem(node.tree, DOCUMENT), node, frame);
  }

  /** What an origin selects is kept, or `item[last()]` would be quadratic. */
  private selects(syntax: Syntax): Selects {
    const expression = this.expression(syntax);
    const newCache = (): WeakMap<Tree, Map<NodeId, Set<number>>> => new WeakMap();
    return (origin, node, frame) => {
      if (!expression.isStable) return idsIn(expression.items(frame, origin), node.tree).has(node.id);
      const cache = frame.session.keep(newCache, newCache);
      let byOrigin = cache.get(origin.tree);
      if (!byOrigin) cache.set(origin.tree, (byOrigin = new Map<NodeId, Set<number>>()));
      let ids = byOrigin.get(origin.id);
      if (!ids) byOrigin.set(origin.id, (ids = idsIn(expression.items(frame, origin), node.tree)));
      return ids.has(node.id);
    };
  }

  private expression(syntax: Syntax): Expression {
    const expression = new Expression(this.source, this.scope, syntax);
    this.hasExpressions = true;
    this.isStable &&= expression.isStable;
    return expression;
  }
}

type Selects = (origin: NodeItem, node: NodeItem, frame: Frame) => boolean;

function fromAncestors(selects: Selects, origin: Test, includesSelf: boolean): Test {
  return (node, frame) => {
    if (includesSelf && origin(node, frame) && selects(node, node, frame)) return true;
    for (let above = node; above.id !== DOCUMENT;) {
      frame.execution.tick();
      above = parentOf(above);
      if (origin(above, frame) && selects(above, node, frame)) return true;
    }
    return false;
  };
}

function parentOf({ tree, id, rank }: NodeItem): NodeItem {
  return new NodeItem(tree, rank === 0 ? tree.parent(id) : id);
}

function idsIn(items: Sequence, tree: Tree): Set<NodeId> {
  return new Set(items.flatMap((item) => (item instanceof NodeItem && item.tree === tree ? item.id : [])));
}

/** Whether the step's axis can lead to the node, and its test passes. */
function nodeTest({ axis, test }: SyntaxOf<"step">): (node: NodeItem) => boolean {
  const passes = (node: NodeItem): boolean => matchesNode(node, test);
  if (test.nodeKind === "document" || axis === "self") return passes;
  if (axis === "namespace") return (node) => node.rank > 0 && passes(node);
  if (axis === "attribute") return (node) => node.tree.kind(node.id) === Kind.Attribute && passes(node);
  const admitsDocument = axis === "descendant-or-self";
  return (node) =>
    node.rank === 0 &&
    (isChildKind(node.tree.kind(node.id)) || (admitsDocument && node.id === DOCUMENT)) &&
    passes(node);
}

/** XSLT 3.0 §5.5.4: a node for which a predicate fails does not match. */
function forgiving(test: Test): Test {
  return (node, frame) => {
    try {
      return test(node, frame);
    } catch (error) {
      if (!(error instanceof XsltError && /^(FO(?!DC)|XPTY)/.test(error.code))) throw error;
      frame.execution.options.onMatchError?.(error, node);
      return false;
    }
  };
}

function lastTest(written: Syntax): NodeTest {
  const syntax = unparenthesized(written);
  if (syntax.kind === "path") return lastTest(syntax.right);
  if (syntax.kind === "filter") return lastTest(syntax.base);
  if (syntax.kind === "root") return { kind: "node", nodeKind: "document" };
  if (syntax.kind !== "step") return ANY_NODE;
  return syntax.axis === "attribute" ? { nodeKind: "attribute", ...syntax.test } : syntax.test;
}

/** XSLT 1.0 §5.5 and 3.0 §6.5. */
function defaultPriority(syntax: Syntax, isVersion1: boolean): number {
  if (syntax.kind === "root") return isVersion1 ? 0.5 : -0.5;
  if (syntax.kind === "context") return -1;
  if (syntax.kind === "filter" && syntax.base.kind === "context") return 1;
  if (syntax.kind === "set") return defaultPriority(unparenthesized(syntax.left), isVersion1);
  if (syntax.kind !== "step" || syntax.predicates.length > 0) return 0.5;
  const { local, uris, nodeKind, annotation } = syntax.test.rootElement ?? syntax.test;
  if (annotation) return local === undefined ? 0 : 0.25;
  if (local !== undefined && (uris !== undefined || nodeKind === "processing-instruction")) return 0;
  return local !== undefined || uris !== undefined ? -0.25 : -0.5;
}
