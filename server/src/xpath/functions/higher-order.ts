import type { Order } from "../../datatypes/values/order";
import type { QName } from "../../datatypes/values/qname";
import { fail } from "../errors";
import { type Atomic, isNaNItem, valueOf } from "../model/atomic";
import { asFunction } from "../model/coerce";
import { compare } from "../model/compare";
import type { Context } from "../model/context";
import { type ArrayItem, concatMap, FunctionItem, type Item, type Sequence } from "../model/items";
import { collationOf, type Library } from "./library";
import { randomNumberGenerator } from "./random";
import { findFunction, functionItem } from "./registry";

export function holds(predicate: FunctionItem, value: Sequence): boolean {
  return valueOf(predicate.call([value])[0] as Atomic) === true;
}

export function foldLeft(values: readonly Sequence[], zero: Sequence, step: FunctionItem): Sequence {
  return values.reduce((result, value) => step.call([result, value]), zero);
}

export function foldRight(values: readonly Sequence[], zero: Sequence, step: FunctionItem): Sequence {
  return values.reduceRight((result, value) => step.call([value, result]), zero);
}

export function zip(left: readonly Sequence[], right: readonly Sequence[], action: FunctionItem): Sequence[] {
  return left.slice(0, right.length).map((value, index) => action.call([value, right[index]]));
}

/** F&O 3.1 §16.2.6. */
export function sorted(context: Context, values: readonly Sequence[], uri?: string, key?: FunctionItem): Sequence[] {
  const { run } = context;
  const collation = collationOf(context, uri);
  const compareKeys = (left: readonly Atomic[], right: readonly Atomic[]): Order => {
    run.tick();
    for (let index = 0; index < left.length && index < right.length; index++) {
      const order = compare(left[index], right[index], true, run, collation);
      const decided = Number.isNaN(order) ? Number(isNaNItem(right[index])) - Number(isNaNItem(left[index])) : order;
      if (decided !== 0) return decided;
    }
    return left.length - right.length;
  };
  return values
    .map((value) => ({ value, keys: run.atomize(key ? key.call([value]) : value) }))
    .sort((left, right) => compareKeys(left.keys, right.keys))
    .map(({ value }) => value);
}

function singly(items: Sequence): Sequence[] {
  return items.map((item) => [item]);
}

function joined(values: readonly Sequence[]): Sequence {
  return concatMap(values, (value) => value);
}

/** F&O 3.1 §16. */
export const HIGHER_ORDER: Library = {
  "function-lookup(QName, integer) as function(*)? focus effects"({ namespace, local }: QName, arity: bigint) {
    const definition = findFunction(this.run.statics, namespace, local, Number(arity));
    return definition && functionItem(definition, this);
  },
  "function-name(function(*)) as QName?": (item: Item) => (item instanceof FunctionItem ? item.name : undefined),
  "function-arity(function(*)) as integer": (item: Item) => (item instanceof FunctionItem ? BigInt(item.arity) : 1n),
  "for-each(item()*, function(item()) as item()*) as item()*": (items: Sequence, action: FunctionItem) =>
    concatMap(items, (item) => action.call([[item]])),
  "filter(item()*, function(item()) as boolean) as item()*": (items: Sequence, predicate: FunctionItem) =>
    items.filter((item) => holds(predicate, [item])),
  "fold-left(item()*, item()*, function(item()*, item()) as item()*) as item()*": (
    items: Sequence,
    zero: Sequence,
    step: FunctionItem,
  ) => foldLeft(singly(items), zero, step),
  "fold-right(item()*, item()*, function(item(), item()*) as item()*) as item()*": (
    items: Sequence,
    zero: Sequence,
    step: FunctionItem,
  ) => foldRight(singly(items), zero, step),
  "for-each-pair(item()*, item()*, function(item(), item()) as item()*) as item()*": (
    left: Sequence,
    right: Sequence,
    action: FunctionItem,
  ) => joined(zip(singly(left), singly(right), action)),
  "sort(item()* [, string?, function(item()) as anyAtomicType*]) as item()*"(
    items: Sequence,
    uri?: string,
    key?: FunctionItem,
  ) {
    return joined(sorted(this, singly(items), uri, key));
  },
  "apply(function(*), array(*)) as item()* effects"(item: Item, { members }: ArrayItem) {
    const { arity, call } = asFunction(item, this.run)!;
    if (arity !== members.length)
      fail("FOAP0001", `The array has ${members.length} arguments for a function of ${arity}.`);
    return call(members);
  },
  "random-number-generator([anyAtomicType?]) as map(string, item())"(seed?: Atomic) {
    return randomNumberGenerator(seed, this.run);
  },
  // The specification's errors for a processor that has no XQuery, and no XSLT 3.0.
  "load-xquery-module(string [, map(*)]) as map(*)": () => fail("FOQM0006", "XQuery modules cannot be loaded."),
  "transform(map(*)) as map(*)": () => fail("FOXT0004", "A query cannot run an XSLT transformation."),
};
