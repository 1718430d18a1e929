import { fail } from "../errors";
import { ArrayItem, concatMap, flatten, type FunctionItem, type Sequence } from "../model/items";
import { foldLeft, foldRight, holds, sorted, zip } from "./higher-order";
import type { Library } from "./library";

/** F&O 3.1 §17.3. */
export const ARRAYS: Library = {
  "array:size(array(*)) as integer": ({ members }: ArrayItem) => BigInt(members.length),
  "array:get(array(*), integer) as item()*": (array: ArrayItem, position: bigint) => array.get(position),
  "array:put(array(*), integer, item()*) as array(*)": (array: ArrayItem, position: bigint, member: Sequence) =>
    new ArrayItem(array.members.with(array.indexOf(position), member)),
  "array:append(array(*), item()*) as array(*)": ({ members }: ArrayItem, member: Sequence) =>
    new ArrayItem([...members, member]),
  "array:subarray(array(*), integer [, integer]) as array(*)"(array: ArrayItem, start: bigint, length?: bigint) {
    const from = array.indexOf(start, 1);
    if (length !== undefined && length < 0n) fail("FOAY0002", `An array cannot have ${length} members.`);
    return new ArrayItem(
      array.members.slice(from, length === undefined ? undefined : array.indexOf(start + length, 1)),
    );
  },
  "array:remove(array(*), integer*) as array(*)"(array: ArrayItem, positions: bigint[]) {
    const removed = new Set(positions.map((position) => array.indexOf(position)));
    return new ArrayItem(array.members.filter((_, index) => !removed.has(index)));
  },
  "array:insert-before(array(*), integer, item()*) as array(*)": (
    array: ArrayItem,
    position: bigint,
    member: Sequence,
  ) => new ArrayItem(array.members.toSpliced(array.indexOf(position, 1), 0, member)),
  "array:head(array(*)) as item()*": (array: ArrayItem) => array.get(1n),
  "array:tail(array(*)) as array(*)": (array: ArrayItem) => new ArrayItem(array.members.slice(array.indexOf(1n) + 1)),
  "array:reverse(array(*)) as array(*)": ({ members }: ArrayItem) => new ArrayItem(members.toReversed()),
  "array:join(array(*)*) as array(*)": (arrays: ArrayItem[]) =>
    new ArrayItem(concatMap(arrays, ({ members }) => members)),
  "array:flatten(item()*) as item()*"(items: Sequence) {
    return flatten(items, this.run);
  },
  "array:for-each(array(*), function(item()*) as item()*) as array(*)": (
    { members }: ArrayItem,
    action: FunctionItem,
  ) => new ArrayItem(members.map((member) => action.call([member]))),
  "array:filter(array(*), function(item()*) as boolean) as array(*)": (
    { members }: ArrayItem,
    predicate: FunctionItem,
  ) => new ArrayItem(members.filter((member) => holds(predicate, member))),
  "array:fold-left(array(*), item()*, function(item()*, item()*) as item()*) as item()*": (
    { members }: ArrayItem,
    zero: Sequence,
    step: FunctionItem,
  ) => foldLeft(members, zero, step),
  "array:fold-right(array(*), item()*, function(item()*, item()*) as item()*) as item()*": (
    { members }: ArrayItem,
    zero: Sequence,
    step: FunctionItem,
  ) => foldRight(members, zero, step),
  "array:for-each-pair(array(*), array(*), function(item()*, item()*) as item()*) as array(*)": (
    left: ArrayItem,
    right: ArrayItem,
    action: FunctionItem,
  ) => new ArrayItem(zip(left.members, right.members, action)),
  "array:sort(array(*) [, string?, function(item()*) as anyAtomicType*]) as array(*)"(
    { members }: ArrayItem,
    uri?: string,
    key?: FunctionItem,
  ) {
    return new ArrayItem(sorted(this, members, uri, key));
  },
};
