/** The modules of EXSLT that stylesheets for XSLT 1.0 rely on. */
import { isNumeric } from "../../xpath/model/atomic";
import type { Context } from "../../xpath/model/context";
import type { Sequence } from "../../xpath/model/items";
import { compareNodes, inDocumentOrder, NodeItem, treeNumber } from "../../xpath/model/node";
import { evaluateText } from "../expression";
import { FragmentItem } from "../instructions/values";
import { isEmptyExpression } from "../value-template";
import { defineFunctions } from "./define";
import { DATES } from "./exslt-dates";
import { newChildren, STRINGS } from "./exslt-strings";

type Nodes = readonly NodeItem[];

const COMMON = defineFunctions("http://exslt.org/common", {
  "node-set(any)"(items: Sequence) {
    if (items[0] instanceof FragmentItem) return new NodeItem(items[0].tree, items[0].id);
    if (items.every((item) => item instanceof NodeItem)) return items;
    return newChildren(this, (output) => items.forEach((item) => output.text(this.run.text(item))));
  },
  "object-type(any) pure"([item]: Sequence) {
    if (item === undefined || item instanceof NodeItem) return item instanceof FragmentItem ? "RTF" : "node-set";
    return typeof item === "string" || typeof item === "boolean" ? typeof item : isNumeric(item) ? "number" : "string";
  },
});

function memberOf(nodes: Nodes): (node: NodeItem) => boolean {
  const identity = ({ tree, id, rank }: NodeItem): string => `${treeNumber(tree)} ${id} ${rank}`;
  const members = new Set(nodes.map(identity));
  return (node) => members.has(identity(node));
}

/** The nodes on one side of the first of `marks`. */
function beside(nodes: Nodes, marks: Nodes, side: number): Nodes {
  if (marks.length === 0) return nodes;
  const [mark] = inDocumentOrder(marks);
  const holdsMark = nodes.some((node) => compareNodes(node, mark) === 0);
  return holdsMark ? nodes.filter((node) => Math.sign(compareNodes(node, mark)) === side) : [];
}

const SETS = defineFunctions("http://exslt.org/sets", {
  "difference(nodes nodes) pure"(nodes: Nodes, others: Nodes) {
    const isOther = memberOf(others);
    return nodes.filter((node) => !isOther(node));
  },
  "intersection(nodes nodes) pure": (nodes: Nodes, others: Nodes) => nodes.filter(memberOf(others)),
  "has-same-node(nodes nodes) pure": (nodes: Nodes, others: Nodes) => nodes.some(memberOf(others)),
  "distinct(nodes) pure"(nodes: Nodes) {
    const seen = new Set<string>();
    return nodes.filter((node) => seen.size < seen.add(this.run.text(node)).size);
  },
  "leading(nodes nodes) pure": (nodes: Nodes, marks: Nodes) => beside(nodes, marks, -1),
  "trailing(nodes nodes) pure": (nodes: Nodes, marks: Nodes) => beside(nodes, marks, 1),
});

function extreme(
  pick: (left: number, right: number) => number,
  wantsNodes: boolean,
): (this: Context, nodes: Nodes) => Nodes | number {
  return function (nodes) {
    const numbers = nodes.map((node) => this.run.number(this.run.text(node)));
    const best = numbers.reduce((left, right) => pick(left, right), numbers[0] ?? NaN);
    return wantsNodes ? nodes.filter((_, index) => numbers[index] === best) : best;
  };
}

/** `SQRRT2` is EXSLT's spelling. */
const CONSTANTS = new Map(
  Object.entries({
    PI: Math.PI,
    E: Math.E,
    SQRRT2: Math.SQRT2,
    LN2: Math.LN2,
    LN10: Math.LN10,
    LOG2E: Math.LOG2E,
    SQRT1_2: Math.SQRT1_2,
  }),
);

const MATH = defineFunctions("http://exslt.org/math", {
  "min(nodes) pure": extreme(Math.min, false),
  "max(nodes) pure": extreme(Math.max, false),
  "lowest(nodes) pure": extreme(Math.min, true),
  "highest(nodes) pure": extreme(Math.max, true),
  "power(number number) pure": Math.pow,
  "atan2(number number) pure": Math.atan2,
  "random()": Math.random,
  // The precision counts characters, as in libexslt.
  "constant(string number) pure": (name: string, precision: number) =>
    precision >= 1 ? Number(String(CONSTANTS.get(name)).slice(0, precision)) : NaN,
  ...Object.fromEntries(
    (["abs", "sqrt", "log", "exp", "sin", "cos", "tan", "asin", "acos", "atan"] as const).map((name) => [
      `${name}(number) pure`,
      (value: number) => Math[name](value),
    ]),
  ),
});

const DYNAMIC = defineFunctions("http://exslt.org/dynamic", {
  "evaluate(string) positional"(text: string) {
    return isEmptyExpression(text) ? [] : evaluateText(text, this);
  },
});

export const EXSLT = [DYNAMIC, COMMON, SETS, MATH, STRINGS, DATES];
