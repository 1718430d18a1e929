import { fail, placed, type Range } from "../errors";
import { type Atomic, isAtomic } from "../model/atomic";
import type { Context } from "../model/context";
import { describeSequence, effectiveBoolean, EMPTY, type Item, itemBoolean, type Sequence } from "../model/items";

export type Reader<Value> = (context: Context) => Value;

/** A compiled expression. Each way of asking does no more work than its answer needs. */
export interface Code {
  readonly all: Reader<Sequence>;
  /** Present if there is never more than one item. */
  readonly one: Reader<Item | undefined> | undefined;
  /** The effective boolean value. */
  readonly test: Reader<boolean>;
  readonly exists: Reader<boolean>;
  readonly count: Reader<number>;
  /** Like `Array.prototype.slice`, with indexes that are not negative. */
  readonly slice: (context: Context, start: number, end: number) => Sequence;
}

/** Gives the errors of `read` this range, unless they have one. */
export function at<Value>(range: Range, read: Reader<Value>): Reader<Value> {
  return (context) => {
    try {
      return read(context);
    } catch (error) {
      throw placed(error, range);
    }
  };
}

export function many(range: Range, read: Reader<Sequence>, shortcuts: Partial<Code> = {}): Code {
  const all = at(range, read);
  return {
    all,
    one: shortcuts.one,
    test: shortcuts.test ?? at(range, (context) => effectiveBoolean(read(context))),
    exists: shortcuts.exists ?? ((context) => all(context).length > 0),
    count: shortcuts.count ?? ((context) => all(context).length),
    slice: shortcuts.slice ?? ((context, start, end) => all(context).slice(start, end)),
  };
}

export function single(range: Range, read: Reader<Item | undefined>): Code {
  const all: Reader<Sequence> = (context) => {
    const item = read(context);
    return item === undefined ? EMPTY : [item];
  };
  return many(range, all, { one: at(range, read), test: at(range, (context) => itemBoolean(read(context))) });
}

export function condition(range: Range, read: Reader<boolean>): Code {
  const test = at(range, read);
  return many(range, (context) => [read(context)], { one: test, test });
}

export function constant(range: Range, item: Item): Code {
  const items = [item];
  return many(range, () => items, { one: () => item });
}

/** An operand that is atomized and may be empty. Of several values, XPath 1.0 takes the first. */
export function atomicOperand(code: Code, range: Range, takesFirst = false): Reader<Atomic | undefined> {
  const { one, all } = code;
  const only = (atoms: readonly Atomic[]): Atomic | undefined => {
    if (atoms.length > 1 && !takesFirst)
      fail("XPTY0004", `Expected one value, but found ${describeSequence(atoms)}.`, range);
    return atoms[0];
  };
  return (context) => {
    let item: Item | undefined;
    if (one) {
      item = one(context);
    } else {
      const items = takesFirst ? code.slice(context, 0, 1) : all(context);
      if (items.length > 1) return only(context.run.atomize(items));
      item = items[0];
    }
    if (item === undefined) return undefined;
    const value = context.run.atomizeItem(item);
    return isAtomic(value) ? value : only(value);
  };
}
