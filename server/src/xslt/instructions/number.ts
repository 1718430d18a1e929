/** XSLT 1.0 §7.7. */
import { DOCUMENT, isChildKind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { formatNatural } from "../../xpath/formatting/integer";
import { version1String } from "../../xpath/model/items";
import { NodeItem } from "../../xpath/model/node";
import type { Instruction } from "../execution";
import type { Frame } from "../frame";
import type { Site } from "../stylesheet/site";

type Test = (node: NodeId) => boolean;

/** The numbers that were given before, at which counting can stop. Without them a list would take quadratic time. */
type Known = Map<NodeId, number>;

export function compileNumber(site: Site): Instruction {
  const numbers = site.element.has("value") ? compileValue(site) : compileCount(site);
  const [format, separator, size] = ["format", "grouping-separator", "grouping-size"].map((name) =>
    site.optionalValueTemplate(name),
  );
  return (frame) => {
    const grouping = separator && size ? { separator: separator(frame), size: Number(size(frame)) } : undefined;
    const list = numbers(frame);
    // With nothing to count, libxslt leaves the punctuation out too.
    if (list.length === 0 && !site.element.isModern) return undefined;
    frame.execution.output.text(formatNumbers(list, format?.(frame) ?? "1", grouping));
    return undefined;
  };
}

function compileValue(site: Site): (frame: Frame) => number[] {
  const value = site.expression("value");
  return (frame) =>
    value.map(frame, (items, run) => {
      const atoms = value.isVersion1 ? [run.atomize(items.slice(0, 1)).at(0)] : run.atomize(items);
      return atoms.map((atom) => Math.round(run.number(atom)));
    });
}

function compileCount(site: Site): (frame: Frame) => number[] {
  const { element } = site;
  const level = element.oneOf("level", element.attribute("level") ?? "single", ["single", "multiple", "any"]);
  const [count, from] = ["count", "from"].map((name) => (element.has(name) ? site.pattern(name) : undefined));
  const isStable = count?.isStable !== false && from?.isStable !== false;
  const newMemory = (): WeakMap<Tree, Known> => new WeakMap();
  return (frame) => {
    const { item } = frame;
    if (!(item instanceof NodeItem)) return element.fail("XTTE0990", "Only a node can be numbered.");
    const { tree, id } = item;
    const { uri, local } = tree.name(id);
    const isAlike: Test = (node) =>
      tree.kind(node) === tree.kind(id) && tree.name(node).local === local && tree.name(node).uri === uri;
    const counts: Test = (node) => {
      frame.execution.tick();
      return count ? count.matches(new NodeItem(tree, node), frame) : isAlike(node);
    };
    const isStart: Test = (node) => from?.matches(new NodeItem(tree, node), frame) ?? false;
    const memory = isStable ? frame.session.keep(newMemory, newMemory) : newMemory();
    if (!memory.has(tree)) memory.set(tree, new Map());
    const known = memory.get(tree)!;
    if (level === "any")
      return [countBefore(tree, id, counts, isStart, known)].filter((total) => total > 0 || !element.isModern);
    const numbers: number[] = [];
    for (let node = id; node !== NONE && (level === "multiple" || numbers.length === 0); node = tree.parent(node)) {
      // From version 2.0 on, the node at which counting starts is counted too.
      if (!element.isModern && node !== id && isStart(node)) break;
      if (counts(node)) numbers.push(countSiblings(tree, node, counts, known));
      if (element.isModern && isStart(node)) break;
    }
    return numbers.reverse();
  };
}

function countSiblings(tree: Tree, last: NodeId, counts: Test, known: Known): number {
  let total = 0;
  for (let node = last; node !== NONE; node = tree.previousSibling(node)) {
    if (!counts(node)) continue;
    total += known.get(node) ?? 1;
    if (known.has(node)) break;
  }
  known.set(last, total);
  return total;
}

function countBefore(tree: Tree, last: NodeId, counts: Test, isStart: Test, known: Known): number {
  let total = 0;
  let latest: NodeId | undefined;
  for (let node = last; node >= DOCUMENT; node--) {
    if (node !== last && node !== DOCUMENT && !isChildKind(tree.kind(node))) continue;
    if (counts(node)) {
      latest ??= node;
      total += known.get(node) ?? 1;
      if (known.has(node)) break;
    }
    if (isStart(node)) break;
  }
  if (latest !== undefined) known.set(latest, total);
  return total;
}

interface Grouping {
  readonly separator: string;
  readonly size: number;
}

/** §7.7.1. */
function formatNumbers(numbers: readonly number[], format: string, grouping: Grouping | undefined): string {
  // Punctuation stands at the even indexes, and the format tokens between.
  const parts = format.split(/([\p{L}\p{N}]+)/u);
  if (parts.length === 1) parts.push("1", "");
  const last = parts.length - 2;
  const formatted = numbers.map((number, index) => {
    const at = Math.min(2 * index + 1, last);
    return (index === 0 ? "" : at === 1 ? "." : parts[at - 1]) + formatOne(number, parts[at], grouping);
  });
  return parts[0] + formatted.join("") + parts[last + 1];
}

function formatOne(number: number, token: string, grouping: Grouping | undefined): string {
  if (!Number.isFinite(number) || number < 0) return version1String(number);
  const isKnown = /^(\P{Nd}+|\p{Nd}+)$/u.test(token);
  const text = formatNatural(BigInt(number), isKnown ? token : "1", false);
  if (!grouping || !(grouping.size >= 1) || !/^\p{Nd}+$/u.test(text)) return text;
  return [...text]
    .map(
      (digit, index, { length }) =>
        (index > 0 && (length - index) % grouping.size === 0 ? grouping.separator : "") + digit,
    )
    .join("");
}
