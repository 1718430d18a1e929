/**
 * Negative, zero or positive; NaN when two values have no order. Every one of `< 0`, `<= 0`, `=== 0`, `>= 0` and `> 0`
 * is false for NaN, which is just what a partial order needs.
 */
export type Order = number;

export function compareNumbers<T extends number | bigint>(left: T, right: T): Order {
  if (left === right) return 0;
  if (left < right) return -1;
  return left > right ? 1 : NaN;
}
