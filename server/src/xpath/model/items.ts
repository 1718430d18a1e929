import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../syntax/limits";
import { Decimal } from "../../datatypes/values/decimal";
import type { QName } from "../../datatypes/values/qname";
import { fail, quoted } from "../errors";
import type { Signature } from "../grammar/ast";
import { type Atomic, atomicString, isAtomic, typeOf, valueOf } from "./atomic";
import type { Run } from "./context";
import { MapItem } from "./map";
import { NodeItem } from "./node";

export type Item = Atomic | NodeItem | MapItem | ArrayItem | FunctionItem;
export type Sequence = readonly Item[];

export const EMPTY: readonly never[] = [];

/** Those of the expression that is running. Sequences are made in many places that have no context. */
let limits = DEFAULT_LIMITS;

export class ArrayItem {
  constructor(readonly members: readonly Sequence[]) {}

  /** The index of a position that counts from 1. `extra` more positions are allowed at the end. */
  indexOf(position: bigint, extra = 0): number {
    const { length } = this.members;
    if (position >= 1 && position <= length + extra) return Number(position) - 1;
    return fail("FOAY0001", `An array of size ${length} has no position ${position}.`);
  }

  get(position: bigint): Sequence {
    return this.members[this.indexOf(position)];
  }
}

export class FunctionItem {
  constructor(
    readonly name: QName | undefined,
    readonly signature: Signature,
    /** Takes as many arguments as the signature has, and converts them itself. */
    readonly call: (args: readonly Sequence[]) => Sequence,
  ) {}

  get arity(): number {
    return this.signature.parameters.length;
  }
}

export function isSequence(value: unknown): value is Sequence {
  return Array.isArray(value);
}

export function toSequence(value: Item | Sequence | undefined): Sequence {
  return value === undefined ? EMPTY : isSequence(value) ? value : [value];
}

/** Returns the limits that held before, to be set again afterwards. */
export function useLimits(next = limits): Limits {
  const previous = limits;
  limits = next;
  return previous;
}

export function checkLength(length: number | bigint): void {
  if (length <= limits.resultItems) return;
  fail(
    "XPDY0130",
    pastLimit(limits, "resultItems", (most) => `A sequence has more than ${most} items`),
  );
}

export function append<Each>(target: Each[], items: readonly Each[]): void {
  checkLength(target.length + items.length);
  for (let index = 0; index < items.length; index++) target.push(items[index]);
}

/** Like `flatMap`, but several times as fast, and within the limit on items. */
export function concatMap<From, To>(from: readonly From[], each: (item: From, index: number) => readonly To[]): To[] {
  const items: To[] = [];
  for (let index = 0; index < from.length; index++) append(items, each(from[index], index));
  return items;
}

/** Replaces arrays, however deep, by their members. */
export function flatten(items: Sequence, run: Run): Sequence {
  run.tick(items.length + 1);
  if (!items.some((item) => item instanceof ArrayItem)) return items;
  return concatMap(items, (item) =>
    item instanceof ArrayItem ? concatMap(item.members, (member) => flatten(member, run)) : [item],
  );
}

/** fn:string. Maps, arrays and functions have none: see `display`. */
export function stringValue(item: Item): string {
  if (item instanceof NodeItem) return item.value;
  return isAtomic(item) ? atomicString(item) : fail("FOTY0014", `There is no string value of ${describeItem(item)}.`);
}

/** XPath 1.0 §4.2, which writes no exponent and no negative zero. */
export function version1String(item: Item): string {
  if (typeof item !== "number") return stringValue(item);
  return Number.isFinite(item) ? Decimal.fromNumber(item).toString() : String(item);
}

/** XPath 3.1 §2.4.3. */
export function effectiveBoolean(items: Sequence): boolean {
  if (items.length < 2 || items[0] instanceof NodeItem) return itemBoolean(items[0]);
  return fail("FORG0006", `A sequence of ${items.length} values is neither true nor false.`);
}

export function itemBoolean(item: Item | undefined): boolean {
  if (typeof item !== "object") return Boolean(item);
  if (item instanceof NodeItem) return true;
  const value = isAtomic(item) ? valueOf(item) : item;
  if (typeof value !== "object") return Boolean(value);
  if (value instanceof Decimal) return value.sign !== 0;
  return fail("FORG0006", `Expected something true or false, but found ${describeItem(item)}.`);
}

/** An item as a message names it. */
export function describeItem(item: Item): string {
  if (isAtomic(item)) return `the xs:${typeOf(item)} ${quoted(atomicString(item))}`;
  if (item instanceof NodeItem) return item.name ? `the ${item.kind} ${item.name.local}` : `a ${item.kind} node`;
  return item instanceof MapItem ? "a map" : item instanceof ArrayItem ? "an array" : "a function";
}

export function describeSequence(items: Sequence): string {
  if (items.length === 1) return describeItem(items[0]);
  return items.length === 0 ? "an empty sequence" : `a sequence of ${items.length} items`;
}
