import type { Row } from "../xpath/query/table";

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/**
 * The indexes of rows in the order of one column: by value if it holds nothing but numbers, else as a person sorts
 * names. Empty cells come last in both directions, and equal ones keep document order.
 */
export function sortRows(rows: readonly Row[], column: number, descending: boolean): number[] {
  const cells = rows.map((row) => row[column]?.trim() ?? "");
  const indexes = [...cells.keys()];
  const filled = indexes.filter((index) => cells[index] !== "");
  const numbers = filled.every((index) => NUMBER.test(cells[index])) ? cells.map(Number) : undefined;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (a: number, b: number): number =>
    numbers ? numbers[a] - numbers[b] : collator.compare(cells[a], cells[b]);
  filled.sort(descending ? (a, b) => compare(b, a) : compare);
  return filled.concat(indexes.filter((index) => cells[index] === ""));
}
