import { nearMiss } from "../../datatypes/nearest";
import { DOCUMENT, Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { NodeItem } from "../../xpath/model/node";
import { LIMIT } from "../errors";
import type { Instruction, Work } from "../execution";
import { type Binding, Frame } from "../frame";
import type { StyleElement } from "../stylesheet/element";
import type { Rule } from "../stylesheet/rules";
import type { Site } from "../stylesheet/site";
import { selectNodes } from "./control";
import { compileSort } from "./sort";
import { compileParameter } from "./values";

/** Endless recursion must end in an error before it exhausts the memory. */
export const DEFAULT_MAX_DEPTH = 20_000;

/** A deep document needs no recursion that could be endless, so each of its levels allows this many calls more. */
const CALLS_PER_LEVEL = 8;

const newDepths = (): WeakMap<Tree, number> => new WeakMap();

function depthOf(tree: Tree): number {
  const depths = new Int32Array(tree.count);
  for (let node = DOCUMENT + 1; node < tree.count; node++) depths[node] = depths[tree.parent(node)] + 1;
  return depths.reduce((deepest, depth) => Math.max(deepest, depth));
}

/** The frame of a template that `caller` invokes. */
export function enter(caller: Frame, passed: Binding | undefined, element: StyleElement): Frame {
  const { execution, item } = caller;
  const frame = new Frame(execution, item, caller.position, caller.size);
  frame.passed = passed;
  frame.rule = caller.rule;
  frame.mode = caller.mode;
  frame.depth = caller.depth + 1;
  const { maxDepth = DEFAULT_MAX_DEPTH } = execution.options;
  if (frame.depth <= maxDepth) return frame;
  const depths = execution.session.keep(newDepths, newDepths);
  const tree = item instanceof NodeItem ? item.tree : undefined;
  if (tree && !depths.has(tree)) depths.set(tree, depthOf(tree));
  if (tree && frame.depth <= maxDepth + CALLS_PER_LEVEL * depths.get(tree)!) return frame;
  return element.fail(
    LIMIT,
    `Templates are nested more than ${maxDepth.toLocaleString("en")} deep. The recursion may have no end.`,
  );
}

/** Runs the best rule for each node. */
export function* applyTemplates(
  site: Site,
  nodes: readonly NodeItem[],
  caller: Frame,
  mode: string,
  passed?: Binding,
): Work {
  const index = site.declarations.rules.inMode(mode);
  const frame = enter(caller, passed, site.element);
  frame.mode = mode;
  frame.size = nodes.length;
  for (let at = 0; at < nodes.length; at++) {
    frame.execution.tick();
    frame.item = nodes[at];
    frame.position = at + 1;
    frame.locals = undefined;
    const work = applyRule(site, index.first(nodes[at], frame), nodes[at], frame);
    if (work) yield work;
  }
}

/** Without a rule, the built-in ones of XSLT 1.0 §5.8. They pass parameters on, as in libxslt and XSLT 2.0. */
function applyRule(site: Site, rule: Rule | undefined, node: NodeItem, frame: Frame): Work | undefined {
  frame.rule = rule;
  if (rule) return rule.body(frame);
  if (node.rank > 0) return undefined;
  const kind = node.tree.kind(node.id);
  if (kind === Kind.Element || kind === Kind.Document)
    return applyTemplates(site, childrenOf(node), frame, frame.mode, frame.passed);
  if (kind === Kind.Text || kind === Kind.Attribute) frame.execution.output.text(node.value);
  return undefined;
}

function childrenOf({ tree, id }: NodeItem): NodeItem[] {
  return tree.children(id).map((child) => new NodeItem(tree, child));
}

/** Evaluates the `xsl:with-param` elements, and goes on with `call`. The result is always work for later. */
function compileCall(
  site: Site,
  elements: readonly StyleElement[],
  call: (frame: Frame, passed?: Binding) => Work | undefined,
): Instruction {
  const parameters = elements.map((element) => compileParameter(site.at(element)));
  return function* (frame) {
    let passed: Binding | undefined;
    for (const { name, value } of parameters) {
      const work = value(frame, (items) => (passed = { name, value: items, previous: passed }));
      if (work) yield work;
    }
    yield call(frame, passed);
  };
}

export function compileApplyTemplates(site: Site): Instruction {
  const { element } = site;
  const children = element.elements(["sort", "with-param"]);
  const [keys, parameters] = ["sort", "with-param"].map((name) => children.filter(({ xslName }) => xslName === name));
  const select = site.expressionOr("select", "node()");
  const sort = compileSort(site, keys);
  const mode = modeOf(element);
  const apply = (frame: Frame, passed?: Binding): Work | undefined => {
    const nodes = sort(selectNodes(select, frame), frame);
    return nodes.length === 0 ? undefined : applyTemplates(site, nodes, frame, mode ?? frame.mode, passed);
  };
  return parameters.length === 0 ? apply : compileCall(site, parameters, apply);
}

/** Undefined for the current mode. */
function modeOf(element: StyleElement): string | undefined {
  const written = element.attribute("mode")?.trim();
  if (element.isModern && written === "#current") return undefined;
  const isDefault = written === undefined || (element.isModern && (written === "#default" || written === "#unnamed"));
  return isDefault ? "" : element.expandedName("mode");
}

export function compileCallTemplate(site: Site): Instruction {
  const { element, declarations } = site;
  const name = element.expandedName("name");
  const template = declarations.templates.get(name);
  const missing = (): never => {
    const near = nearMiss(name, declarations.templates.keys());
    return element.fail(
      "XTSE0650",
      `There is no template named ${name}.${near ? ` Did you mean ${near}?` : ""}`,
      "name",
    );
  };
  // Libraries of stylesheets call templates that only some of their users supply, so this waits until it is reached.
  if (!template) return missing;
  return compileCall(site, element.elements(["with-param"]), (frame, passed) =>
    template.body(enter(frame, passed, element)),
  );
}

/** XSLT 1.0 §5.6. */
export function compileApplyImports(site: Site): Instruction {
  const { element, declarations } = site;
  return compileCall(site, element.elements(element.isModern ? ["with-param"] : []), (caller, passed) => {
    const current =
      caller.rule ??
      element.fail("XTDE0560", `${element.tag} needs a current template rule, and xsl:for-each leaves none.`);
    const [frame, node] = [enter(caller, passed, element), caller.item as NodeItem];
    const isImported = ({ precedence }: Rule): boolean =>
      precedence < current.precedence && precedence >= current.lowestImported;
    return applyRule(site, declarations.rules.inMode(frame.mode).first(node, frame, isImported), node, frame);
  });
}
