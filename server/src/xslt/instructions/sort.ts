import { type Atomic, atomicString, isNaNItem, isUntyped } from "../../xpath/model/atomic";
import { CODEPOINT, type Collation } from "../../xpath/model/collation";
import { compare } from "../../xpath/model/compare";
import { fail } from "../../xpath/errors";
import type { Run } from "../../xpath/model/context";
import type { Item, Sequence } from "../../xpath/model/items";
import { locating } from "../errors";
import type { Frame } from "../frame";
import type { StyleElement } from "../stylesheet/element";
import type { Site } from "../stylesheet/site";

type Sort = <Each extends Item>(items: readonly Each[], frame: Frame) => readonly Each[];

/** Compares two items by their indexes. */
type Comparison = (left: number, right: number) => number;

/** XSLT 1.0 §10. Items with equal keys keep their order. */
export function compileSort(site: Site, elements: readonly StyleElement[]): Sort {
  const keys = elements.map((element) => compileKey(site.at(element)));
  return (items, frame) => {
    if (keys.length === 0 || items.length < 2) return items;
    const comparisons = keys.map((key) => key(items, frame));
    const byKeys: Comparison = (left, right) => {
      frame.execution.tick();
      let order = 0;
      for (let key = 0; order === 0 && key < comparisons.length; key++) order = comparisons[key](left, right);
      return order;
    };
    return locating(
      () => elements[0].place("select"),
      () => [...items.keys()].sort(byKeys).map((index) => items[index]),
    );
  };
}

function compileKey(site: Site): (items: Sequence, frame: Frame) => Comparison {
  const { element } = site;
  element.elements([]);
  const select = site.expressionOr("select", ".");
  const option = <Choice extends string>(
    name: string,
    ...choices: Choice[]
  ): ((frame: Frame) => Choice | undefined) => {
    const value = site.optionalValueTemplate(name);
    return (frame) => value && element.oneOf(name, value(frame), choices);
  };
  const order = option("order", "ascending", "descending");
  const dataType = option("data-type", "text", "number");
  const caseOrder = option("case-order", "upper-first", "lower-first");
  const language = site.optionalValueTemplate("lang");
  return (items, outer) => {
    const type = dataType(outer) ?? (element.isModern ? undefined : "text");
    const keyOf = (value: Sequence, run: Run): Atomic | undefined => {
      const atoms = run.atomize(element.isModern ? value : value.slice(0, 1));
      if (atoms.length > 1) fail("XTTE1020", `A sort key must be one value, but this is ${atoms.length}.`);
      const atom = atoms.at(0);
      if (type === "number") return run.number(atom);
      if (type === "text") return run.text(atom ?? "");
      return isUntyped(atom) ? atomicString(atom) : atom;
    };
    const frame = outer.fork(undefined, 0, items.length);
    const keys = items.map((item) => {
      frame.execution.tick();
      frame.item = item;
      frame.position++;
      return select.map(frame, keyOf);
    });
    const sign = order(outer) === "descending" ? -1 : 1;
    const compareText = textOrder(language?.(outer), caseOrder(outer));
    return (left, right) => sign * compareKeys(keys[left], keys[right], compareText, outer.execution.run);
  };
}

/** No value comes first, and then NaN. */
function compareKeys(
  left: Atomic | undefined,
  right: Atomic | undefined,
  compareText: Collation["compare"],
  run: Run,
): number {
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  const rank = (key: Atomic | undefined): number => (key === undefined ? 0 : isNaNItem(key) ? 1 : 2);
  return rank(left) === 2 && rank(right) === 2 ? compare(left!, right!, true, run) : rank(left) - rank(right);
}

/** By code point, which is the same on every machine, unless the stylesheet asks for a language or an order of cases. */
function textOrder(language: string | undefined, caseOrder: string | undefined): Collation["compare"] {
  if (!language && !caseOrder) return CODEPOINT.compare;
  const caseFirst = caseOrder === undefined ? undefined : caseOrder === "upper-first" ? "upper" : "lower";
  try {
    return new Intl.Collator([language?.replaceAll("_", "-") || "en", "en"], { caseFirst }).compare;
  } catch {
    return new Intl.Collator("en", { caseFirst }).compare;
  }
}
